import * as types from "../../core/data-types.js";
import { FiresteelError, notImplemented } from "../../core/errors.js";
import type { Message } from "./messages.js";

type TypeMessage = Message<"DataType">;

/** The field of `DataType`, and of `Literal`, for each of our types that has no parts. */
export const SIMPLE_TYPES = {
  void: "null",
  boolean: "boolean",
  tinyint: "byte",
  smallint: "short",
  int: "integer",
  bigint: "long",
  float: "float",
  double: "double",
  string: "string",
  binary: "binary",
  date: "date",
  timestamp: "timestamp",
  timestamp_ntz: "timestamp_ntz",
  interval: "calendar_interval",
} as const;

const UNITS = { year_month_interval: ["year", "month"], day_time_interval: ["day", "hour", "minute", "second"] };

export function typeMessage(type: types.DataType): TypeMessage {
  switch (type.kind) {
    case "decimal":
      return { decimal: { precision: type.precision, scale: type.scale } };
    case "year_month_interval":
    case "day_time_interval": {
      const units = UNITS[type.kind];
      return { [type.kind]: { start_field: units.indexOf(type.start), end_field: units.indexOf(type.end) } };
    }
    case "array":
      return { array: { element_type: typeMessage(type.element), contains_null: type.containsNull } };
    case "map": {
      const [key_type, value_type] = [type.key, type.value].map(typeMessage);
      return { map: { key_type, value_type, value_contains_null: type.valueContainsNull } };
    }
    case "struct": {
      const fields = type.fields.map(({ name, type, nullable }) => ({ name, data_type: typeMessage(type), nullable }));
      return { struct: { fields } };
    }
    case "object":
      throw noSchema();
    default:
      return { [SIMPLE_TYPES[type.kind]]: {} };
  }
}

export function noSchema(): FiresteelError {
  const detail =
    "JavaScript objects with no schema cannot go to Spark. Give them a row type: createDataset(rows, Type).";
  return new FiresteelError("FIRESTEEL_NO_SCHEMA", detail);
}

function typeOfMessage(message: TypeMessage = {}): types.DataType {
  const { decimal, array, map, struct, udt } = message;
  if (decimal) return types.decimalType(decimal.precision ?? 10, decimal.scale ?? 0);
  if (array) return types.arrayType(typeOfMessage(array.element_type), array.contains_null ?? false);
  if (map)
    return types.mapType(typeOfMessage(map.key_type), typeOfMessage(map.value_type), map.value_contains_null ?? false);
  if (struct) return types.structType(fieldsOfMessage(message));
  if (udt) return typeOfMessage(udt.sql_type);
  if (message.char || message.var_char) return types.STRING;
  for (const kind of ["year_month_interval", "day_time_interval"] as const) {
    if (message[kind] === undefined) continue;
    const { start_field: start = 0, end_field: end = UNITS[kind].length - 1 } = message[kind];
    return { kind, start: UNITS[kind][start], end: UNITS[kind][end] } as types.DataType;
  }
  const [kind] = Object.entries(SIMPLE_TYPES).find(([, name]) => name in message) ?? [];
  if (kind !== undefined) return { kind } as types.DataType;
  throw notImplemented(`a column of ${message.variant ? "VARIANT" : "an unknown type"}`, "Cast it to another type.");
}

/** Our types cannot say that Spark compares a column's strings by a collation, or pads them as those of a CHAR. */
const collated = new WeakSet<types.Field>();

/** For a field that `fieldsOfMessage` gave. */
export const isCollated = (field: types.Field): boolean => collated.has(field);

function hasCollation({ string, char, array, map, struct }: TypeMessage = {}): boolean {
  const parts = [
    array?.element_type,
    map?.key_type,
    map?.value_type,
    ...(struct?.fields ?? []).map((each) => each.data_type),
  ];
  const isOwn = char !== undefined || (string?.collation || "UTF8_BINARY") !== "UTF8_BINARY";
  return isOwn || parts.some((part) => part !== undefined && hasCollation(part));
}

export function fieldsOfMessage({ struct }: TypeMessage = {}): types.Field[] {
  return (struct?.fields ?? []).map(({ name = "", data_type, nullable = false, metadata = "" }) => {
    const field = types.field(name, typeOfMessage(data_type), nullable);
    if (hasCollation(data_type) || /"__CHAR_VARCHAR_TYPE_STRING":.*\bchar\(/.test(metadata)) collated.add(field);
    return field;
  });
}
