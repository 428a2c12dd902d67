// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { byName, type ColumnArgument, ifGiven } from "../function-arguments.js";

/** The number of rows in which no argument is NULL. `count(*)` counts every row. */
export function count(...values: ColumnArgument[]): Column {
  return call("count", ...values.map(byName));
}

/** The number of rows for which the condition is true. */
export function count_if(condition: ColumnArgument): Column {
  return call("count_if", byName(condition));
}

/** The sum of the values that are not NULL. */
export function sum(value: ColumnArgument): Column {
  return call("sum", byName(value));
}

/** Like `sum`, but NULL if it overflows. */
export function try_sum(value: ColumnArgument): Column {
  return call("try_sum", byName(value));
}

/** The mean of the values that are not NULL. */
export function avg(value: ColumnArgument): Column {
  return call("avg", byName(value));
}

/** The mean of the values that are not NULL. */
export function mean(value: ColumnArgument): Column {
  return call("mean", byName(value));
}

/** Like `avg`, but NULL if it overflows. */
export function try_avg(value: ColumnArgument): Column {
  return call("try_avg", byName(value));
}

/** The least value that is not NULL. */
export function min(value: ColumnArgument): Column {
  return call("min", byName(value));
}

/** The greatest value that is not NULL. */
export function max(value: ColumnArgument): Column {
  return call("max", byName(value));
}

/** Whether every value that is not NULL is true. */
export function bool_and(condition: ColumnArgument): Column {
  return call("bool_and", byName(condition));
}

/** Whether every value that is not NULL is true. */
export function every(condition: ColumnArgument): Column {
  return call("every", byName(condition));
}

/** Whether some value is true. */
export function bool_or(condition: ColumnArgument): Column {
  return call("bool_or", byName(condition));
}

/** Whether some value is true. */
export function some(condition: ColumnArgument): Column {
  return call("some", byName(condition));
}

/** Whether some value is true. */
export function any(condition: ColumnArgument): Column {
  return call("any", byName(condition));
}

/** The value in the first row, or with `ignoreNulls` the first that is not NULL. */
export function first(value: ColumnArgument, ignoreNulls?: Operand): Column {
  return call("first", byName(value), ...ifGiven(ignoreNulls));
}

/** The value in the first row, or with `ignoreNulls` the first that is not NULL. */
export function first_value(value: ColumnArgument, ignoreNulls?: Operand): Column {
  return call("first_value", byName(value), ...ifGiven(ignoreNulls));
}

/** The value in the first row, or with `ignoreNulls` the first that is not NULL. */
export function any_value(value: ColumnArgument, ignoreNulls?: Operand): Column {
  return call("any_value", byName(value), ...ifGiven(ignoreNulls));
}

/** The value in the last row, or with `ignoreNulls` the last that is not NULL. */
export function last(value: ColumnArgument, ignoreNulls?: Operand): Column {
  return call("last", byName(value), ...ifGiven(ignoreNulls));
}

/** The value in the last row, or with `ignoreNulls` the last that is not NULL. */
export function last_value(value: ColumnArgument, ignoreNulls?: Operand): Column {
  return call("last_value", byName(value), ...ifGiven(ignoreNulls));
}

/** An array of the values that are not NULL. */
export function collect_list(value: ColumnArgument): Column {
  return call("collect_list", byName(value));
}

/** An array of the values that are not NULL. */
export function array_agg(value: ColumnArgument): Column {
  return call("array_agg", byName(value));
}

/** An array of the different values that are not NULL. */
export function collect_set(value: ColumnArgument): Column {
  return call("collect_set", byName(value));
}
