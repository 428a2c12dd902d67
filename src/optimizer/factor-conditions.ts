import { and, conjuncts } from "../plan/build-expression.js";
import { factoredConjuncts } from "../plan/common-conjuncts.js";
import { mapExpressions } from "../plan/plan-tree.js";
import { rule } from "../plan/rule.js";

/** What every branch of an OR requires is a conjunct of its own, which can be pushed down or be a join's key. */
export const factorConditions = rule("FactorConditions", (plan) => {
  if (plan.kind !== "Filter" && plan.kind !== "Join") return plan;
  const factored = factoredConjuncts(plan.condition);
  return factored.length === conjuncts(plan.condition).length ? plan : mapExpressions(plan, () => and(factored));
});
