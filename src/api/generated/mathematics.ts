// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { byName, type ColumnArgument, ifGiven } from "../function-arguments.js";

/** The number rounded to `digits` places after the point, halves away from zero. */
export function round(value: ColumnArgument, digits?: Operand): Column {
  return call("round", byName(value), ...ifGiven(digits));
}

/** The number rounded to `digits` places after the point, halves to the even neighbour. */
export function bround(value: ColumnArgument, digits?: Operand): Column {
  return call("bround", byName(value), ...ifGiven(digits));
}

/** The number rounded down, to a whole number or to `digits` places. */
export function floor(value: ColumnArgument, digits?: ColumnArgument): Column {
  return call("floor", byName(value), ...ifGiven(digits).map(byName));
}

/** The number rounded up, to a whole number or to `digits` places. */
export function ceil(value: ColumnArgument, digits?: ColumnArgument): Column {
  return call("ceil", byName(value), ...ifGiven(digits).map(byName));
}

/** The number rounded up, to a whole number or to `digits` places. */
export function ceiling(value: ColumnArgument, digits?: ColumnArgument): Column {
  return call("ceiling", byName(value), ...ifGiven(digits).map(byName));
}

/** The square root. That of a negative number is NaN. */
export function sqrt(value: ColumnArgument): Column {
  return call("sqrt", byName(value));
}

/** The base raised to the exponent. */
export function pow(base: ColumnArgument, exponent: ColumnArgument): Column {
  return call("pow", byName(base), byName(exponent));
}

/** The base raised to the exponent. */
export function power(base: ColumnArgument, exponent: ColumnArgument): Column {
  return call("power", byName(base), byName(exponent));
}

/** The greatest of the arguments that are not NULL. */
export function greatest(first: ColumnArgument, ...others: ColumnArgument[]): Column {
  return call("greatest", byName(first), ...others.map(byName));
}

/** The least of the arguments that are not NULL. */
export function least(first: ColumnArgument, ...others: ColumnArgument[]): Column {
  return call("least", byName(first), ...others.map(byName));
}

/** The nearest whole DOUBLE, halves to the even neighbour. */
export function rint(value: ColumnArgument): Column {
  return call("rint", byName(value));
}

/** -1.0, 0.0 or 1.0, by the sign of a number or an interval. */
export function signum(value: ColumnArgument): Column {
  return call("signum", byName(value));
}

/** -1.0, 0.0 or 1.0, by the sign of a number or an interval. */
export function sign(value: ColumnArgument): Column {
  return call("sign", byName(value));
}

/** The sine of an angle in radians. */
export function sin(value: ColumnArgument): Column {
  return call("sin", byName(value));
}

/** The cosine of an angle in radians. */
export function cos(value: ColumnArgument): Column {
  return call("cos", byName(value));
}

/** The tangent of an angle in radians. */
export function tan(value: ColumnArgument): Column {
  return call("tan", byName(value));
}

/** `1 / tan(value)`. */
export function cot(value: ColumnArgument): Column {
  return call("cot", byName(value));
}

/** `1 / cos(value)`. */
export function sec(value: ColumnArgument): Column {
  return call("sec", byName(value));
}

/** `1 / sin(value)`. */
export function csc(value: ColumnArgument): Column {
  return call("csc", byName(value));
}

/** The angle, in radians, that has this sine. */
export function asin(value: ColumnArgument): Column {
  return call("asin", byName(value));
}

/** The angle, in radians, that has this cosine. */
export function acos(value: ColumnArgument): Column {
  return call("acos", byName(value));
}

/** The angle, in radians, that has this tangent. */
export function atan(value: ColumnArgument): Column {
  return call("atan", byName(value));
}

/** The hyperbolic sine. */
export function sinh(value: ColumnArgument): Column {
  return call("sinh", byName(value));
}

/** The hyperbolic cosine. */
export function cosh(value: ColumnArgument): Column {
  return call("cosh", byName(value));
}

/** The hyperbolic tangent. */
export function tanh(value: ColumnArgument): Column {
  return call("tanh", byName(value));
}

/** The inverse of `sinh`. */
export function asinh(value: ColumnArgument): Column {
  return call("asinh", byName(value));
}

/** The inverse of `cosh`. */
export function acosh(value: ColumnArgument): Column {
  return call("acosh", byName(value));
}

/** The inverse of `tanh`. */
export function atanh(value: ColumnArgument): Column {
  return call("atanh", byName(value));
}

/** An angle in radians, in degrees. */
export function degrees(value: ColumnArgument): Column {
  return call("degrees", byName(value));
}

/** An angle in degrees, in radians. */
export function radians(value: ColumnArgument): Column {
  return call("radians", byName(value));
}

/** The cube root. */
export function cbrt(value: ColumnArgument): Column {
  return call("cbrt", byName(value));
}

/** e raised to the value. */
export function exp(value: ColumnArgument): Column {
  return call("exp", byName(value));
}

/** `exp(value) - 1`, without losing digits near zero. */
export function expm1(value: ColumnArgument): Column {
  return call("expm1", byName(value));
}

/** The angle, in radians, from the x axis to a point. */
export function atan2(y: ColumnArgument, x: ColumnArgument): Column {
  return call("atan2", byName(y), byName(x));
}

/** `sqrt(x * x + y * y)`, without overflow on the way. */
export function hypot(x: ColumnArgument, y: ColumnArgument): Column {
  return call("hypot", byName(x), byName(y));
}

/** The logarithm to a base. With one argument it is `ln`. It is NULL unless the arguments are above 0. */
export function log(base: ColumnArgument, value?: ColumnArgument): Column {
  return call("log", byName(base), ...ifGiven(value).map(byName));
}

/** The logarithm to e. It is NULL unless the value is above 0. */
export function ln(value: ColumnArgument): Column {
  return call("ln", byName(value));
}

/** The logarithm to 2. It is NULL unless the value is above 0. */
export function log2(value: ColumnArgument): Column {
  return call("log2", byName(value));
}

/** The logarithm to 10. It is NULL unless the value is above 0. */
export function log10(value: ColumnArgument): Column {
  return call("log10", byName(value));
}

/** `ln(1 + value)`, without losing digits near zero. It is NULL unless the value is above -1. */
export function log1p(value: ColumnArgument): Column {
  return call("log1p", byName(value));
}

/** The number π. */
export function pi(): Column {
  return call("pi");
}

/** The base of natural logarithms. */
export function e(): Column {
  return call("e");
}

/** The binary digits of a BIGINT, in two's complement. */
export function bin(value: ColumnArgument): Column {
  return call("bin", byName(value));
}

/** A number's digits in another base, from 2 to 36. It has 64 bits, and a sign only if `to` is negative. */
export function conv(digits: ColumnArgument, from: ColumnArgument, to: ColumnArgument): Column {
  return call("conv", byName(digits), byName(from), byName(to));
}

/** The factorial of an integer from 0 to 20. That of any other is NULL. */
export function factorial(value: ColumnArgument): Column {
  return call("factorial", byName(value));
}

/** Which of some equal buckets between two bounds holds the value, from 1. Outside is 0 or `buckets + 1`. */
export function width_bucket(value: ColumnArgument, from: ColumnArgument, to: ColumnArgument, buckets: ColumnArgument): Column {
  return call("width_bucket", byName(value), byName(from), byName(to), byName(buckets));
}
