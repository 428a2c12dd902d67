// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { byName, type ColumnArgument, ifGiven } from "../function-arguments.js";

/** Like `=`, but never NULL: NULL equals NULL and nothing else. */
export function equal_null(left: ColumnArgument, right: ColumnArgument): Column {
  return call("equal_null", byName(left), byName(right));
}

/** The opposite of a condition. That of NULL is NULL. */
export function not(condition: ColumnArgument): Column {
  return call("not", byName(condition));
}

/** Whether the value is NULL. */
export function isnull(value: ColumnArgument): Column {
  return call("isnull", byName(value));
}

/** Whether the value is not NULL. */
export function isnotnull(value: ColumnArgument): Column {
  return call("isnotnull", byName(value));
}

/** Whether the value is NaN. NULL is not. */
export function isnan(value: ColumnArgument): Column {
  return call("isnan", byName(value));
}

/** Whether the whole string fits a pattern in which `%` is any text and `_` any character. */
export function like(value: ColumnArgument, pattern: ColumnArgument, escapeChar?: Operand): Column {
  return call("like", byName(value), byName(pattern), ...ifGiven(escapeChar));
}

/** Like `like`, ignoring case. */
export function ilike(value: ColumnArgument, pattern: ColumnArgument, escapeChar?: Operand): Column {
  return call("ilike", byName(value), byName(pattern), ...ifGiven(escapeChar));
}

/** Whether a Java regular expression matches somewhere in the string. */
export function rlike(value: ColumnArgument, pattern: ColumnArgument): Column {
  return call("rlike", byName(value), byName(pattern));
}

/** Whether a Java regular expression matches somewhere in the string. */
export function regexp(value: ColumnArgument, pattern: ColumnArgument): Column {
  return call("regexp", byName(value), byName(pattern));
}

/** Whether a Java regular expression matches somewhere in the string. */
export function regexp_like(value: ColumnArgument, pattern: ColumnArgument): Column {
  return call("regexp_like", byName(value), byName(pattern));
}
