import { encodeUtf8 } from "../../columnar/utf8.js";
import {
  childTypes,
  type DataType,
  isDatetime,
  isFloating,
  isNested,
  MAX_PRECISION,
  sameType,
  typeSql,
} from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import { timeZoneOf } from "../../core/time-zone.js";
import type { Wide } from "../../core/wide.js";
import type { CastMode } from "../../plan/expression.js";
import { parseCalendarInterval } from "../../text/intervals.js";
import { fitDecimal, parseBoolean, parseDecimal } from "../../text/numbers.js";
import { valueFormatter } from "../../text/values.js";
import { bitsOf } from "../arithmetic/exact.js";
import { isAnsiInterval } from "../parameters.js";
import { mayBecomeNull } from "./cast-rules.js";
import type { Conversion } from "./conversion.js";
import { datetimeConversion } from "./to-datetime.js";
import { intervalConversion } from "./to-interval.js";
import { numberConversion } from "./to-number.js";

export type Caster = (datum: Datum) => Datum;

/** The function that does a cast which `canCast` allows. NULL stays NULL. */
export function casterOf(from: DataType, to: DataType, mode: CastMode, timeZone: string): Caster {
  if (from.kind === "void" || sameType(from, to)) return (datum) => datum;
  const convert = conversionOf(from, to, mode, timeZone);
  const givesNull = mode !== "ansi" && mayBecomeNull(from, to, mode);
  return function cast(datum) {
    const result = datum === null ? null : convert(datum as never);
    if (result !== undefined || givesNull) return result ?? null;
    throw castFailure(datum, from, to, timeZone);
  };
}

function conversionOf(from: DataType, to: DataType, mode: CastMode, timeZone: string): Conversion {
  if (isNested(to)) return nestedConversion(from, to, mode, timeZone);
  if (isDatetime(to)) return datetimeConversion(from, to, mode, timeZoneOf(timeZone));
  switch (to.kind) {
    case "string":
      return valueFormatter(from, timeZone, mode === "legacy" ? mode : "cast");
    case "binary":
      return from.kind === "string" ? encodeUtf8 : (value: Wide) => bigEndian(value, bitsOf(from) / 8);
    case "boolean":
      if (from.kind === "date") return () => null;
      return from.kind === "string" ? parseBoolean : (value: Wide) => value !== 0;
    case "interval":
      return (text: string) => parseCalendarInterval(text) ?? null;
    case "year_month_interval":
    case "day_time_interval":
      return intervalConversion(from, to);
    default:
      return numberConversion(from, to, mode);
  }
}

function bigEndian(value: Wide, length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, i) =>
    Number(BigInt.asUintN(8, BigInt(value) >> BigInt(8 * (length - 1 - i)))),
  );
}

function nestedConversion(from: DataType, to: DataType, mode: CastMode, timeZone: string): Conversion {
  const targets = childTypes(to);
  const casts = childTypes(from).map((child, i) => casterOf(child, targets[i], mode, timeZone));
  const castEach = (parts: readonly Datum[]): Datum[] => parts.map((part, i) => casts[i](part));
  if (to.kind === "struct") return castEach;
  if (to.kind === "array") return (elements: readonly Datum[]) => elements.map(casts[0]);
  return (entries: readonly (readonly Datum[])[]) => entries.map(castEach);
}

const MAX_QUOTED = 200;

function castFailure(datum: Datum, from: DataType, to: DataType, timeZone: string): FiresteelError {
  const text = valueFormatter(from, timeZone, "cast")(datum).slice(0, MAX_QUOTED);
  const fail = (code: string, cause: string): FiresteelError => {
    const value = `The ${typeSql(from)} value ${from.kind === "string" ? `'${text}'` : text}`;
    return new FiresteelError(code, `${value} ${cause} ${typeSql(to)}. Correct it, or use try_cast to get NULL.`);
  };
  const number = from.kind === "string" ? parseDecimal(datum as string) : undefined;
  if (to.kind === "decimal" && (from.kind !== "string" || number !== undefined)) {
    const fitsNone = number !== undefined && fitDecimal(number, MAX_PRECISION, 0) === undefined;
    return fail(
      fitsNone ? "NUMERIC_OUT_OF_SUPPORTED_RANGE" : "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION",
      "does not fit",
    );
  }
  if (from.kind === "string") {
    const code = isAnsiInterval(to) ? "INVALID_INTERVAL_FORMAT.UNMATCHED_FORMAT_STRING" : "CAST_INVALID_INPUT";
    return fail(code, "is not a valid");
  }
  const isNoInstant = isFloating(from) && isDatetime(to) && !Number.isFinite(datum);
  return isNoInstant ? fail("CAST_INVALID_INPUT", "is not a valid") : fail("CAST_OVERFLOW", "does not fit");
}
