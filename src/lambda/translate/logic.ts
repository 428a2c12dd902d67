import { and, FALSE, isLiteral, not, or, TRUE } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";

// Two-valued logic, for tests that are not NULL where they are evaluated.

export function truth(value: boolean): Expression {
  return value ? TRUE : FALSE;
}

export function negate(test: Expression): Expression {
  if (test.kind === "Literal") return truth(test.value !== true);
  return test.kind === "Not" ? test.args[0] : not(test);
}

export function allOf(...tests: Expression[]): Expression {
  return tests.some((test) => isLiteral(test, false)) ? FALSE : and(tests.filter((test) => !isLiteral(test, true)));
}

export function anyOf(...tests: Expression[]): Expression {
  return tests.some((test) => isLiteral(test, true)) ? TRUE : or(tests.filter((test) => !isLiteral(test, false)));
}

/** `test ? a : b` as a conjunction or a disjunction, if one side is a constant. Those can be pushed down. */
export function asConnective(test: Expression, a: Expression, b: Expression): Expression | undefined {
  if (b.kind === "Literal" && b.value !== null)
    return b.value ? (isLiteral(a, true) ? TRUE : anyOf(negate(test), a)) : allOf(test, a);
  if (a.kind === "Literal" && a.value !== null) return a.value ? anyOf(test, b) : allOf(negate(test), b);
  return undefined;
}
