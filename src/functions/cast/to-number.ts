import { MICROS_PER_SECOND } from "../../core/calendar.js";
import { type DataType, type DecimalType, INT, isFloating } from "../../core/data-types.js";
import { floorDivide, powerOfTen, type Wide } from "../../core/wide.js";
import type { CastMode } from "../../plan/expression.js";
import { FIELD_SIZES } from "../../text/intervals.js";
import { fitDecimal, parseDecimal, parseDouble, parseInteger, type ScaledInteger } from "../../text/numbers.js";
import { scaleOf } from "../arithmetic/decimal-types.js";
import { inRangeOf, saturating, scaledToDouble, truncateDivide, truncateDouble, wrapTo } from "../arithmetic/exact.js";
import type { Conversion } from "./conversion.js";

const MICROS_SCALE = 6;

/** A conversion to an integer, a FLOAT, a DOUBLE or a DECIMAL. */
export function numberConversion(from: DataType, to: DataType, mode: CastMode): Conversion {
  if (from.kind === "date") return () => null;
  if (to.kind === "decimal") return toDecimal(from, to);
  if (!isFloating(to)) return isFloating(from) ? floatToInteger(to, mode) : toInteger(from, to, mode);
  const convert = toDouble(from);
  if (to.kind === "double") return convert;
  return (datum) => {
    const value = convert(datum);
    return value === undefined ? undefined : Math.fround(value);
  };
}

/** The number that a datum of an exact type stands for: a timestamp's seconds, or an interval's last field. */
function exactNumber(from: DataType): (datum: never) => ScaledInteger {
  if (from.kind === "boolean") return (value: boolean) => ({ unscaled: Number(value), scale: 0 });
  if ("end" in from && from.end !== "second") {
    return (value: Wide) => ({ unscaled: truncateDivide(value, FIELD_SIZES[from.end]), scale: 0 });
  }
  const scale = from.kind === "timestamp" || from.kind === "day_time_interval" ? MICROS_SCALE : scaleOf(from);
  return (unscaled: Wide) => ({ unscaled, scale });
}

function toDouble(from: DataType): (datum: never) => number | undefined {
  if (from.kind === "string") return parseDouble;
  if (from.kind === "decimal") return (unscaled: Wide) => scaledToDouble(unscaled, from.scale);
  return from.kind === "timestamp" ? (micros: Wide) => Number(micros) / MICROS_PER_SECOND : Number;
}

/** The shortest decimal that gives a finite double back. */
export function decimalOfDouble(value: number): ScaledInteger {
  return parseDecimal(String(value)) as ScaledInteger;
}

function toDecimal(from: DataType, { precision, scale }: DecimalType): Conversion {
  if (isFloating(from)) {
    return (value: number) => (Number.isFinite(value) ? fitDecimal(decimalOfDouble(value), precision, scale) : null);
  }
  const read = from.kind === "string" ? parseDecimal : exactNumber(from);
  return (datum) => {
    const value = read(datum);
    return value && fitDecimal(value, precision, scale);
  };
}

function floatToInteger(to: DataType, mode: CastMode): Conversion {
  const saturate = saturating(to.kind === "bigint" ? to : INT);
  if (mode === "legacy") return (value: number) => wrapTo(to, saturate(value));
  // 2^63 is the double nearest to the greatest BIGINT, and Spark takes it for that.
  if (to.kind === "bigint") return (value: number) => (Math.abs(value) <= 2 ** 63 ? saturate(value) : undefined);
  const inRange = inRangeOf(to);
  return (value: number) => (Number.isFinite(value) ? inRange(truncateDouble(value)) : undefined);
}

function toInteger(from: DataType, to: DataType, mode: CastMode): Conversion {
  const inRange = inRangeOf(to);
  if (from.kind === "timestamp") return (micros: Wide) => inRange(floorDivide(micros, MICROS_PER_SECOND));
  if (from.kind === "string") {
    return (text: string) => {
      const value = parseInteger(text, mode === "legacy");
      return value === undefined ? undefined : inRange(value);
    };
  }
  const read = exactNumber(from);
  const wraps = mode === "legacy" && !("end" in from);
  return (datum) => {
    const { unscaled, scale } = read(datum);
    const whole = truncateDivide(unscaled, powerOfTen(scale));
    return inRange(whole) ?? (wraps ? wrapTo(to, whole) : undefined);
  };
}
