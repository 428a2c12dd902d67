import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  FLOAT,
  INT,
  MAX_PRECISION,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
} from "../../core/data-types.js";
import { ELEMENT, PHYSICAL } from "./metadata.js";
import type { RareScalar, ThriftStruct } from "./thrift.js";

/** How stored values become datums. */
export type Storage =
  | "boolean"
  | "int32"
  | "uint32"
  | "int64"
  | "uint64"
  | "millis"
  | "nanos"
  | "int96"
  | "float16"
  | "float32"
  | "float64"
  | "bytes"
  | "bigEndian"
  | "uuid";

export interface LeafType {
  readonly storage: Storage;
  readonly type: DataType;
  /** The Parquet type's name if Spark has no such type. `type` is then that of the stored values. */
  readonly unsupported?: string;
  /** Its annotation is one that we do not know, and so is the order of its values. */
  readonly isUnknown?: boolean;
}

/** By physical type. */
const UNANNOTATED: readonly LeafType[] = [
  { storage: "boolean", type: BOOLEAN },
  { storage: "int32", type: INT },
  { storage: "int64", type: BIGINT },
  { storage: "int96", type: TIMESTAMP },
  { storage: "float32", type: FLOAT },
  { storage: "float64", type: DOUBLE },
  { storage: "bytes", type: BINARY },
  { storage: "bytes", type: BINARY },
];

/** By physical type and annotation. */
const ANNOTATED = new Map<string, LeafType>([
  [`${PHYSICAL.int32} INT_8`, { storage: "int32", type: TINYINT }],
  [`${PHYSICAL.int32} INT_16`, { storage: "int32", type: SMALLINT }],
  [`${PHYSICAL.int32} INT_32`, { storage: "int32", type: INT }],
  [`${PHYSICAL.int32} UINT_8`, { storage: "int32", type: SMALLINT }],
  [`${PHYSICAL.int32} UINT_16`, { storage: "int32", type: INT }],
  [`${PHYSICAL.int32} UINT_32`, { storage: "uint32", type: BIGINT }],
  [`${PHYSICAL.int32} DATE`, { storage: "int32", type: DATE }],
  [`${PHYSICAL.int64} INT_64`, { storage: "int64", type: BIGINT }],
  [`${PHYSICAL.int64} UINT_64`, { storage: "uint64", type: decimalType(20, 0) }],
  [`${PHYSICAL.int64} TIMESTAMP_MILLIS`, { storage: "millis", type: TIMESTAMP }],
  [`${PHYSICAL.int64} TIMESTAMP_MICROS`, { storage: "int64", type: TIMESTAMP }],
  [`${PHYSICAL.int64} TIMESTAMP_NANOS`, { storage: "nanos", type: TIMESTAMP }],
  [`${PHYSICAL.int64} LOCAL_TIMESTAMP_MILLIS`, { storage: "millis", type: TIMESTAMP_NTZ }],
  [`${PHYSICAL.int64} LOCAL_TIMESTAMP_MICROS`, { storage: "int64", type: TIMESTAMP_NTZ }],
  [`${PHYSICAL.int64} LOCAL_TIMESTAMP_NANOS`, { storage: "nanos", type: TIMESTAMP_NTZ }],
  [`${PHYSICAL.bytes} STRING`, { storage: "bytes", type: STRING }],
  [`${PHYSICAL.bytes} ENUM`, { storage: "bytes", type: STRING }],
  [`${PHYSICAL.bytes} JSON`, { storage: "bytes", type: STRING }],
  [`${PHYSICAL.bytes} BSON`, { storage: "bytes", type: BINARY }],
  [`${PHYSICAL.fixed} UUID(16)`, { storage: "uuid", type: STRING }],
  [`${PHYSICAL.fixed} FLOAT16(2)`, { storage: "float16", type: FLOAT }],
]);

/** The older annotations, in the order of their numbers. */
const CONVERTED_NAMES: readonly string[] = [
  ...["STRING", "MAP", "MAP", "LIST", "ENUM", "DECIMAL", "DATE", "TIME", "TIME", "TIMESTAMP_MILLIS"],
  ...["TIMESTAMP_MICROS", "UINT_8", "UINT_16", "UINT_32", "UINT_64", "INT_8", "INT_16", "INT_32", "INT_64"],
  ...["JSON", "BSON", "INTERVAL"],
];

/** The newer annotations, by their ids in the LogicalType union. */
const LOGICAL_NAMES: Readonly<Record<number, string>> = {
  1: "STRING",
  2: "MAP",
  3: "LIST",
  4: "ENUM",
  5: "DECIMAL",
  6: "DATE",
  7: "TIME",
  8: "TIMESTAMP",
  10: "INT",
  12: "JSON",
  13: "BSON",
  14: "UUID",
  15: "FLOAT16",
};

const UNITS: Readonly<Record<number, string>> = { 1: "MILLIS", 2: "MICROS", 3: "NANOS" };

/** The name of a schema element's annotation. One that we do not know counts as none, as the format asks. */
export function annotationOf(element: ThriftStruct): string | undefined {
  const [id, details] = unionMember(element[ELEMENT.logical] as ThriftStruct | undefined);
  const name = LOGICAL_NAMES[id];
  if (name === "INT") return `${details[2] ? "" : "U"}INT_${(details[1] as RareScalar).bytes[0]}`;
  if (name === "TIMESTAMP") {
    return `${details[1] ? "" : "LOCAL_"}TIMESTAMP_${UNITS[unionMember(details[2] as ThriftStruct)[0]]}`;
  }
  if (name === "UUID" || name === "FLOAT16") return `${name}(${element[ELEMENT.length]})`;
  return name ?? CONVERTED_NAMES[element[ELEMENT.converted] as number];
}

/** Spark's type for a primitive schema element. */
export function leafTypeOf(element: ThriftStruct): LeafType {
  const physical = element[ELEMENT.physical] as number;
  const stored = UNANNOTATED[physical];
  if (stored === undefined) throw new Error("a column has an unknown physical type");
  const annotation = annotationOf(element);
  if (annotation === undefined) return element[ELEMENT.logical] ? { ...stored, isUnknown: true } : stored;
  if (annotation === "DECIMAL") return decimalLeaf(element, stored);
  return ANNOTATED.get(`${physical} ${annotation}`) ?? { ...stored, unsupported: annotation };
}

function decimalLeaf(element: ThriftStruct, stored: LeafType): LeafType {
  const [, details] = unionMember(element[ELEMENT.logical] as ThriftStruct | undefined);
  const scale = Number(details[1] ?? element[ELEMENT.scale] ?? 0);
  const precision = Number(details[2] ?? element[ELEMENT.precision]);
  const isValid = precision >= 1 && precision <= MAX_PRECISION && scale >= 0 && scale <= precision;
  if (!isValid || !["int32", "int64", "bytes"].includes(stored.storage)) {
    return { ...stored, unsupported: `DECIMAL(${precision},${scale})` };
  }
  return { storage: stored.storage === "bytes" ? "bigEndian" : stored.storage, type: decimalType(precision, scale) };
}

function unionMember(union: ThriftStruct = {}): [id: number, details: ThriftStruct] {
  const id = Number(Object.keys(union)[0]);
  return [id, (union[id] ?? {}) as ThriftStruct];
}
