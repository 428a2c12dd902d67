import fc from "fast-check";
import * as T from "../../../src/core/data-types.js";
import type { Datum } from "../../../src/core/datum.js";
import { toWide } from "../../../src/core/wide.js";

export const flatType: fc.Arbitrary<T.DataType> = fc.oneof(
  fc.constantFrom(T.BOOLEAN, T.TINYINT, T.SMALLINT, T.INT, T.BIGINT, T.DATE, T.TIMESTAMP, T.TIMESTAMP_NTZ),
  fc.constantFrom(T.FLOAT, T.DOUBLE, T.STRING, T.BINARY),
  fc.constantFrom<T.DataType>(
    { kind: "year_month_interval", start: "year", end: "month" },
    { kind: "day_time_interval", start: "hour", end: "hour" },
    ...[1, 9, 10, 18, 19, 29, 38].map((precision) => T.decimalType(precision, precision >> 1)),
  ),
);

const fieldsOf = (type: fc.Arbitrary<T.DataType>) =>
  fc
    .array(type, { minLength: 1, maxLength: 4 })
    .map((types) => types.map((child, i) => T.field(["a", "__proto__", "é .b", "array"][i], child)));

function nestedType(depth: number): fc.Arbitrary<T.DataType> {
  if (depth === 0) return flatType;
  const inner = nestedType(depth - 1);
  return fc.oneof(
    { arbitrary: flatType, weight: 3 },
    inner.map((element) => T.arrayType(element)),
    fc.tuple(flatType, inner).map(([key, value]) => T.mapType(key, value)),
    fieldsOf(inner).map(T.structType),
  );
}

export const anySchema = fieldsOf(nestedType(3));

const wide = (limit: bigint) =>
  fc
    .oneof(...[9n, 2n ** 31n, 2n ** 53n, limit].filter((max) => max <= limit).map((max) => fc.bigInt(-max, max)))
    .map(toWide);

export const datumOf = (type: T.DataType): fc.Arbitrary<Datum> => fc.option(presentOf(type));

export function presentOf(type: T.DataType): fc.Arbitrary<Datum> {
  const special = fc.constantFrom(Number.NaN, -0, 0, 1, Number.POSITIVE_INFINITY);
  switch (type.kind) {
    case "boolean":
      return fc.boolean();
    case "tinyint":
      return fc.integer({ min: -128, max: 127 });
    case "smallint":
      return fc.integer({ min: -32768, max: 32767 });
    case "int":
    case "date":
    case "year_month_interval":
      return fc.integer();
    case "float":
      return fc.oneof(fc.float(), special);
    case "double":
      return fc.oneof(fc.double(), special);
    case "decimal":
      return wide(10n ** BigInt(type.precision) - 1n);
    case "string":
      return fc.string({ unit: fc.constantFrom("a", "b", "é", "😀", "\uffff", "\0", "z".repeat(70)), maxLength: 3 });
    case "binary":
      return fc.uint8Array({ maxLength: 3 });
    case "array":
      return fc.array(datumOf(type.element), { maxLength: 3 });
    case "map":
      return fc.array(fc.tuple(presentOf(type.key), datumOf(type.value)), { maxLength: 3 });
    case "struct":
      return fc.tuple(...type.fields.map((child) => datumOf(child.type)));
    default:
      return wide(2n ** 63n - 1n);
  }
}
