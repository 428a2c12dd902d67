/**
 * Thrift's binary protocol. The `thrift` package is not used: it reads a message again from its start each time more
 * of it arrives, and has no limit on an unframed one, which a server must have.
 */
import { type Inbox, malformed } from "./inbox.js";
import { Outbox } from "./outbox.js";

/** How one Thrift type is read and written. */
export interface Codec<T> {
  readonly id: number;
  readonly isOptional?: boolean;
  read(inbox: Inbox): Promise<T>;
  write(outbox: Outbox, value: T): void;
}

export type ValueOf<C> = C extends Codec<infer T> ? T : never;

const [STOP, STRING_ID, STRUCT_ID, MAP_ID, SET_ID, LIST_ID] = [0, 11, 12, 13, 14, 15];

/** The bytes of each type that has a fixed width, by its id. */
const WIDTHS: Readonly<Record<number, number | undefined>> = { 2: 1, 3: 1, 4: 8, 6: 2, 8: 4, 10: 8 };

/** No request nests deeper or has more in one place, and reading a flood of tiny values would stall other clients. */
const MAX_DEPTH = 4;
const MAX_ITEMS = 1000;

function integer(id: number, width: number): Codec<number> {
  return {
    id,
    read: async (inbox) => (await inbox.take(width)).readIntBE(0, width),
    write: (outbox, value) => outbox.integer(value, width),
  };
}

export const BYTE = integer(3, 1);
export const I16 = integer(6, 2);
export const I32 = integer(8, 4);
export const BOOL: Codec<boolean> = {
  id: 2,
  read: async (inbox) => (await BYTE.read(inbox)) !== 0,
  write: (outbox, value) => outbox.integer(Number(value), 1),
};
export const I64: Codec<number | bigint> = {
  id: 10,
  read: async (inbox) => (await inbox.take(8)).readBigInt64BE(),
  write: (outbox, value) => outbox.long(value),
};
export const DOUBLE: Codec<number> = {
  id: 4,
  read: async (inbox) => (await inbox.take(8)).readDoubleBE(),
  write: (outbox, value) => outbox.double(value),
};
export const BINARY: Codec<Uint8Array> = {
  id: STRING_ID,
  read: async (inbox) => inbox.take(await I32.read(inbox)),
  write: (outbox, value) => outbox.sized(value),
};
export const STRING: Codec<string> = {
  id: STRING_ID,
  read: async (inbox) => (await inbox.take(await I32.read(inbox))).toString(),
  write: (outbox, value) => outbox.sized(value),
};

export function optional<T>(codec: Codec<T>): Codec<T> & { readonly isOptional: true } {
  return { ...codec, isOptional: true };
}

/** The length of a collection, after the ids of what it holds. */
async function readCount(inbox: Inbox, ids: readonly number[], limit: number): Promise<number> {
  for (const id of ids) if ((await BYTE.read(inbox)) !== id) throw malformed("a collection holds the wrong type");
  const count = await I32.read(inbox);
  if (count < 0 || count > limit) throw malformed(`a collection has ${count} items`);
  return count;
}

export function list<T>(item: Codec<T>, limit = MAX_ITEMS): Codec<readonly T[]> {
  return {
    id: LIST_ID,
    async read(inbox) {
      const items: T[] = [];
      for (let left = await readCount(inbox, [item.id], limit); left > 0; left--) items.push(await item.read(inbox));
      return items;
    },
    write(outbox, items) {
      outbox.integer(item.id, 1);
      outbox.integer(items.length, 4);
      for (const each of items) item.write(outbox, each);
    },
  };
}

/** A map whose keys are text. */
export function map<T>(item: Codec<T>): Codec<ReadonlyMap<string, T>> {
  return {
    id: MAP_ID,
    async read(inbox) {
      const entries = new Map<string, T>();
      for (let left = await readCount(inbox, [STRING_ID, item.id], MAX_ITEMS); left > 0; left--)
        entries.set(await STRING.read(inbox), await item.read(inbox));
      return entries;
    },
    write(outbox, entries) {
      outbox.integer(STRING_ID, 1);
      outbox.integer(item.id, 1);
      outbox.integer(entries.size, 4);
      for (const [key, value] of entries) {
        outbox.sized(key);
        item.write(outbox, value);
      }
    },
  };
}

