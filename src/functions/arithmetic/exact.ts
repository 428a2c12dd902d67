import type { DataType } from "../../core/data-types.js";
import { floorDivide, negateWide, powerOfTen, toWide, type Wide } from "../../core/wide.js";

// The exact types are those whose datums are integers: the integers, DECIMAL, dates, timestamps and ANSI intervals.

const BITS: Partial<Record<DataType["kind"], number>> = {
  tinyint: 8,
  smallint: 16,
  int: 32,
  date: 32,
  year_month_interval: 32,
};

/** The width of an exact type other than DECIMAL. */
export function bitsOf(type: DataType): number {
  return BITS[type.kind] ?? 64;
}

/** The least and the greatest datum of an exact type. */
export function rangeOf(type: DataType): { readonly min: Wide; readonly max: Wide } {
  const limit = type.kind === "decimal" ? BigInt(powerOfTen(type.precision)) : 2n ** BigInt(bitsOf(type) - 1);
  return { min: toWide((type.kind === "decimal" ? 1n : 0n) - limit), max: toWide(limit - 1n) };
}

/** A function that gives its argument if the type holds it, and otherwise `undefined`. */
export function inRangeOf(type: DataType): (value: Wide) => Wide | undefined {
  const { min, max } = rangeOf(type);
  return (value) => (value >= min && value <= max ? value : undefined);
}

/** The low bits of the value, as Java's integers keep them. */
export function wrapTo(type: DataType, value: Wide): Wide {
  return toWide(BigInt.asIntN(bitsOf(type), BigInt(value)));
}

export function absWide(value: Wide): Wide {
  return value < 0 ? -value : value;
}

/** The quotient rounded towards zero. `divisor` is not zero. */
export function truncateDivide(value: Wide, divisor: Wide): Wide {
  if (typeof value === "number" && typeof divisor === "number") return Math.trunc(value / divisor) + 0;
  return toWide(BigInt(value) / BigInt(divisor));
}

/** The quotient rounded up. `divisor` is positive. */
export function ceilDivide(value: Wide, divisor: Wide): Wide {
  return negateWide(floorDivide(negateWide(value), divisor));
}

/** It has the sign of `value`. `divisor` is not zero. */
export function remainderWide(value: Wide, divisor: Wide): Wide {
  if (typeof value === "number" && typeof divisor === "number") return (value % divisor) + 0;
  return toWide(BigInt(value) % BigInt(divisor));
}

/** A finite double without its fraction. */
export function truncateDouble(value: number): Wide {
  const whole = Math.trunc(value) + 0;
  return Number.isSafeInteger(whole) ? whole : BigInt(whole);
}

/** Java's conversion of a double to an integer: NaN is 0, and what is out of range is the nearest in range. */
export function saturating(type: DataType): (value: number) => Wide {
  const { min, max } = rangeOf(type);
  return (value) => (value >= max ? max : value <= min ? min : Number.isNaN(value) ? 0 : truncateDouble(value));
}

/** Powers of ten up to this one are exact as doubles. */
export const MAX_EXACT_POWER = 22;

/** The double nearest to `unscaled / 10^scale`. */
export function scaledToDouble(unscaled: Wide, scale: number): number {
  if (typeof unscaled === "number" && scale <= MAX_EXACT_POWER) return unscaled / Number(powerOfTen(scale));
  return Number(`${unscaled}e-${scale}`);
}
