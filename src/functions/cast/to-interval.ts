import type { DataType } from "../../core/data-types.js";
import { divideHalfUp, multiplyWide, powerOfTen, type Wide } from "../../core/wide.js";
import { type AnsiIntervalType, FIELD_SIZES, parseAnsiInterval } from "../../text/intervals.js";
import { scaleOf } from "../arithmetic/decimal-types.js";
import { inRangeOf, truncateDivide } from "../arithmetic/exact.js";
import type { Conversion } from "./conversion.js";

/** A conversion to a year-month or day-time interval. A number counts the interval's last field. */
export function intervalConversion(from: DataType, to: AnsiIntervalType): Conversion {
  if (from.kind === "string") return (text: string) => parseAnsiInterval(text, to);
  const unit = FIELD_SIZES[to.end];
  const step = to.end === "second" ? 1 : unit;
  const truncate = (value: Wide): Wide => multiplyWide(truncateDivide(value, step), step);
  if (from.kind === to.kind) return truncate;
  const divisor = powerOfTen(scaleOf(from));
  const inRange = inRangeOf(to);
  return (unscaled: Wide) => {
    const value = inRange(divideHalfUp(multiplyWide(unscaled, unit), divisor));
    return value === undefined ? undefined : truncate(value);
  };
}
