import { MICROS_PER_DAY, MICROS_PER_MILLI } from "../core/calendar.js";
import { type DataType, type DecimalType, typeSql } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import { Decimal } from "../core/decimal.js";
import type { ScalarShape } from "../core/shape.js";
import { fitsInt64, multiplyWide, powerOfTen, toWide } from "../core/wide.js";
import { formatDate, parseDate } from "../text/datetimes.js";

type Encode = (value: unknown) => Datum;
type Refuse = (wanted: string, value: unknown) => never;

const INTEGER_BITS: Partial<Record<DataType["kind"], number>> = { tinyint: 8, smallint: 16, int: 32 };

/** Whether the text has no half of a surrogate pair. */
export const isWellFormed = (text: string): boolean => (text as string & { isWellFormed(): boolean }).isWellFormed();

/** Encodes a value that is not missing. */
export function scalarEncoder({ kind, type }: ScalarShape, refuse: Refuse): Encode {
  switch (kind) {
    case "boolean":
      return (value) => (typeof value === "boolean" ? value : refuse("a boolean", value));
    case "number":
      return numberEncoder(type, refuse);
    case "bigint":
      return (value) =>
        typeof value === "bigint" && fitsInt64(value) ? toWide(value) : refuse("a 64-bit bigint", value);
    case "decimal": {
      const encode = decimalEncoder(type as DecimalType, refuse);
      return (value) => (value instanceof Decimal ? encode(value) : refuse("a Decimal", value));
    }
    case "string":
      return (value) => {
        if (typeof value !== "string") return refuse("a string", value);
        return isWellFormed(value) ? value : refuse("a string with no half of a surrogate pair", value);
      };
    case "bytes":
      return (value) => (value instanceof Uint8Array ? value : refuse("a Uint8Array", value));
    case "date":
      return (value) => {
        const millis = value instanceof Date ? value.getTime() : Number.NaN;
        if (Number.isNaN(millis)) return refuse("a valid Date", value);
        if (type.kind !== "date") return multiplyWide(millis, MICROS_PER_MILLI);
        return Math.floor(millis / (MICROS_PER_DAY / MICROS_PER_MILLI));
      };
    case "dateText":
      return (value) => {
        const days = typeof value === "string" ? parseDate(value) : undefined;
        return days !== undefined && formatDate(days) === value ? days : refuse('a date such as "2001-06-01"', value);
      };
  }
}

function numberEncoder(type: DataType, refuse: Refuse): Encode {
  if (type.kind === "double") return (value) => (typeof value === "number" ? value : refuse("a number", value));
  if (type.kind === "float")
    return (value) => (typeof value === "number" ? Math.fround(value) : refuse("a number", value));
  if (type.kind === "decimal") {
    const encode = decimalEncoder(type, refuse);
    return (value) =>
      Number.isFinite(value) ? encode(Decimal.from(value as number)) : refuse("a finite number", value);
  }
  const bits = INTEGER_BITS[type.kind];
  const limit = 2 ** ((bits ?? 54) - 1);
  const wanted = bits === undefined ? "an integer within 2^53" : `a ${bits}-bit integer`;
  return (value) =>
    typeof value === "number" && Number.isSafeInteger(value) && value >= -limit && value < limit
      ? value + 0
      : refuse(wanted, value);
}

function decimalEncoder(type: DecimalType, refuse: Refuse): (value: Decimal) => Datum {
  return (value) => {
    const scaled = value.round(type.scale);
    const fits =
      (value.scale <= type.scale || scaled.equals(value)) && scaled.abs().unscaled < powerOfTen(type.precision);
    return fits ? toWide(scaled.unscaled) : refuse(`a number that ${typeSql(type)} holds exactly`, value);
  };
}
