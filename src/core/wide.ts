/**
 * An exact integer of any size: a `number` whenever it is a safe integer (never -0), and a `bigint` only beyond.
 * Each value has one form, so `===`, `<` and `Set` all work, and ordinary data never allocates a BigInt.
 */
export type Wide = number | bigint;

export const MAX_SAFE = Number.MAX_SAFE_INTEGER;
export const MIN_INT64 = -(2n ** 63n);
export const MAX_INT64 = 2n ** 63n - 1n;

const MAX_SAFE_BIG = BigInt(MAX_SAFE);
const MIN_SAFE_BIG = -MAX_SAFE_BIG;
const POWERS_OF_TEN: readonly Wide[] = Array.from({ length: 128 }, (_, n) => toWide(10n ** BigInt(n)));

export function toWide(value: bigint): Wide {
  return value <= MAX_SAFE_BIG && value >= MIN_SAFE_BIG ? Number(value) : value;
}

export function fitsInt64(value: Wide): boolean {
  return typeof value === "number" || (value >= MIN_INT64 && value <= MAX_INT64);
}

export function powerOfTen(exponent: number): Wide {
  return POWERS_OF_TEN[exponent] ?? 10n ** BigInt(exponent);
}

export function addWide(a: Wide, b: Wide): Wide {
  if (typeof a === "number" && typeof b === "number" && Math.abs(a + b) <= MAX_SAFE) return a + b;
  return toWide(BigInt(a) + BigInt(b));
}

export function negateWide(a: Wide): Wide {
  return typeof a === "number" ? 0 - a : -a;
}

export function subtractWide(a: Wide, b: Wide): Wide {
  return addWide(a, negateWide(b));
}

export function multiplyWide(a: Wide, b: Wide): Wide {
  if (typeof a === "number" && typeof b === "number" && Math.abs(a * b) <= MAX_SAFE) return a * b + 0;
  return toWide(BigInt(a) * BigInt(b));
}

/** The quotient rounded down. `divisor` is positive. */
export function floorDivide(value: Wide, divisor: Wide): Wide {
  if (typeof value === "number" && typeof divisor === "number") {
    const rest = value % divisor;
    return (value - rest) / divisor - (rest < 0 ? 1 : 0);
  }
  const [a, b] = [BigInt(value), BigInt(divisor)];
  return toWide(a / b - (a % b < 0n ? 1n : 0n));
}

/** The quotient rounded to the nearest integer, halves away from zero. `divisor` is not zero. */
export function divideHalfUp(value: Wide, divisor: Wide): Wide {
  const away = value < 0 === divisor < 0 ? 1 : -1;
  if (typeof value === "number" && typeof divisor === "number") {
    const rest = value % divisor;
    return (value - rest) / divisor + (Math.abs(rest) * 2 >= Math.abs(divisor) ? away : 0);
  }
  const [a, b] = [BigInt(value), BigInt(divisor)];
  const rest = a % b;
  const roundsAway = (rest < 0n ? -rest : rest) * 2n >= (b < 0n ? -b : b);
  return toWide(a / b + (roundsAway ? BigInt(away) : 0n));
}
