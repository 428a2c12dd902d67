import { BIGINT, type DataType, type Field, INT, type StructType } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import { Decimal } from "../core/decimal.js";
import { Row } from "../core/row.js";
import type { ScalarShape } from "../core/shape.js";
import { INTERVAL_FIELDS } from "./decode.js";
import type { Encoder } from "./encode.js";
import { scalarEncoder } from "./encode-scalar.js";
import { isRecord } from "./infer-types.js";
import { memberPath, nullInRequiredField, raise, wrongValue } from "./misfit.js";
import { shapeOfType } from "./shape-types.js";

/** Turns objects (by name), and tuples and `Row`s (by position), into datums of a struct type. */
export function structEncoder({ fields }: Pick<StructType, "fields">, path: string): Encoder {
  const encoders = fields.map((field) => fieldEncoder(field, memberPath(path, field.name)));
  const wanted = `an object, or an array or a Row of ${fields.length} values`;
  return (value) => {
    const items = value instanceof Row ? value.values : value;
    if (Array.isArray(items) && items.length === fields.length) return encoders.map((encode, i) => encode(items[i]));
    if (!isRecord(items)) return wrongValue(path || "row", wanted, value);
    // An object that lacks a field such as `constructor` would inherit one.
    const read = (name: string): unknown =>
      name in Object.prototype && !Object.hasOwn(items, name) ? null : items[name];
    return encoders.map((encode, i) => encode(read(fields[i].name)));
  };
}

function fieldEncoder({ type, nullable }: Omit<Field, "name">, path: string): Encoder {
  const encode = presentEncoder(type, path);
  return (value) => {
    if (value !== null && value !== undefined) return encode(value);
    return nullable ? null : raise(nullInRequiredField(path));
  };
}

/** Takes what a `Row` would hold, and the other JavaScript values that state the same thing exactly. */
function presentEncoder(type: DataType, path: string): Encoder {
  const refuse = (wanted: string, value: unknown): never => wrongValue(path, wanted, value);
  const from = (kind: ScalarShape["kind"], as = type): Encoder =>
    scalarEncoder({ kind, type: as, missing: "never" }, refuse);
  const either = (jsType: string, special: Encoder, usual: Encoder): Encoder => {
    return (value) => (typeof value === jsType ? special(value) : usual(value));
  };
  switch (type.kind) {
    case "void":
      return (value) => refuse("null", value);
    case "bigint":
    case "day_time_interval":
      return either("bigint", from("bigint"), from("number", BIGINT));
    case "timestamp":
    case "timestamp_ntz":
      return either("bigint", from("bigint"), from("date"));
    case "year_month_interval":
      return from("number", INT);
    case "decimal": {
      const encode = from("decimal");
      const isText = (value: unknown): value is string => typeof value === "string" && /^[-+]?\d*\.?\d+$/.test(value);
      const exact: Encoder = (value) =>
        encode(typeof value === "bigint" || isText(value) ? Decimal.from(value) : value);
      return either("number", from("number"), exact);
    }
    case "date":
      return either("string", from("dateText"), from("date"));
    case "array": {
      const encode = fieldEncoder({ type: type.element, nullable: type.containsNull }, `${path}[]`);
      return (value) => (Array.isArray(value) ? Array.from(value, (item) => encode(item)) : refuse("an array", value));
    }
    case "map": {
      const key = fieldEncoder({ type: type.key, nullable: false }, `${path} (a key)`);
      const item = fieldEncoder({ type: type.value, nullable: type.valueContainsNull }, `${path}[]`);
      const entriesOf = (value: unknown): [unknown, unknown][] => {
        if (value instanceof Map) return [...value];
        return isRecord(value) ? Object.entries(value) : refuse("a Map or a plain object", value);
      };
      return (value) => entriesOf(value).map(([k, v]): Datum => [key(k), item(v)]);
    }
    case "struct":
      return structEncoder(type, path);
    case "interval":
      return structEncoder({ fields: INTERVAL_FIELDS }, path);
    default:
      return from(shapeOfType(type, false).kind as ScalarShape["kind"]);
  }
}
