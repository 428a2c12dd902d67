import { invalidArgument } from "../core/errors.js";
import { Column, type ColumnOrName, columnOf, type Operand, operandOf } from "./column.js";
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

let lambdaVariables = 0;

/**
 * A function of columns as a lambda, in a list of none or one. It is called once, with as many variables as it
 * declares and at least `required`. Their names are new, so they hide no column and no outer variable.
 */
export function asLambda(build: ((...variables: Column[]) => Operand) | undefined, required: number): Column[] {
  if (build === undefined) return [];
  if (typeof build !== "function") throw invalidArgument("A lambda must be a function, such as (x) => x.plus(1).");
  const parameters = Array.from({ length: Math.max(build.length, required) }, () => `x#${++lambdaVariables}`);
  const body = operandOf(build(...parameters.map((name) => new Column({ kind: "Name", parts: [name] }))));
  return [new Column({ kind: "Lambda", parameters, body })];
}
