import { type DataType, isOrderable, typeSql } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import type { Expression, Literal } from "../plan/expression.js";

/** Spark's DATATYPE_MISMATCH, for a call of the function `name`. `detail` gives the cause and the way out. */
export function mismatch(subclass: string, name: string, detail: string): FiresteelError {
  return new FiresteelError(`DATATYPE_MISMATCH.${subclass}`, `Cannot resolve \`${name}\`: ${detail}`);
}

/** `position` counts from 0. */
export function unexpectedType(name: string, position: number, wanted: string, found: DataType): FiresteelError {
  const detail = `argument ${position + 1} must be ${wanted}, but it is ${typeSql(found)}. Cast it, or pass another.`;
  return mismatch("UNEXPECTED_INPUT_TYPE", name, detail);
}

export function differentTypes(name: string, types: readonly DataType[], subclass = "DATA_DIFF_TYPES"): FiresteelError {
  const names = [...new Set(types.map(typeSql))].join(" and ");
  return mismatch(subclass, name, `${names} have no type in common. Cast the arguments to one type.`);
}

export function wrongArgumentCount(name: string, wanted: string, found: number): FiresteelError {
  const detail = `\`${name}\` takes ${wanted} argument${wanted === "1" ? "" : "s"}, but it was given ${found}.`;
  return new FiresteelError("WRONG_NUM_ARGS.WITHOUT_SUGGESTION", detail);
}

/** The value of a `constant` integer parameter, which must be from `least` to `most`. */
export function constantInRange(
  name: string,
  parameter: string,
  given: Expression,
  least: number,
  most: number,
): number {
  const { value } = given as Literal;
  if (typeof value === "number" && value >= least && value <= most) return value;
  const detail = `\`${parameter}\` must be from ${least} to ${most}, but it is ${value ?? "NULL"}.`;
  throw mismatch(value === null ? "UNEXPECTED_NULL" : "VALUE_OUT_OF_RANGE", name, detail);
}

export function checkOrderable(name: string, type: DataType): void {
  if (isOrderable(type)) return;
  throw mismatch("INVALID_ORDERING_TYPE", name, `values of ${typeSql(type)} have no order. Compare their parts.`);
}
