import { and, conjuncts, passThrough, TRUE } from "../../plan/build-expression.js";
import { filter, join, project } from "../../plan/build-plan.js";
import type { Expression } from "../../plan/expression.js";
import { substituting } from "../../plan/expression-tree.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import { mapChildren, mapExpressions } from "../../plan/plan-tree.js";
import { DependentJoin, repeatable, where } from "./dependent-join.js";
import { type Dependent, isCorrelated, isOneRow } from "./outer-references.js";
import { passingOn } from "./per-group.js";
import { removeSubqueries } from "./remove-subqueries.js";

/** A plan with the columns of both sides, and perhaps more. `keepsLeft` makes it a left outer join. */
export function lateralJoin(
  left: LogicalPlan,
  right: Dependent,
  keepsLeft: boolean,
  condition: Expression,
): LogicalPlan {
  if (!isCorrelated(right.plan)) return join(left, right.plan, keepsLeft ? "left" : "inner", condition);
  const outer = repeatable(removeSubqueries(left));
  const dependent = new DependentJoin(outer, right);
  if (!keepsLeft) return filter(crossApply(outer, right.plan, dependent), condition);
  const only = dependent.onlyRow(outer, right.plan);
  if (only === undefined) {
    const rows = dependent.rowsOf(right.plan);
    return join(outer, rows.plan, "left", and([...rows.conditions, ...conjuncts(condition)]));
  }
  const { output } = right.plan;
  const inline = substituting(new Map(output.map(({ id }, i) => [id, only.values[i]])));
  const conditions = [...only.conditions, ...conjuncts(inline(condition))];
  const items = output.map((attribute, i) => ({
    attribute: { ...attribute, nullable: true },
    expression: where(conditions, only.values[i]),
  }));
  return project(only.plan, [...outer.output.map(passThrough), ...items]);
}

/** A step that works row by row can as well come after the join, where the outer columns are at hand. */
function crossApply(outer: LogicalPlan, inner: LogicalPlan, dependent: DependentJoin): LogicalPlan {
  if (isOneRow(inner)) return outer;
  if (!isCorrelated(inner)) return join(outer, inner, "inner", TRUE);
  if (inner.kind === "Aggregate" && inner.keys.length === 0) return dependent.withTotals(outer, inner);
  if (inner.kind === "Project" || inner.kind === "Filter" || inner.kind === "Generate") {
    const child = crossApply(outer, inner.child, dependent);
    const step = mapExpressions(inner, dependent.bind);
    return step.kind === "Project" ? passingOn(step, child, outer.output) : mapChildren(step, () => child);
  }
  const rows = dependent.rowsOf(inner);
  return join(outer, rows.plan, "inner", and(rows.conditions));
}
