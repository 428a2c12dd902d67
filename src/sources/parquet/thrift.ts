/** Thrift's compact protocol, in which Parquet stores its metadata. What is read can be written back unchanged. */
import { Buffer } from "node:buffer";

/** An i32 is a `number` and an i64 a `bigint`. Strings are bytes. */
export type ThriftValue = boolean | number | bigint | Uint8Array | RareScalar | ThriftValue[] | ThriftStruct;

/** Fields by their ids. */
export interface ThriftStruct {
  [id: number]: ThriftValue | undefined;
}

const [TRUE, FALSE, I8, I16, I32, I64, DOUBLE, BINARY, LIST, SET, STRUCT] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12];
const MAX_DEPTH = 32;

/** An i8, i16 or double, kept as it was encoded. */
export class RareScalar {
  constructor(
    readonly wireType: number,
    readonly bytes: Uint8Array,
  ) {}
}

/** Throws on malformed input. Binary values are views of `bytes`. */
export class ThriftReader {
  constructor(
    private readonly bytes: Uint8Array,
    public position = 0,
  ) {}

  readStruct(depth = 0): ThriftStruct {
    const struct: ThriftStruct = {};
    for (let id = 0, header = this.readByte(); header !== 0; header = this.readByte()) {
      id = header >> 4 === 0 ? this.readInt32() : id + (header >> 4);
      const type = header & 15;
      struct[id] = type === TRUE || type === FALSE ? type === TRUE : this.readValue(type, depth);
    }
    return struct;
  }

  private readValue(type: number, depth: number): ThriftValue {
    if (depth > MAX_DEPTH) throw new Error("its metadata is nested too deeply");
    switch (type) {
      case TRUE:
      case FALSE:
        return this.readByte() === TRUE;
      case I8:
      case DOUBLE:
        return new RareScalar(type, this.take(type === I8 ? 1 : 8));
      case I16: {
        const start = this.position;
        this.readVarint();
        return new RareScalar(type, this.bytes.subarray(start, this.position));
      }
      case I32:
        return this.readInt32();
      case I64:
        return this.readInt64();
      case BINARY:
        return this.take(this.readVarint());
      case LIST:
      case SET: {
        const header = this.readByte();
        const length = header >> 4 === 15 ? this.readVarint() : header >> 4;
        const items: ThriftValue[] = [];
        while (items.length < length) items.push(this.readValue(header & 15, depth + 1));
        return items;
      }
      case STRUCT:
        return this.readStruct(depth + 1);
      default:
        throw new Error("its metadata is malformed");
    }
  }

  private readByte(): number {
    if (this.position >= this.bytes.length) throw new Error("its metadata is cut short");
    return this.bytes[this.position++];
  }

  private take(length: number): Uint8Array {
    if (length > this.bytes.length - this.position) throw new Error("its metadata is cut short");
    this.position += length;
    return this.bytes.subarray(this.position - length, this.position);
  }

  private readVarint(): number {
    for (let value = 0, shift = 0; shift < 35; shift += 7) {
      const byte = this.readByte();
      value |= (byte & 127) << shift;
      if (byte < 128) return value >>> 0;
    }
    throw new Error("its metadata is malformed");
  }

  private readInt32(): number {
    const zigzag = this.readVarint();
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  private readInt64(): bigint {
    for (let zigzag = 0n, shift = 0n; shift < 70n; shift += 7n) {
      const byte = this.readByte();
      zigzag |= BigInt(byte & 127) << shift;
      if (byte < 128) return (zigzag >> 1n) ^ -(zigzag & 1n);
    }
    throw new Error("its metadata is malformed");
  }
}

/** The text of a string field, which is empty if the field is absent. */
export function thriftText(value: ThriftValue | undefined): string {
  return value instanceof Uint8Array ? Buffer.from(value).toString() : "";
}

export function encodeThrift(struct: ThriftStruct): Uint8Array {
  const output: number[] = [];
  writeValue(struct, output);
  return Uint8Array.from(output);
}

function wireTypeOf(value: ThriftValue): number {
  if (typeof value === "boolean") return value ? TRUE : FALSE;
  if (typeof value === "number") return I32;
  if (typeof value === "bigint") return I64;
  if (value instanceof RareScalar) return value.wireType;
  if (value instanceof Uint8Array) return BINARY;
  return Array.isArray(value) ? LIST : STRUCT;
}

function writeValue(value: ThriftValue, output: number[]): void {
  if (typeof value === "boolean") {
    output.push(wireTypeOf(value));
  } else if (typeof value === "number" || typeof value === "bigint") {
    writeVarint(value < 0 ? ~(BigInt(value) << 1n) : BigInt(value) << 1n, output);
  } else if (value instanceof RareScalar) {
    output.push(...value.bytes);
  } else if (value instanceof Uint8Array) {
    writeVarint(BigInt(value.length), output);
    for (const byte of value) output.push(byte);
  } else if (Array.isArray(value)) {
    output.push((Math.min(value.length, 15) << 4) | wireTypeOf(value[0] ?? {}));
    if (value.length >= 15) writeVarint(BigInt(value.length), output);
    for (const item of value) writeValue(item, output);
  } else {
    writeFields(value, output);
  }
}

function writeFields(struct: ThriftStruct, output: number[]): void {
  let previous = 0;
  for (const id of Object.keys(struct).map(Number)) {
    const value = struct[id];
    if (value === undefined) continue;
    const step = id - previous <= 15 ? id - previous : 0;
    output.push((step << 4) | wireTypeOf(value));
    if (step === 0) writeValue(id, output);
    if (typeof value !== "boolean") writeValue(value, output);
    previous = id;
  }
  output.push(0);
}

function writeVarint(value: bigint, output: number[]): void {
  let rest = value;
  for (; rest > 127n; rest >>= 7n) output.push(Number(rest & 127n) | 128);
  output.push(Number(rest));
}
