/** The numbers that ORC's specification gives to the fields of its messages, and to the values of its enums. */

export const MAGIC = "ORC";

export const POSTSCRIPT = {
  footerLength: 1,
  codec: 2,
  chunkSize: 3,
  version: 4,
  metadataLength: 5,
  writerVersion: 6,
  magic: 8000,
} as const;
export const FOOTER = {
  headerLength: 1,
  contentLength: 2,
  stripes: 3,
  types: 4,
  rows: 6,
  statistics: 7,
  rowIndexStride: 8,
  writer: 9,
  encryption: 10,
  calendar: 11,
  software: 12,
} as const;
export const STRIPE = { offset: 1, indexLength: 2, dataLength: 3, footerLength: 4, rows: 5 } as const;
export const STRIPE_FOOTER = { streams: 1, encodings: 2, timeZone: 3 } as const;
export const STREAM = { kind: 1, column: 2, length: 3 } as const;
export const ENCODING = { kind: 1, dictionarySize: 2 } as const;
export const TYPE = { kind: 1, children: 2, names: 3, precision: 5, scale: 6, attributes: 7 } as const;
export const ATTRIBUTE = { key: 1, value: 2 } as const;
/** The metadata is a list of stripes, and each of those a list of its columns' statistics. */
export const LIST = 1;
export const STATISTICS = {
  values: 1,
  integer: 2,
  double: 3,
  string: 4,
  boolean: 5,
  decimal: 6,
  date: 7,
  timestamp: 9,
  hasNull: 10,
} as const;
export const BOUNDS = { min: 1, max: 2, sum: 3, minMillis: 3, maxMillis: 4 } as const;

export const STREAM_KIND = { present: 0, data: 1, length: 2, dictionary: 3, secondary: 5 } as const;
/** An encoding's kind is the sum of those of these that apply. */
export const ENCODING_FLAG = { dictionary: 1, version2: 2 } as const;
export const CALENDAR = { unstated: 0, julian: 1, gregorian: 2 } as const;

export const CODECS = [undefined, "deflate", "snappy", "lzo", "lz4", "zstd", "brotli"] as const;

export const KINDS = [
  "boolean",
  "tinyint",
  "smallint",
  "int",
  "bigint",
  "float",
  "double",
  "string",
  "binary",
  "timestamp",
  "array",
  "map",
  "struct",
  "union",
  "decimal",
  "date",
  "varchar",
  "char",
  "instant",
] as const;

export type Kind = (typeof KINDS)[number];
