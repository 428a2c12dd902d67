// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call } from "../column.js";
import { byName, type ColumnArgument } from "../function-arguments.js";

/** The remainder, which is never negative for a positive divisor. */
export function pmod(dividend: ColumnArgument, divisor: ColumnArgument): Column {
  return call("pmod", byName(dividend), byName(divisor));
}

/** The value with the opposite sign. */
export function negative(value: ColumnArgument): Column {
  return call("negative", byName(value));
}

/** The value itself. */
export function positive(value: ColumnArgument): Column {
  return call("positive", byName(value));
}

/** A number or an interval without its sign. */
export function abs(value: ColumnArgument): Column {
  return call("abs", byName(value));
}

/** Like `+`, but NULL where that would fail. */
export function try_add(left: ColumnArgument, right: ColumnArgument): Column {
  return call("try_add", byName(left), byName(right));
}

/** Like `-`, but NULL where that would fail. */
export function try_subtract(left: ColumnArgument, right: ColumnArgument): Column {
  return call("try_subtract", byName(left), byName(right));
}

/** Like `*`, but NULL where that would fail. */
export function try_multiply(left: ColumnArgument, right: ColumnArgument): Column {
  return call("try_multiply", byName(left), byName(right));
}

/** Like `/`, but NULL where that would fail. */
export function try_divide(left: ColumnArgument, right: ColumnArgument): Column {
  return call("try_divide", byName(left), byName(right));
}

/** Like `%`, but NULL where that would fail. */
export function try_mod(left: ColumnArgument, right: ColumnArgument): Column {
  return call("try_mod", byName(left), byName(right));
}