type Fields = Readonly<Record<string, readonly [number: number, codec: Codec<unknown>]>>;
type OptionalIn<F extends Fields> = { [K in keyof F]: F[K][1] extends { isOptional: true } ? K : never }[keyof F];
type StructOf<F extends Fields> = { readonly [K in Exclude<keyof F, OptionalIn<F>>]: ValueOf<F[K][1]> } & {
  readonly [K in OptionalIn<F>]?: ValueOf<F[K][1]>;
};

/** A struct or a union. Fields that are not listed are skipped. */
export function struct<const F extends Fields>(fields: F): Codec<StructOf<F>> {
  const all = Object.entries(fields).map(([name, [number, codec]]) => ({ name, number, codec }));
  return {
    id: STRUCT_ID,
    async read(inbox) {
      const value: Record<string, unknown> = {};
      const budget = { values: MAX_ITEMS };
      for (let id = await BYTE.read(inbox); id !== STOP; id = await BYTE.read(inbox)) {
        const number = await I16.read(inbox);
        const known = all.find((field) => field.number === number && field.codec.id === id);
        if (known === undefined || known.name in value) await skip(inbox, id, 0, budget);
        else value[known.name] = await known.codec.read(inbox);
      }
      const missing = all.find(({ name, codec }) => !codec.isOptional && !(name in value));
      if (missing !== undefined) throw malformed(`it has no ${missing.name}`);
      return value as StructOf<F>;
    },
    write(outbox, value: Record<string, unknown>) {
      for (const { name, number, codec } of all) {
        if (value[name] === undefined) continue;
        outbox.integer(codec.id, 1);
        outbox.integer(number, 2);
        codec.write(outbox, value[name]);
      }
      outbox.integer(STOP, 1);
    },
  };
}

async function skip(inbox: Inbox, id: number, depth: number, budget: { values: number }): Promise<void> {
  if (depth > MAX_DEPTH || --budget.values < 0) throw malformed("it has too much that this server does not know");
  const width = id === STRING_ID ? await I32.read(inbox) : WIDTHS[id];
  if (width !== undefined) await inbox.take(width);
  else if (id === STRUCT_ID) {
    for (let inner = await BYTE.read(inbox); inner !== STOP; inner = await BYTE.read(inbox)) {
      await I16.read(inbox);
      await skip(inbox, inner, depth + 1, budget);
    }
  } else if (id === MAP_ID || id === SET_ID || id === LIST_ID) {
    const ids = [...(await inbox.take(id === MAP_ID ? 2 : 1))];
    for (let left = await readCount(inbox, [], MAX_ITEMS); left > 0; left--)
      for (const inner of ids) await skip(inbox, inner, depth + 1, budget);
  } else throw malformed(`there is no type ${id}`);
}

export const MESSAGE_KINDS = { call: 1, reply: 2, exception: 3 } as const;

export interface Header {
  readonly kind: number;
  readonly name: string;
  readonly sequence: number;
}

const VERSION_1 = 0x8001_0000 | 0;

export async function readHeader(inbox: Inbox): Promise<Header> {
  const word = await I32.read(inbox);
  if ((word & ~0xff) !== VERSION_1) throw malformed("it is not in Thrift's binary protocol");
  return { kind: word & 0xff, name: await STRING.read(inbox), sequence: await I32.read(inbox) };
}

export function encodeMessage<T>(header: Header, codec: Codec<T>, body: T, isFramed: boolean): Uint8Array {
  const outbox = new Outbox();
  outbox.integer(0, 4);
  outbox.integer(VERSION_1 | header.kind, 4);
  outbox.sized(header.name);
  outbox.integer(header.sequence, 4);
  codec.write(outbox, body);
  const { bytes } = outbox;
  bytes.writeInt32BE(bytes.length - 4);
  return bytes.subarray(isFramed ? 0 : 4);
}
