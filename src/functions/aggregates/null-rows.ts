import { and, ifElse, isNotNull, literal } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";

/** `value`, or NULL in the rows where one of `tested` is, so that an accumulator skips them. */
export function unlessNull(tested: readonly Expression[], value: Expression): Expression {
  const nullable = tested.filter((expression) => expression.nullable);
  return nullable.length === 0 ? value : ifElse(and(nullable.map(isNotNull)), value, literal(null, value.type));
}
