import type { Attribute } from "./expression.js";
import { isVolatile, unchecked } from "./expression-properties.js";
import type { LogicalPlan } from "./logical-plan.js";
import { childrenOf, expressionsOf } from "./plan-tree.js";

/** A function that computes a property of a plan once, since a plan may be the input of several others. */
export function memoizedOnPlans<T>(compute: (plan: LogicalPlan) => T): (plan: LogicalPlan) => T {
  const known = new WeakMap<LogicalPlan, T>();
  return (plan) => {
    if (!known.has(plan)) known.set(plan, compute(plan));
    return known.get(plan) as T;
  };
}

export const depthOf: (plan: LogicalPlan) => number = memoizedOnPlans((plan) =>
  childrenOf(plan).reduce((deepest, child) => Math.max(deepest, depthOf(child) + 1), 1),
);

/** The number of steps, counting a shared one each time it is used. */
export const sizeOf: (plan: LogicalPlan) => number = memoizedOnPlans((plan) =>
  childrenOf(plan).reduce((size, child) => size + sizeOf(child), 1),
);

/** Whether running the plan twice could differ from running it once. */
export const isVolatilePlan: (plan: LogicalPlan) => boolean = memoizedOnPlans(
  (plan) => childrenOf(plan).some(isVolatilePlan) || expressionsOf(plan).some(isVolatile),
);

export const hasJoin: (plan: LogicalPlan) => boolean = memoizedOnPlans(
  (plan) => plan.kind === "Join" || childrenOf(plan).some(hasJoin),
);

/** The column of the child from which each value of `column` comes unchanged, if there is one. */
export function sourceColumn(plan: LogicalPlan, column: Attribute): Attribute | undefined {
  if (plan.kind === "Filter" || plan.kind === "Sort" || plan.kind === "Limit") return column;
  const items = plan.kind === "Project" ? plan.items : plan.kind === "Aggregate" ? plan.keys : [];
  const item = items.find(({ attribute }) => attribute.id === column.id);
  const source = item && unchecked(item.expression);
  return source?.kind === "Attribute" ? source : undefined;
}
