import { conjuncts } from "../plan/build-expression.js";
import { filter, join, keepsUnmatched } from "../plan/build-plan.js";
import type { Expression } from "../plan/expression.js";
import { memoized } from "../plan/expression-tree.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { outputIds } from "../plan/plan-tree.js";
import { rule } from "../plan/rule.js";

/** An outer join need not pad a side with NULLs if the filter above it drops every padded row. */
export const narrowOuterJoins = rule("NarrowOuterJoins", (plan) => {
  if (plan.kind !== "Filter" || plan.child.kind !== "Join") return plan;
  const { left, right, joinType, condition, hint } = plan.child;
  if (joinType !== "left" && joinType !== "right" && joinType !== "full") return plan;
  const keepsLeft = keepsUnmatched(joinType, "left") && !rejectsNulls(plan.condition, right);
  const keepsRight = keepsUnmatched(joinType, "right") && !rejectsNulls(plan.condition, left);
  const narrowed = keepsLeft ? (keepsRight ? "full" : "left") : keepsRight ? "right" : "inner";
  return narrowed === joinType ? plan : filter(join(left, right, narrowed, condition, hint), plan.condition);
});

/** Whether the condition cannot be true when all of `side`'s columns are NULL. */
function rejectsNulls(condition: Expression, side: LogicalPlan): boolean {
  const ids = outputIds(side);
  const isNull: (expression: Expression) => boolean = memoized((e) => {
    if (e.kind === "Attribute") return ids.has(e.id);
    const propagates =
      ["Not", "In", "Cast", "GetField"].includes(e.kind) ||
      (e.kind === "Compare" && e.operator !== "<=>") ||
      (e.kind === "Call" && e.propagatesNull);
    return propagates && e.args.some(isNull);
  });
  const rejects = (e: Expression): boolean => {
    if (e.kind === "And") return conjuncts(e).some(rejects);
    if (e.kind === "Or") return e.args.every(rejects);
    return e.kind === "Not" && e.args[0].kind === "IsNull" ? isNull(e.args[0].args[0]) : isNull(e);
  };
  return rejects(condition);
}
