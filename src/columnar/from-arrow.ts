/** Reads the buffers of the user's own Arrow objects, so apache-arrow is not loaded here. */
import type * as arrow from "apache-arrow";
import { MICROS_PER_DAY, MICROS_PER_MILLI } from "../core/calendar.js";
import * as types from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import { invalidArgument, notImplemented } from "../core/errors.js";
import { fitsInt64, floorDivide, multiplyWide, toWide, type Wide } from "../core/wide.js";
import { builderFor } from "./builders.js";
import type { Batch } from "./vector.js";

type Read = (row: number) => Datum;

/** An Arrow type as one of ours, and how to read the values that are not NULL. */
interface Conversion {
  readonly type: types.DataType;
  reader(data: arrow.Data): Read;
}

/** The values of Arrow's `Type`. */
const TYPE = {
  dictionary: -1,
  null: 1,
  int: 2,
  float: 3,
  binary: 4,
  utf8: 5,
  bool: 6,
  decimal: 7,
  date: 8,
  timestamp: 10,
  list: 12,
  struct: 13,
  fixedSizeBinary: 15,
  fixedSizeList: 16,
  map: 17,
  duration: 18,
  largeBinary: 19,
  largeUtf8: 20,
  largeList: 21,
} as const;

const INTEGERS = [types.TINYINT, types.SMALLINT, types.INT, types.BIGINT, types.decimalType(20, 0)];
const UTF8 = new TextDecoder("utf-8", { ignoreBOM: true });

export function isArrowTable(value: unknown): value is arrow.Table {
  const table = value as Partial<arrow.Table> | null | undefined;
  return Array.isArray(table?.batches) && Array.isArray(table.schema?.fields);
}

/** A copy of the table, in batches of at most `batchRows` rows. */
export function fromArrow(table: arrow.Table, batchRows: number): { schema: types.Field[]; batches: Batch[] } {
  const conversions = table.schema.fields.map(({ type }) => conversionOf(type));
  const batches: Batch[] = [];
  for (const { data } of table.batches) {
    const readers = conversions.map((conversion, i) => readerOf(conversion, data.children[i]));
    for (let start = 0; start < data.length; start += batchRows) {
      const length = Math.min(batchRows, data.length - start);
      const columns = readers.map((read, i) => {
        const builder = builderFor(conversions[i].type, length);
        for (let row = start; row < start + length; row++) builder.pushDatum(read(row));
        return builder.finish();
      });
      batches.push({ length, columns });
    }
  }
  return { schema: table.schema.fields.map(({ name }, i) => types.field(name, conversions[i].type)), batches };
}

function readerOf({ reader }: Conversion, data: arrow.Data): Read {
  const read = reader(data);
  return data.nullCount === 0 ? read : (row) => (data.getValid(row) ? read(row) : null);
}

function numbers(type: types.DataType, convert: (value: Wide) => Datum = (value) => value): Conversion {
  return {
    type,
    reader: ({ values: stored, stride }) => {
      // Older versions of apache-arrow hold a timestamp or a date in two words.
      const values = stride === 2 ? new BigInt64Array(stored.slice().buffer) : stored;
      return (row) => convert(typeof values[row] === "bigint" ? toWide(values[row]) : values[row]);
    },
  };
}

function inRange(value: Wide, fits: boolean, type: types.DataType): Wide {
  if (fits) return value;
  throw invalidArgument(
    `An Arrow column holds a value that is out of the range of ${types.typeSql(type)}. Check its unit.`,
  );
}

/** Where a row's bytes or items start and end. */
function rangeOf({ valueOffsets, stride }: arrow.Data, row: number): [number, number] {
  return valueOffsets ? [Number(valueOffsets[row]), Number(valueOffsets[row + 1])] : [row * stride, (row + 1) * stride];
}

function bytes(type: types.DataType, convert: (bytes: Uint8Array) => Datum): Conversion {
  return { type, reader: (data) => (row) => convert(data.values.subarray(...rangeOf(data, row))) };
}

/** Arrow's units are seconds, milliseconds, microseconds and nanoseconds, in that order. */
function micros(type: types.DataType, unit: number): Conversion {
  return numbers(type, (value) => {
    const converted = unit === 3 ? floorDivide(value, 1000) : multiplyWide(value, 1000 ** (2 - unit));
    return inRange(converted, fitsInt64(converted), type);
  });
}

