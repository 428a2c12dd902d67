import * as types from "../../core/data-types.js";
import { notImplemented } from "../../core/errors.js";
import { withIntervals } from "../parquet/spark-properties.js";
import { typeCounter } from "../stored/reading.js";
import type { Table } from "./flatbuffers.js";

/** Arrow's types in the order of their numbers, with the buffers that each has in a batch. */
// biome-ignore format: a table
const LAYOUTS = [
  ["None", 0], ["Null", 0], ["Int", 2], ["FloatingPoint", 2], ["Binary", 3], ["Utf8", 3], ["Bool", 2], ["Decimal", 2],
  ["Date", 2], ["Time", 2], ["Timestamp", 2], ["Interval", 2], ["List", 2], ["Struct", 1], ["Union", 1],
  ["FixedSizeBinary", 2], ["FixedSizeList", 1], ["Map", 2], ["Duration", 2], ["LargeBinary", 3], ["LargeUtf8", 3],
  ["LargeList", 2], ["RunEndEncoded", 0], ["BinaryView", 2], ["Utf8View", 2], ["ListView", 3], ["LargeListView", 3],
] as const;

/** Plain data. */
export interface ArrowColumn {
  readonly name: string;
  readonly kind: (typeof LAYOUTS)[number][0] | "Dictionary";
  /** `undefined` if it, or something inside it, has no SQL type. */
  readonly type: types.DataType | undefined;
  readonly buffers: number;
  /** The bytes of a value, an offset or a dictionary's code; or the items of a list of fixed size. */
  readonly width: number;
  readonly isUnsigned?: boolean;
  /** From 0 for seconds to 3 for nanoseconds. */
  readonly unit?: number;
  readonly children: readonly ArrowColumn[];
  readonly dictionary?: { readonly id: number; readonly values: ArrowColumn };
}

const SCHEMA = { endianness: 0, fields: 1, metadata: 2 } as const;
const FIELD = { name: 0, kind: 2, type: 3, dictionary: 4, children: 5 } as const;
const INTEGERS = [types.TINYINT, types.SMALLINT, types.INT, types.BIGINT, types.decimalType(20, 0)];

export function parseSchema(schema: Table, path: string): ArrowColumn[] {
  if (schema.integer(SCHEMA.endianness, 2) !== 0) throw notImplemented(`big-endian Arrow files such as ${path}`);
  const count = typeCounter();
  function parse(field: Table, depth: number): ArrowColumn {
    count(depth);
    const [kind, buffers] = LAYOUTS[field.integer(FIELD.kind, 1)];
    const name = field.text(FIELD.name);
    const children = field.tables(FIELD.children).map((child) => parse(child, depth + 1));
    const values: ArrowColumn = {
      name,
      kind,
      buffers,
      children,
      width: 0,
      type: undefined,
      ...detailsOf(kind, field.table(FIELD.type) as Table, children),
    };
    const encoding = field.table(FIELD.dictionary);
    if (encoding === undefined) return values;
    const index = encoding.table(1);
    const dictionary = { id: encoding.integer(0, 8), values };
    return {
      name,
      kind: "Dictionary",
      buffers: 2,
      children: [],
      width: 4,
      ...(index && detailsOf("Int", index, [])),
      type: values.type,
      dictionary,
    };
  }
  const columns = schema.tables(SCHEMA.fields).map((field) => parse(field, 0));
  const properties = new Map(schema.tables(SCHEMA.metadata).map((pair) => [pair.text(0), pair.text(1)]));
  const stored = types.structType(columns.map(({ name, type }) => types.field(name, type ?? types.VOID)));
  const { fields } = withIntervals(stored, properties) as types.StructType;
  return columns.map((column, i) => ({ ...column, type: column.type && fields[i].type }));
}

/** The fields of each type's table go by their positions in Arrow's Schema.fbs. */
function detailsOf(kind: ArrowColumn["kind"], table: Table, children: readonly ArrowColumn[]): Partial<ArrowColumn> {
  const width = kind.startsWith("Large") ? 8 : 4;
  const item = children[0]?.type;
  switch (kind) {
    case "Null":
      return { type: types.VOID };
    case "Bool":
      return { type: types.BOOLEAN };
    case "Int": {
      const [bytes, isUnsigned] = [table.integer(0, 4) / 8, table.integer(1, 1) === 0];
      if (![1, 2, 4, 8].includes(bytes)) throw new RangeError();
      return { width: bytes, isUnsigned, type: INTEGERS[Math.log2(bytes) + Number(isUnsigned)] };
    }
    case "FloatingPoint": {
      const precision = table.integer(0, 2);
      return { width: 2 << precision, type: [types.FLOAT, types.FLOAT, types.DOUBLE][precision] };
    }
    case "Decimal": {
      const [precision, scale, bits] = [table.integer(0, 4), table.integer(1, 4), table.integer(2, 4, 128)];
      const fits = precision > 0 && precision <= types.MAX_PRECISION && scale >= 0 && scale <= precision;
      return {
        width: bits / 8,
        type: fits && [32, 64, 128, 256].includes(bits) ? types.decimalType(precision, scale) : undefined,
      };
    }
    case "Date":
      return { width: table.integer(0, 2, 1) === 0 ? 4 : 8, type: types.DATE };
    case "Timestamp":
      return { width: 8, unit: table.integer(0, 2) & 3, type: table.text(1) ? types.TIMESTAMP : types.TIMESTAMP_NTZ };
    case "Duration":
      return { width: 8, unit: table.integer(0, 2, 1) & 3, type: types.DAY_TO_SECOND };
    case "Interval":
      return { width: 4, type: table.integer(0, 2) === 0 ? types.YEAR_TO_MONTH : undefined };
    case "Utf8":
    case "LargeUtf8":
    case "Utf8View":
      return { width, type: types.STRING };
    case "Binary":
    case "LargeBinary":
    case "BinaryView":
      return { width, type: types.BINARY };
    case "FixedSizeBinary":
      return { width: table.integer(0, 4), type: types.BINARY };
    case "List":
    case "LargeList":
    case "FixedSizeList":
      return { width: kind === "FixedSizeList" ? table.integer(0, 4) : width, type: item && types.arrayType(item) };
    case "Map":
      return {
        width,
        type:
          item?.kind === "struct" && item.fields.length === 2
            ? types.mapType(item.fields[0].type, item.fields[1].type)
            : undefined,
      };
    case "Struct":
      if (children.some(({ type }) => type === undefined)) return {};
      return { type: types.structType(children.map(({ name, type }) => types.field(name, type as types.DataType))) };
    case "Union":
      return { buffers: 1 + table.integer(0, 2) };
    default:
      return {};
  }
}

export function typeOfColumn(column: ArrowColumn, path: string): types.DataType {
  if (column.type !== undefined) return column.type;
  let inner: ArrowColumn | undefined = column;
  let kind = column.kind;
  for (; inner; inner = inner.dictionary?.values ?? inner.children.find(({ type }) => !type)) kind = inner.kind;
  throw notImplemented(
    `the Arrow ${kind} in \`${column.name}\` of ${path}`,
    "Give a schema() that leaves the column out.",
  );
}
