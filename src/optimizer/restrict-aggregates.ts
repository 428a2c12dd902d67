import type { Settings } from "../core/settings.js";
import { compare, named } from "../plan/build-expression.js";
import { join, needsUnmatched, project } from "../plan/build-plan.js";
import type { Attribute, Expression } from "../plan/expression.js";
import { UNORDERED } from "../plan/expression-properties.js";
import { equalColumns, OTHER_SIDE, partnersOf, sideWith } from "../plan/join-keys.js";
import type { Aggregate, Join, LogicalPlan } from "../plan/logical-plan.js";
import { isVolatilePlan, memoizedOnPlans, sizeOf, sourceColumn } from "../plan/plan-properties.js";
import { childrenOf, mapChildren, transformDown } from "../plan/plan-tree.js";
import type { Rule } from "../plan/rule.js";
import { GROUPING, OVERHEAD, workOf } from "./cost/costs.js";
import { estimatedRows } from "./cost/estimate.js";
import { reorderJoins } from "./reorder-joins.js";

/**
 * A group whose key the other side of a join lacks is never used. So the rows to be grouped can first be semi-joined
 * with any part of that side that has all of its keys. This is done where it saves more than that part costs again.
 */
export const restrictAggregates: Rule = {
  name: "RestrictAggregates",
  apply: (root, settings) =>
    transformDown(root, (plan) =>
      plan.kind === "Join" ? restrict(restrict(plan, "right", settings), "left", settings) : plan,
    ),
};

/** A larger part is not computed twice, or nested subqueries would multiply. */
const MAX_SOURCE_SIZE = 24;

/** Estimates err, so the rows that are left must be few. */
const MAX_SHARE = 0.4;

interface Column {
  readonly plan: LogicalPlan;
  readonly attribute: Attribute;
}

function restrict(plan: Join, side: "left" | "right", settings: Settings): Join {
  if (needsUnmatched(plan.joinType, side) || isVolatilePlan(plan[side])) return plan;
  const other = OTHER_SIDE[side];
  let best: { groups: Aggregate; input: LogicalPlan } | undefined;
  let mostSaved = OVERHEAD;
  for (const pair of equalColumns(plan)) {
    const key = groupingKey(plan[side], pair[side]);
    if (key === undefined) continue;
    const { child } = key.plan;
    for (const source of sourcesOf(plan[other], pair[other], new Set())) {
      const item = named(source.attribute.name, source.attribute);
      const input = join(child, project(source.plan, [item]), "semi", compare("=", key.expression, item.attribute));
      const [before, after] = [estimatedRows(child), estimatedRows(input)];
      const saved = (before - after) * GROUPING - (workOf(input) - workOf(child));
      if (after > before * MAX_SHARE || saved <= mostSaved) continue;
      best = { groups: key.plan, input };
      mostSaved = saved;
    }
  }
  if (best === undefined) return plan;
  const { groups, input } = best;

  const replaced = (node: LogicalPlan): LogicalPlan =>
    node === groups ? { ...groups, child: reorderJoins.apply(input, settings) } : mapChildren(node, replaced);
  return countUses(plan[side], groups) === 1 ? { ...plan, [side]: replaced(plan[side]) } : plan;
}

function countUses(plan: LogicalPlan, part: LogicalPlan): number {
  return plan === part ? 1 : childrenOf(plan).reduce((count, child) => count + countUses(child, part), 0);
}

/** The aggregate whose key the column is, and how that key is computed. */
function groupingKey(plan: LogicalPlan, column: Attribute): { plan: Aggregate; expression: Expression } | undefined {
  switch (plan.kind) {
    case "Filter":
      return groupingKey(plan.child, column);
    case "Join":
      return plan.joinType === "inner" ? groupingKey(plan[sideWith(plan, column.id)], column) : undefined;
    case "Project": {
      const source = sourceColumn(plan, column);
      return source && groupingKey(plan.child, source);
    }
    case "Aggregate": {
      const key = plan.keys.find(({ attribute }) => attribute.id === column.id);
      // A join need not keep the order of its rows.
      if (!plan.aggregates.every(({ expression }) => UNORDERED.has(expression.name))) return undefined;
      return key && { plan, expression: key.expression };
    }
    default:
      return undefined;
  }
}

/** A source may answer differently when it is asked again, and a limit may keep other rows. */
const isRepeatable: (plan: LogicalPlan) => boolean = memoizedOnPlans(
  (plan) =>
    !["SourceScan", "MapBatches", "Limit", "Aggregate", "Window"].includes(plan.kind) &&
    !(plan.kind === "Join" && plan.joinType === "first") &&
    childrenOf(plan).every(isRepeatable),
);

/** The parts of a plan with a column that has every value, other than NULL, that this one has. */
function sourcesOf(plan: LogicalPlan, attribute: Attribute, seen: Set<LogicalPlan>): Column[] {
  if (seen.has(plan)) return [];
  seen.add(plan);
  const own =
    isRepeatable(plan) && !isVolatilePlan(plan) && sizeOf(plan) <= MAX_SOURCE_SIZE ? [{ plan, attribute }] : [];
  if (plan.kind === "Join") {
    const side = sideWith(plan, attribute.id);
    const others = partnersOf(plan, attribute).flatMap((partner) => sourcesOf(plan[OTHER_SIDE[side]], partner, seen));
    return [...own, ...sourcesOf(plan[side], attribute, seen), ...others];
  }
  const below = sourceColumn(plan, attribute);
  return below && "child" in plan ? [...own, ...sourcesOf(plan.child, below, seen)] : own;
}
