// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { byName, type ColumnArgument, ifGiven } from "../function-arguments.js";

/** The row's position in its partition, from 1. */
export function row_number(): Column {
  return call("row_number");
}

/** One more than the number of rows that sort before this one. Ties leave gaps. */
export function rank(...ignored: ColumnArgument[]): Column {
  return call("rank", ...ignored.map(byName));
}

/** Like `rank`, but ties leave no gaps. */
export function dense_rank(...ignored: ColumnArgument[]): Column {
  return call("dense_rank", ...ignored.map(byName));
}

/** The share of the partition's other rows that sort before this one. */
export function percent_rank(...ignored: ColumnArgument[]): Column {
  return call("percent_rank", ...ignored.map(byName));
}

/** The share of the partition's rows that sort before this one or tie with it. */
export function cume_dist(): Column {
  return call("cume_dist");
}

/** The row's bucket, from 1, when its partition is cut in order into buckets of nearly equal size. */
export function ntile(buckets?: Operand): Column {
  return call("ntile", ...ifGiven(buckets));
}

/** The value `offset` rows before this one in its partition, or `fallback` if there is no such row. With `ignoreNulls`, rows where it is NULL are not counted. */
export function lag(value: ColumnArgument, offset?: Operand, fallback?: Operand, ignoreNulls?: Operand): Column {
  return call("lag", byName(value), ...ifGiven(offset), ...ifGiven(fallback), ...ifGiven(ignoreNulls));
}

/** The value `offset` rows after this one in its partition, or `fallback` if there is no such row. With `ignoreNulls`, rows where it is NULL are not counted. */
export function lead(value: ColumnArgument, offset?: Operand, fallback?: Operand, ignoreNulls?: Operand): Column {
  return call("lead", byName(value), ...ifGiven(offset), ...ifGiven(fallback), ...ifGiven(ignoreNulls));
}

/** The value in a row of the frame, counted from 1. With `ignoreNulls`, rows where it is NULL are not counted. */
export function nth_value(value: ColumnArgument, offset: Operand, ignoreNulls?: Operand): Column {
  return call("nth_value", byName(value), offset, ...ifGiven(ignoreNulls));
}
