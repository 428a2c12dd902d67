import { conjuncts } from "../plan/build-expression.js";
import type { Expression } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { mapChildren } from "../plan/plan-tree.js";
import { rule } from "../plan/rule.js";
import type { SourceFilter } from "../plan/scan.js";

/**
 * Tells a source how many rows are enough, if between it and the limit there are only projections and a filter that
 * it has been given whole. The limit stays.
 */
export const pushLimitsIntoSources = rule("PushLimitsIntoSources", (plan) => {
  if (plan.kind !== "Limit" || !Number.isFinite(plan.rows)) return plan;
  return mapChildren(plan, (child) => limited(child, plan.rows + plan.offset));
});

function limited(plan: LogicalPlan, limit: number): LogicalPlan {
  if (plan.kind === "SourceScan") return { ...plan, limit };
  const passes =
    plan.kind === "Project" ||
    (plan.kind === "Filter" &&
      plan.child.kind === "SourceScan" &&
      countTests(conjuncts(plan.condition)) === countFilters(plan.child.scan.filters));
  return passes ? mapChildren(plan, (child) => limited(child, limit)) : plan;
}

/** Each test becomes one filter that means the same, or none. So equal counts show that none was left out. */
function countTests(conditions: readonly Expression[]): number {
  return conditions.reduce((n, { kind, args }) => n + (kind === "And" || kind === "Or" ? countTests(args) : 1), 0);
}

function countFilters(filters: readonly SourceFilter[]): number {
  return filters.reduce((n, filter) => n + ("filters" in filter ? countFilters(filter.filters) : 1), 0);
}
