import { parseExpression } from "../sql/parse.js";
import { Column, type ColumnOrName, columnOf, type Operand, operandOf } from "./column.js";
import type { Dataset } from "./dataset.js";

export * from "./generated/index.js";
export { batchUdf, udf } from "./udf.js";

/** The column with a name. `t.x` is column or field `x` of `t`, and backticks quote a name that has a dot in it. */
export function col(name: string): Column {
  return new Column(columnOf(name));
}

/** The same as `col`. */
export function column(name: string): Column {
  return col(name);
}

/** A constant. A string is text here, and not the name of a column. */
export function lit(value: Operand): Column {
  return new Column(operandOf(value));
}

/** The column that some SQL states, such as `"price * 2 AS doubled"`. */
export function expr(sql: string): Column {
  return new Column(parseExpression(sql));
}

/** Begins a CASE. Go on with `.when()` and `.otherwise()`; if no condition is true and there is no ELSE, it is NULL. */
export function when(condition: Column, result: Operand): Column {
  return new Column({ kind: "Case", branches: [[operandOf(condition), operandOf(result)]] });
}

/** The integer with every bit inverted, as SQL's `~` gives it. */
export function bitwise_not(value: ColumnOrName): Column {
  return new Column({ kind: "Call", name: "~", args: [columnOf(value)], distinct: false });
}

/** The same rows, marked as the side of a join to build into a table. */
export function broadcast<T>(dataset: Dataset<T>): Dataset<T> {
  return dataset.hint("broadcast");
}

/** A sort key: ascending, with NULLs first. */
export function asc(key: ColumnOrName): Column {
  return new Column(columnOf(key)).asc();
}

/** A sort key: descending, with NULLs last. */
export function desc(key: ColumnOrName): Column {
  return new Column(columnOf(key)).desc();
}

/** A sort key: ascending, with NULLs first. */
export function asc_nulls_first(key: ColumnOrName): Column {
  return new Column(columnOf(key)).asc_nulls_first();
}

/** A sort key: ascending, with NULLs last. */
export function asc_nulls_last(key: ColumnOrName): Column {
  return new Column(columnOf(key)).asc_nulls_last();
}

/** A sort key: descending, with NULLs first. */
export function desc_nulls_first(key: ColumnOrName): Column {
  return new Column(columnOf(key)).desc_nulls_first();
}

/** A sort key: descending, with NULLs last. */
export function desc_nulls_last(key: ColumnOrName): Column {
  return new Column(columnOf(key)).desc_nulls_last();
}

function distinctCall(name: string, columns: readonly ColumnOrName[]): Column {
  return new Column({ kind: "Call", name, args: columns.map(columnOf), distinct: true });
}

/** The number of different combinations of values, among the rows in which none is NULL. */
export function count_distinct(first: ColumnOrName, ...others: ColumnOrName[]): Column {
  return distinctCall("count", [first, ...others]);
}

export { count_distinct as countDistinct };

/** The sum of the different values. */
export function sum_distinct(value: ColumnOrName): Column {
  return distinctCall("sum", [value]);
}

/** The different strings or binary values that are not NULL, joined. */
export function listagg_distinct(value: ColumnOrName, delimiter: Operand = null): Column {
  return distinctCall("listagg", [value, lit(delimiter)]);
}

export { listagg_distinct as string_agg_distinct };
