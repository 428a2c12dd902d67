import type { Settings } from "../core/settings.js";
import { compare, named } from "../plan/build-expression.js";
import { join, needsUnmatched, project } from "../plan/build-plan.js";
import type { Attribute } from "../plan/expression.js";
import { unchecked } from "../plan/expression-properties.js";
import { equalColumns, OTHER_SIDE, sideWith } from "../plan/join-keys.js";
import type { Aggregate, Join, LogicalPlan } from "../plan/logical-plan.js";
import { isVolatilePlan, memoizedOnPlans, sizeOf } from "../plan/plan-properties.js";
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

interface Column<Plan = LogicalPlan> {
  readonly plan: Plan;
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
      const input = join(child, project(source.plan, [item]), "semi", compare("=", key.attribute, item.attribute));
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

/** The column that a projection or an aggregate's key only renames. */
function renamed(plan: LogicalPlan, { id }: Attribute): Attribute | undefined {
  const items = plan.kind === "Project" ? plan.items : plan.kind === "Aggregate" ? plan.keys : [];
  const source = items.find(({ attribute }) => attribute.id === id)?.expression;
  const column = source && unchecked(source);
  return column?.kind === "Attribute" ? column : undefined;
}

/** The aggregate whose key the column is, and the column of its input that gives that key. */
function groupingKey(plan: LogicalPlan, column: Attribute): Column<Aggregate> | undefined {
  if (plan.kind === "Filter") return groupingKey(plan.child, column);
  if (plan.kind === "Join") {
    return plan.joinType === "inner" ? groupingKey(plan[sideWith(plan, column.id)], column) : undefined;
  }
  const attribute = renamed(plan, column);
  if (plan.kind === "Project") return attribute && groupingKey(plan.child, attribute);
  return attribute && plan.kind === "Aggregate" ? { plan, attribute } : undefined;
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
    const other = OTHER_SIDE[side];
    const pairs = needsUnmatched(plan.joinType, side) ? [] : equalColumns(plan);
    const equal = pairs.filter((pair) => pair[side].id === attribute.id);
    const others = equal.flatMap((pair) => sourcesOf(plan[other], pair[other], seen));
    return [...own, ...sourcesOf(plan[side], attribute, seen), ...others];
  }
  const below = plan.kind === "Filter" || plan.kind === "Sort" ? attribute : renamed(plan, attribute);
  return below && "child" in plan ? [...own, ...sourcesOf(plan.child, below, seen)] : own;
}
