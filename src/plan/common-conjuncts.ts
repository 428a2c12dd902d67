import { and, conjuncts, or } from "./build-expression.js";
import type { Expression } from "./expression.js";
import { ExpressionIds } from "./expression-ids.js";
import { mayFail } from "./expression-properties.js";

/**
 * The conjuncts of a condition, where `(a AND b) OR (a AND c)` gives `a` and `b OR c`. A term that may fail stays
 * where it is, behind its guards.
 */
export function factoredConjuncts(condition: Expression): readonly Expression[] {
  return conjuncts(condition).flatMap((each) => (each.kind === "Or" ? factored(each) : [each]));
}

function factored(either: Expression): readonly Expression[] {
  if (!either.args.some(({ kind }) => kind === "And")) return [either];
  const ids = new ExpressionIds();
  const branches = either.args.map(conjuncts);
  const terms = branches.map((branch) => new Set(branch.map((term) => ids.of(term))));
  const common = branches[0].filter((term) => !mayFail(term) && terms.every((each) => each.has(ids.of(term))));
  if (common.length === 0) return [either];
  const taken = new Set(common.map((term) => ids.of(term)));
  return [...common, or(branches.map((branch) => and(branch.filter((term) => !taken.has(ids.of(term))))))];
}
