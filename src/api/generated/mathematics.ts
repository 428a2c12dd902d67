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
export function floor(value: ColumnArgument, digits?: Operand): Column {
  return call("floor", byName(value), ...ifGiven(digits));
}

/** The number rounded up, to a whole number or to `digits` places. */
export function ceil(value: ColumnArgument, digits?: Operand): Column {
  return call("ceil", byName(value), ...ifGiven(digits));
}

/** The number rounded up, to a whole number or to `digits` places. */
export function ceiling(value: ColumnArgument, digits?: Operand): Column {
  return call("ceiling", byName(value), ...ifGiven(digits));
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
