import { isLiteral } from "../plan/build-expression.js";
import { noRows } from "../plan/build-plan.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { rule } from "../plan/rule.js";

/** A step that cannot give a row need not read its input. A filter that keeps every row need not run. */
export const propagateEmpty = rule("PropagateEmpty", (plan) => {
  if (plan.kind === "Filter" && isLiteral(plan.condition, true)) return plan.child;
  const dropsNothing = plan.kind === "Join" && plan.joinType === "anti" && isEmpty(plan.right);
  if (dropsNothing) return plan.left;
  return givesNothing(plan) ? noRows(plan.output) : plan;
});

const isEmpty = (plan: LogicalPlan): boolean => plan.kind === "LocalRelation" && plan.batches.length === 0;

function givesNothing(plan: LogicalPlan): boolean {
  switch (plan.kind) {
    case "Filter":
      return isEmpty(plan.child) || isLiteral(plan.condition, false);
    case "Limit":
      return isEmpty(plan.child) || plan.rows === 0;
    case "Project":
    case "Generate":
    case "Window":
    case "Sort":
      return isEmpty(plan.child);
    case "Aggregate":
      return isEmpty(plan.child) && plan.keys.length > 0;
    case "Join":
      return (plan.joinType === "inner" || plan.joinType === "semi") && (isEmpty(plan.left) || isEmpty(plan.right));
    default:
      return false;
  }
}
