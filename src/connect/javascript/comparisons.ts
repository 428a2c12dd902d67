import { isFloating } from "../../core/data-types.js";
import { call } from "../plans/terms.js";
import type { Term } from "../protocol/messages.js";
import { unitsInHex } from "./code-units.js";
import { exactDecimal } from "./conversions.js";
import type { Operand, Operation, Operations } from "./operation.js";
import { sharedAll } from "./sharing.js";
import { sql } from "./template.js";

export const orderOf = (left: Term, right: Term): Term =>
  sharedAll([left, right], (a, b) => sql`CASE WHEN ${a} < ${b} THEN -1 WHEN ${a} > ${b} THEN 1 ELSE 0 END`);

/** Two strings, two numbers, or a number and a bigint, which is not rounded. */
function relation(operator: "<" | "<=" | "="): Operation {
  return (sides) => {
    const [a, b] = sides;
    if (a.type.kind === "string") return call(operator, unitsInHex(a), unitsInHex(b));
    const isNumber = ({ type }: Operand): boolean => isFloating(type);
    const rounded = call(
      operator,
      ...sides.map((side) => (isNumber(side) ? side.term : sql`CAST(${side.term} AS DOUBLE)`)),
    );
    // To Spark NaN is above every number, and equal to itself.
    const greater = operator === "=" ? (sides.find(isNumber) ?? b) : b;
    const plain = isNumber(greater) ? sql`${rounded} AND NOT isnan(${greater.term})` : rounded;
    if (isNumber(a) === isNumber(b)) return plain;
    const exact = call(operator, ...sides.map((side) => (isNumber(side) ? exactDecimal(side.term) : side.term)));
    return sql`CASE WHEN CAST(${a.term} AS DOUBLE) = CAST(${b.term} AS DOUBLE) THEN ${exact} ELSE ${plain} END`;
  };
}

export const COMPARISON_OPERATIONS: Operations = {
  less: relation("<"),
  lessOrEqual: relation("<="),
  looselyEquals: relation("="),
  order: ([a, b]) => sql`CAST(${orderOf(unitsInHex(a), unitsInHex(b))} AS DOUBLE)`,
};
