import { Column, type ColumnOrName, columnOf, type Operand } from "./column.js";
import type { LiteralValue } from "./literals.js";

/** A column, the name of one, or a constant other than a string. For text, use `lit()`. */
export type ColumnArgument = ColumnOrName | LiteralValue;

export function byName(argument: ColumnArgument): Operand {
  return typeof argument === "string" ? new Column(columnOf(argument)) : argument;
}

/** An optional argument, as a list of none or one. */
export function ifGiven<T>(argument: T | undefined): T[] {
  return argument === undefined ? [] : [argument];
}