function conversionOf(type: arrow.DataType): Conversion {
  switch (type.typeId as number) {
    case TYPE.null:
      return { type: types.VOID, reader: () => () => null };
    case TYPE.bool:
      return {
        type: types.BOOLEAN,
        reader: (data) => (row) => (data.values[(data.offset + row) >> 3] & (1 << ((data.offset + row) & 7))) !== 0,
      };
    case TYPE.int: {
      const { bitWidth, isSigned } = type as arrow.Int;
      return numbers(INTEGERS[Math.log2(bitWidth / 8) + Number(!isSigned)]);
    }
    case TYPE.float: {
      const { precision } = type as arrow.Float;
      if (precision > 0) return numbers(precision === 1 ? types.FLOAT : types.DOUBLE);
      break;
    }
    case TYPE.decimal: {
      const { precision, scale } = type as arrow.Decimal;
      if (precision > types.MAX_PRECISION || scale < 0 || scale > precision) break;
      return { type: types.decimalType(precision, scale), reader: (data) => (row) => decimalAt(data, row) };
    }
    case TYPE.utf8:
    case TYPE.largeUtf8:
      return bytes(types.STRING, (text) => UTF8.decode(text));
    case TYPE.binary:
    case TYPE.largeBinary:
    case TYPE.fixedSizeBinary:
      return bytes(types.BINARY, (value) => value);
    case TYPE.date: {
      const perDay = (type as arrow.Date_).unit === 0 ? 1 : MICROS_PER_DAY / MICROS_PER_MILLI;
      return numbers(types.DATE, (value) => {
        const days = floorDivide(value, perDay);
        return inRange(days, days === (Number(days) | 0), types.DATE);
      });
    }
    case TYPE.timestamp: {
      const { timezone, unit } = type as arrow.Timestamp;
      return micros(timezone ? types.TIMESTAMP : types.TIMESTAMP_NTZ, unit);
    }
    case TYPE.duration:
      return micros({ kind: "day_time_interval", start: "day", end: "second" }, (type as arrow.Duration).unit);
    case TYPE.dictionary:
      return dictionary(conversionOf((type as arrow.Dictionary).dictionary));
    case TYPE.list:
    case TYPE.largeList:
    case TYPE.fixedSizeList:
    case TYPE.map:
      return list(conversionOf(type.children[0].type), type.typeId === TYPE.map);
    case TYPE.struct:
      return struct(type.children);
  }
  throw notImplemented(`Arrow's type ${type}`, "Convert the column to another type first.");
}

function decimalAt({ values, stride }: arrow.Data, row: number): Wide {
  let value = 0n;
  for (let word = stride - 1; word >= 0; word--) value = (value << 32n) | BigInt(values[row * stride + word]);
  return toWide(BigInt.asIntN(32 * stride, value));
}

function dictionary(entry: Conversion): Conversion {
  const entriesOf = (chunk: arrow.Data): Datum[] => {
    const read = readerOf(entry, chunk);
    return Array.from({ length: chunk.length }, (_, i) => read(i));
  };
  const known = new Map<unknown, Datum[]>();
  return {
    type: entry.type,
    reader: (data) => {
      const entries = known.get(data.dictionary) ?? data.dictionary?.data.flatMap(entriesOf) ?? [];
      known.set(data.dictionary, entries);
      return (row) => entries[Number(data.values[row])];
    },
  };
}

function list(item: Conversion, isMap: boolean): Conversion {
  const [key, value] = types.childTypes(item.type);
  return {
    type: isMap ? types.mapType(key, value) : types.arrayType(item.type),
    reader: (data) => {
      const read = readerOf(item, data.children[0]);
      return (row) => {
        const [start, end] = rangeOf(data, row);
        return Array.from({ length: end - start }, (_, i) => read(start + i));
      };
    },
  };
}

function struct(fields: readonly arrow.Field[]): Conversion {
  const conversions = fields.map(({ type }) => conversionOf(type));
  return {
    type: types.structType(fields.map(({ name }, i) => types.field(name, conversions[i].type))),
    reader: (data) => {
      const readers = conversions.map((conversion, i) => readerOf(conversion, data.children[i]));
      return (row) => readers.map((read) => read(row));
    },
  };
}
