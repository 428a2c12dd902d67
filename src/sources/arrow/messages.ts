/** An Arrow stream is a run of messages. A file is the same between two marks, with a footer that lists them. */
import { Buffer } from "node:buffer";
import { endsTooSoon } from "../../storage/byte-reader.js";
import { checkSize, MAX_BLOCK_BYTES } from "../../storage/codecs/limits.js";
import type { InputFile } from "../../storage/input-file.js";
import { type ArrowColumn, parseSchema } from "./arrow-schema.js";
import { Table } from "./flatbuffers.js";

const MAGIC = "ARROW1";
const MESSAGE = { version: 0, kind: 1, header: 2, bodyLength: 3 } as const;
const FOOTER = { schema: 1, dictionaries: 2, batches: 3 } as const;
export const MESSAGE_KIND = { schema: 1, dictionary: 2, batch: 3 } as const;
/** The versions of the metadata that came with Arrow 0.8 and 1.0. Those before are laid out otherwise. */
const [V4, V5] = [3, 4];

export interface Message {
  /** Before Arrow 1.0, a union had a buffer for its NULLs. */
  readonly hasUnionNulls: boolean;
  readonly kind: number;
  readonly header: Table;
  readonly start: number;
  readonly bodyStart: number;
  readonly end: number;
}

async function readExactly(input: InputFile, start: number, length: number): Promise<Buffer> {
  if (start < 0 || length < 0 || start + length > input.size) throw endsTooSoon();
  checkSize(length, MAX_BLOCK_BYTES);
  const bytes = await input.read(start, length);
  return Buffer.from(bytes.buffer, bytes.byteOffset, length);
}

/** Gives `undefined` at the end of a stream. */
export async function readMessage(input: InputFile, start: number): Promise<Message | undefined> {
  if (start === input.size) return undefined;
  // The length follows a -1, except in files from before Arrow 0.15.
  const first = (await readExactly(input, start, 4)).readInt32LE();
  const length = first === -1 ? (await readExactly(input, start + 4, 4)).readInt32LE() : first;
  if (length === 0) return undefined;
  const bodyStart = start + (first === -1 ? 8 : 4) + length;
  const message = Table.root(await readExactly(input, bodyStart - length, length));
  const end = bodyStart + message.integer(MESSAGE.bodyLength, 8);
  if (end < bodyStart || end > input.size) throw endsTooSoon();
  const version = message.integer(MESSAGE.version, 2);
  if (version !== V4 && version !== V5) throw new Error(`its metadata is V${version + 1}, and only V4 and V5 are read`);
  return {
    hasUnionNulls: version === V4,
    kind: message.integer(MESSAGE.kind, 1),
    header: message.table(MESSAGE.header) as Table,
    start,
    bodyStart,
    end,
  };
}

export interface Contents {
  readonly columns: readonly ArrowColumn[];
  /** Each dictionary comes before the batches that use it. */
  messages(): AsyncGenerator<Message>;
}

export async function readContents(input: InputFile, path: string): Promise<Contents> {
  const isMarked = async (at: number): Promise<boolean> => String(await readExactly(input, at, MAGIC.length)) === MAGIC;
  if (!(await isMarked(0))) {
    const first = await readMessage(input, 0);
    if (first?.kind !== MESSAGE_KIND.schema) throw new Error("it does not start with a schema");
    return {
      columns: parseSchema(first.header, path),
      async *messages() {
        for (let next = await readMessage(input, first.end); next; next = await readMessage(input, next.end))
          yield next;
      },
    };
  }
  const end = input.size - MAGIC.length - 4;
  if (!(await isMarked(end + 4))) throw new Error(`it does not end in ${MAGIC}, so it may have been cut short`);
  const length = (await readExactly(input, end, 4)).readInt32LE();
  const footer = Table.root(await readExactly(input, end - length, length));
  return {
    columns: parseSchema(footer.table(FOOTER.schema) as Table, path),
    async *messages() {
      for (const [start] of [FOOTER.dictionaries, FOOTER.batches].flatMap((field) => footer.structs(field, 8, 4, 8))) {
        const message = await readMessage(input, start);
        if (message === undefined) throw new Error("its footer lists a batch that it lacks");
        yield message;
      }
    },
  };
}
