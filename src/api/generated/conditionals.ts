// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call } from "../column.js";
import { byName, type ColumnArgument } from "../function-arguments.js";

/** The first argument that is not NULL. */
export function coalesce(...values: ColumnArgument[]): Column {
  return call("coalesce", ...values.map(byName));
}

/** The first argument if it is not NULL, else the second. */
export function nvl(value: ColumnArgument, fallback: ColumnArgument): Column {
  return call("nvl", byName(value), byName(fallback));
}

/** The first argument if it is not NULL, else the second. */
export function ifnull(value: ColumnArgument, fallback: ColumnArgument): Column {
  return call("ifnull", byName(value), byName(fallback));
}

/** The second argument if the first is not NULL, else the third. */
export function nvl2(test: ColumnArgument, present: ColumnArgument, absent: ColumnArgument): Column {
  return call("nvl2", byName(test), byName(present), byName(absent));
}

/** NULL if the arguments are equal, else the first. */
export function nullif(value: ColumnArgument, other: ColumnArgument): Column {
  return call("nullif", byName(value), byName(other));
}

/** NULL if the value is zero, else the value. */
export function nullifzero(value: ColumnArgument): Column {
  return call("nullifzero", byName(value));
}

/** Zero if the value is NULL, else the value. */
export function zeroifnull(value: ColumnArgument): Column {
  return call("zeroifnull", byName(value));
}

/** The first argument if it is not NaN, else the second. */
export function nanvl(value: ColumnArgument, fallback: ColumnArgument): Column {
  return call("nanvl", byName(value), byName(fallback));
}
