import { sort } from "../plan/build-plan.js";
import { isVolatile } from "../plan/expression-properties.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { expressionsOf, mapChildren } from "../plan/plan-tree.js";
import { rule } from "../plan/rule.js";

/** Sorts are stable, so a sort of a sort is one sort by both lists of keys. A count needs no order at all. */
export const removeNeedlessSorts = rule("RemoveNeedlessSorts", (plan) => {
  if (!("child" in plan) || expressionsOf(plan).some(isVolatile)) return plan;
  if (plan.kind === "Sort" && plan.child.kind === "Sort" && !expressionsOf(plan.child).some(isVolatile)) {
    return sort(plan.child.child, [...plan.keys, ...plan.child.keys]);
  }
  const onlyCounts = plan.kind === "Aggregate" && expressionsOf(plan).length === 0;
  return onlyCounts ? mapChildren(plan, unsorted) : plan;
});

function unsorted(plan: LogicalPlan): LogicalPlan {
  if (plan.kind === "Sort") return unsorted(plan.child);
  const keepsOrder = (plan.kind === "Project" || plan.kind === "Filter") && !expressionsOf(plan).some(isVolatile);
  return keepsOrder ? mapChildren(plan, unsorted) : plan;
}
