// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { byName, type ColumnArgument, ifGiven } from "../function-arguments.js";

/** A group of the first match of a Java regular expression, or an empty string. Group 0 is the whole match. */
export function regexp_extract(value: ColumnArgument, pattern: Operand, group?: ColumnArgument): Column {
  return call("regexp_extract", byName(value), pattern, ...ifGiven(group).map(byName));
}

/** Like `regexp_extract`, for every match. */
export function regexp_extract_all(value: ColumnArgument, pattern: ColumnArgument, group?: ColumnArgument): Column {
  return call("regexp_extract_all", byName(value), byName(pattern), ...ifGiven(group).map(byName));
}

/** The first match, or NULL if there is none or it is empty. */
export function regexp_substr(value: ColumnArgument, pattern: ColumnArgument): Column {
  return call("regexp_substr", byName(value), byName(pattern));
}

/** The number of matches. */
export function regexp_count(value: ColumnArgument, pattern: ColumnArgument): Column {
  return call("regexp_count", byName(value), byName(pattern));
}

/** Where the first match starts, counted from 1, or 0. As in Spark, `group` changes nothing. */
export function regexp_instr(value: ColumnArgument, pattern: ColumnArgument, group?: ColumnArgument): Column {
  return call("regexp_instr", byName(value), byName(pattern), ...ifGiven(group).map(byName));
}

/** The string with every match from `position` on replaced. In the replacement, `$1` is the first group. */
export function regexp_replace(value: ColumnArgument, pattern: Operand, replacement: Operand, position?: Operand): Column {
  return call("regexp_replace", byName(value), pattern, replacement, ...ifGiven(position));
}

/** The parts between the matches of a Java regular expression: at most `limit`, if that is positive. */
export function split(value: ColumnArgument, pattern: Operand, limit?: ColumnArgument): Column {
  return call("split", byName(value), pattern, ...ifGiven(limit).map(byName));
}
