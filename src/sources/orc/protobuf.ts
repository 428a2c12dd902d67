import { decodeUtf8, encodeUtf8 } from "../../columnar/utf8.js";
import type { Wide } from "../../core/wide.js";
import { ByteReader } from "../../storage/byte-reader.js";
import { ByteWriter } from "../../storage/byte-writer.js";

const [VARINT, FIXED_64, SIZED, FIXED_32] = [0, 1, 2, 5];

/** A Protocol Buffers message, whose fields are decoded when asked for by number. */
export class Message {
  private readonly fields = new Map<number, Uint8Array[]>();

  constructor(bytes: Uint8Array) {
    for (const input = new ByteReader(bytes); input.remaining > 0; ) {
      const tag = Number(input.varint());
      const [number, form] = [Math.floor(tag / 8), tag % 8];
      let start = input.at;
      if (form === VARINT) input.varint();
      else if (form === SIZED) start = input.skip(Number(input.varint()));
      else if (form === FIXED_64 || form === FIXED_32) input.skip(form === FIXED_64 ? 8 : 4);
      else throw new Error("its metadata is malformed");
      const value = bytes.subarray(start, input.at);
      if (this.fields.get(number)?.push(value) === undefined) this.fields.set(number, [value]);
    }
  }

  bytes(field: number): Uint8Array | undefined {
    return this.fields.get(field)?.at(-1);
  }

  /** A repeated field, packed or not. */
  counts(field: number): number[] {
    const counts: number[] = [];
    for (const bytes of this.fields.get(field) ?? []) {
      for (const input = new ByteReader(bytes); input.remaining > 0; ) counts.push(Number(input.varint()));
    }
    return counts;
  }

  count(field: number): number {
    return this.counts(field).at(-1) ?? 0;
  }

  signed(field: number): Wide | undefined {
    const bytes = this.bytes(field);
    return bytes && new ByteReader(bytes).zigzag();
  }

  double(field: number): number | undefined {
    const bytes = this.bytes(field);
    return bytes && new ByteReader(bytes).float(8);
  }

  texts(field: number): string[] {
    return (this.fields.get(field) ?? []).map((bytes) => decodeUtf8(bytes, 0, bytes.length));
  }

  messages(field: number): Message[] {
    return (this.fields.get(field) ?? []).map((bytes) => new Message(bytes));
  }
}

/** A number is unsigned, an array is a repeated field, and a nested message is its bytes. */
export type FieldValue =
  undefined | number | string | Uint8Array | { signed: Wide } | { double: number } | readonly FieldValue[];

export function encodeMessage(fields: Readonly<Record<number, FieldValue>>): Uint8Array {
  const out = new ByteWriter();
  function push(field: number, value: FieldValue): void {
    if (value === undefined) return;
    if (typeof value === "number") {
      out.pushVarint(8 * field + VARINT);
      out.pushVarint(value);
    } else if (typeof value === "string" || value instanceof Uint8Array) {
      const bytes = typeof value === "string" ? encodeUtf8(value) : value;
      out.pushVarint(8 * field + SIZED);
      out.pushVarint(bytes.length);
      out.pushBytes(bytes);
    } else if ("signed" in value) {
      out.pushVarint(8 * field + VARINT);
      out.pushZigzag(value.signed);
    } else if ("double" in value) {
      out.pushVarint(8 * field + FIXED_64);
      out.pushFloat(value.double, 8);
    } else for (const item of value) push(field, item);
  }
  for (const [field, value] of Object.entries(fields)) push(Number(field), value);
  return out.take();
}
