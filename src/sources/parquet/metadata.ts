/** The field ids and constants of the Parquet specification that we use, and the frame around a footer. */
import { Buffer } from "node:buffer";
import { encodeThrift, type ThriftStruct } from "./thrift.js";

export const FILE = { version: 1, schema: 2, rows: 3, rowGroups: 4, properties: 5, createdBy: 6, orders: 7 } as const;
export const PROPERTY = { key: 1, value: 2 } as const;
export const ROW_GROUP = { chunks: 1, plainSize: 2, rows: 3, offset: 5, size: 6, ordinal: 7 } as const;
export const CHUNK = { file: 1, offset: 2, column: 3 } as const;

export const ELEMENT = {
  physical: 1,
  length: 2,
  repetition: 3,
  name: 4,
  children: 5,
  converted: 6,
  scale: 7,
  precision: 8,
  logical: 10,
} as const;

export const COLUMN = {
  physical: 1,
  encodings: 2,
  path: 3,
  codec: 4,
  values: 5,
  plainSize: 6,
  size: 7,
  dataOffset: 9,
  dictionaryOffset: 11,
  statistics: 12,
} as const;

export const STATISTICS = { legacyMax: 1, legacyMin: 2, nulls: 3, max: 5, min: 6, isMaxExact: 7, nans: 9 } as const;

export const PHYSICAL = { boolean: 0, int32: 1, int64: 2, int96: 3, float: 4, double: 5, bytes: 6, fixed: 7 } as const;
export const REPETITION = { required: 0, optional: 1, repeated: 2 } as const;
export const CONVERTED = { list: 3 } as const;

/** Starts and ends every file. */
export const MAGIC: Uint8Array = Buffer.from("PAR1");

/** The footer's length and the magic. */
export const TRAILER_SIZE = 8;

/** All that follows a file's last column chunk. */
export function encodeFooter(metadata: ThriftStruct): Uint8Array {
  const encoded = encodeThrift(metadata);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(encoded.length);
  return Buffer.concat([encoded, length, MAGIC]);
}

/** The length of the metadata, from bytes that end where the file does. */
export function footerLength(tail: Uint8Array): number {
  return new DataView(tail.buffer, tail.byteOffset).getUint32(tail.length - TRAILER_SIZE, true);
}
