import { limit } from "../plan/build-plan.js";
import { rule } from "../plan/rule.js";

/** A range of a range of rows is a range of those rows. */
export const mergeLimits = rule("MergeLimits", (plan) => {
  if (plan.kind !== "Limit" || plan.child.kind !== "Limit") return plan;
  const inner = plan.child;
  return limit(inner.child, Math.min(plan.rows, Math.max(0, inner.rows - plan.offset)), inner.offset + plan.offset);
});
