import {
  arrayType,
  CALENDAR_INTERVAL,
  type DataType,
  decimalType,
  type Field,
  MAX_PRECISION,
  mapType,
  type SimpleKind,
  STRING,
  structType,
} from "../core/data-types.js";
import { didYouMean } from "../core/near-matches.js";
import { type AnsiIntervalType, DAY_TIME_FIELDS, YEAR_MONTH_FIELDS } from "./intervals.js";
import type { Token } from "./sql-lexer.js";
import { parseWhole, type TokenReader } from "./token-reader.js";

const SIMPLE_TYPES: ReadonlyMap<string, SimpleKind> = new Map([
  ["VOID", "void"],
  ["BOOLEAN", "boolean"],
  ["TINYINT", "tinyint"],
  ["BYTE", "tinyint"],
  ["SMALLINT", "smallint"],
  ["SHORT", "smallint"],
  ["INT", "int"],
  ["INTEGER", "int"],
  ["BIGINT", "bigint"],
  ["LONG", "bigint"],
  ["FLOAT", "float"],
  ["REAL", "float"],
  ["DOUBLE", "double"],
  ["STRING", "string"],
  ["BINARY", "binary"],
  ["DATE", "date"],
  ["TIMESTAMP", "timestamp"],
  ["TIMESTAMP_LTZ", "timestamp"],
  ["TIMESTAMP_NTZ", "timestamp_ntz"],
]);

/** A type as SQL spells it: `INT`, `decimal(10, 2)`, `ARRAY<STRUCT<a: STRING>>`. */
export function parseDataType(text: string): DataType {
  return parseWhole(text, readDataType);
}

/** Columns as `a INT, b STRING NOT NULL`, or as a STRUCT type. */
export function parseSchema(text: string): Field[] {
  return parseWhole(text, (reader) => {
    const isStruct = reader.at("STRUCT", "<") || reader.at("STRUCT", "<>");
    return isStruct && reader.accept("STRUCT") ? readStructFields(reader) : reader.list(() => readField(reader));
  });
}

export function readDataType(reader: TokenReader): DataType {
  if (!reader.atName()) throw reader.unexpected("a data type");
  const token = reader.next();
  const name = token.value.toUpperCase();
  if (reader.at("COLLATE")) throw reader.unsupported("collations");
  const kind = SIMPLE_TYPES.get(name);
  if (kind !== undefined && !reader.at("(")) return { kind };
  switch (name) {
    case "DECIMAL":
    case "DEC":
    case "NUMERIC":
      return readDecimal(reader, token);
    case "CHAR":
    case "CHARACTER":
    case "VARCHAR":
      if (readSizes(reader).length === 1) return STRING;
      throw reader.error("DATATYPE_MISSING_SIZE", `${name} needs a length, as in ${name}(10).`, token);
    case "INTERVAL":
      return readIntervalType(reader, token);
    case "ARRAY":
    case "MAP":
    case "STRUCT":
      return reader.nested(() => readNestedType(reader, name, token));
    case "VARIANT":
      throw reader.unsupported("the VARIANT type", "Use a STRUCT, or JSON in a STRING.", token);
    default: {
      const written = reader.at("(") ? `${name}(${readSizes(reader).join()})` : name;
      const hint = didYouMean(name, [...SIMPLE_TYPES.keys(), "DECIMAL"]);
      throw reader.error("UNSUPPORTED_DATATYPE", `There is no data type ${written}.${hint}`, token);
    }
  }
}

/** The type `INTERVAL start TO end`, if there is one. The fields are in lower case. */
export function intervalType(start: string, end: string): AnsiIntervalType | undefined {
  const range = <F extends string>(fields: readonly F[]): { start: F; end: F } | undefined => {
    const [from, to] = [fields.indexOf(start as F), fields.indexOf(end as F)];
    return from >= 0 && from <= to ? { start: fields[from], end: fields[to] } : undefined;
  };
  const [yearMonth, dayTime] = [range(YEAR_MONTH_FIELDS), range(DAY_TIME_FIELDS)];
  if (yearMonth !== undefined) return { kind: "year_month_interval", ...yearMonth };
  return dayTime && { kind: "day_time_interval", ...dayTime };
}

function readIntervalType(reader: TokenReader, first: Token): DataType {
  const start = reader.peek().key.toLowerCase();
  const single = intervalType(start, start);
  if (single === undefined) return CALENDAR_INTERVAL;
  reader.next();
  if (!reader.accept("TO")) return single;
  const end = reader.name().toLowerCase();
  const type = start === end ? undefined : intervalType(start, end);
  if (type !== undefined) return type;
  throw reader.error("PARSE_SYNTAX_ERROR", `There is no interval type from ${start} to ${end}.`, first);
}

function readSizes(reader: TokenReader): number[] {
  const size = (): number => {
    if (reader.peek().kind !== "number" || /\D/.test(reader.peek().value)) throw reader.unexpected("an integer");
    return Number(reader.next().value);
  };
  return reader.at("(") ? reader.parenthesized(() => reader.list(size)) : [];
}

function readDecimal(reader: TokenReader, first: Token): DataType {
  const [precision = 10, scale = 0, extra] = readSizes(reader);
  if (precision > MAX_PRECISION) {
    const detail = `A DECIMAL has at most ${MAX_PRECISION} digits, not ${precision}.`;
    throw reader.error("DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION", detail, first);
  }
  if (scale > precision || extra !== undefined) {
    throw reader.error("UNSUPPORTED_DATATYPE", "A DECIMAL takes a precision, and a scale that is no greater.", first);
  }
  return decimalType(precision, scale);
}

function readNestedType(reader: TokenReader, name: "ARRAY" | "MAP" | "STRUCT", first: Token): DataType {
  if (!reader.peek().key.startsWith("<")) {
    const example = { ARRAY: "ARRAY<INT>", MAP: "MAP<STRING, INT>", STRUCT: "STRUCT<a: INT>" }[name];
    throw reader.error(`INCOMPLETE_TYPE_DEFINITION.${name}`, `Say what the ${name} holds, as in ${example}.`, first);
  }
  if (name === "STRUCT") return structType(readStructFields(reader));
  reader.expectAngle("<");
  const inner = readDataType(reader);
  if (name === "MAP") reader.expect(",");
  const type = name === "MAP" ? mapType(inner, readDataType(reader)) : arrayType(inner);
  reader.expectAngle(">");
  return type;
}

function readStructFields(reader: TokenReader): Field[] {
  reader.expectAngle("<");
  const fields = reader.atName() ? reader.list(() => readField(reader)) : [];
  reader.expectAngle(">");
  return fields;
}

function readField(reader: TokenReader): Field {
  const name = reader.name();
  reader.accept(":");
  const type = readDataType(reader);
  const nullable = !reader.accept("NOT", "NULL");
  if (reader.accept("COMMENT")) reader.string();
  return { name, type, nullable };
}
