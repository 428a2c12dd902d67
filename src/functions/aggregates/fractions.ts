import { arrayType, type DataType, DOUBLE } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import type { Expression, Literal } from "../../plan/expression.js";
import { mismatch } from "../mismatch.js";
import { constant, oneOf, type ParameterSpec } from "../parameters.js";

/** Where a percentile is taken: at one fraction, or at each of an array. */
export const FRACTIONS: ParameterSpec = constant(oneOf(DOUBLE, arrayType(DOUBLE)));

export function checkFractions(name: string, { value }: Literal): void {
  for (const fraction of [value].flat() as (number | null)[]) {
    if (fraction !== null && fraction >= 0 && fraction <= 1) continue;
    const subclass =
      fraction !== null ? "VALUE_OUT_OF_RANGE" : value === null ? "UNEXPECTED_NULL" : "UNEXPECTED_INPUT_TYPE";
    throw mismatch(subclass, name, `a fraction must be from 0 to 1, but one is ${fraction ?? "NULL"}.`);
  }
}

export function typeAtFractions(fractions: Expression, each: DataType): DataType {
  return fractions.type.kind === "array" ? arrayType(each, false) : each;
}

/** An empty array of fractions gives NULL. */
export function atFractions(fractions: number | readonly number[], at: (fraction: number) => Datum): Datum {
  if (typeof fractions === "number") return at(fractions);
  return fractions.length === 0 ? null : fractions.map(at);
}
