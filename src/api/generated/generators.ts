// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { byName, type ColumnArgument } from "../function-arguments.js";

/** A row for each element of an array, in a column `col`, or for each entry of a map, in `key` and `value`. */
export function explode(collection: ColumnArgument): Column {
  return call("explode", byName(collection));
}

/** Like `explode`, with the position from 0 in a first column, `pos`. */
export function posexplode(collection: ColumnArgument): Column {
  return call("posexplode", byName(collection));
}

/** A row for each struct of an array, with a column for each field. */
export function inline(input: ColumnArgument): Column {
  return call("inline", byName(input));
}

/** Like `explode`, but gives one row of NULLs where that gives no row. */
export function explode_outer(collection: ColumnArgument): Column {
  return call("explode_outer", byName(collection));
}

/** Like `posexplode`, but gives one row of NULLs where that gives no row. */
export function posexplode_outer(collection: ColumnArgument): Column {
  return call("posexplode_outer", byName(collection));
}

/** Like `inline`, but gives one row of NULLs where that gives no row. */
export function inline_outer(input: ColumnArgument): Column {
  return call("inline_outer", byName(input));
}

/** The values, laid out row by row in that many rows, in columns `col0`, `col1` and so on. */
export function stack(rows: Operand, ...values: ColumnArgument[]): Column {
  return call("stack", rows, ...values.map(byName));
}

/** One row with those members of a JSON object, as text, in columns `c0`, `c1` and so on. */
export function json_tuple(json: ColumnArgument, ...names: Operand[]): Column {
  return call("json_tuple", byName(json), ...names);
}
