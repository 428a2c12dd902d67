import { containsKind } from "../core/data-types.js";
import type { CachedRelation, CachedTable, LogicalPlan } from "../plan/logical-plan.js";
import { PlanIds } from "../plan/plan-ids.js";
import { isVolatilePlan } from "../plan/plan-properties.js";
import { childrenOf, mapChildren } from "../plan/plan-tree.js";
import type { Rule } from "../plan/rule.js";
import { OVERHEAD, widthOf, workOf } from "./cost/costs.js";
import { estimatedRows } from "./cost/estimate.js";

/**
 * An aggregate or a join that a query has twice gives the same rows twice. If storing them costs much less than
 * computing them, they become a cached table that lasts for this action.
 */
export const reuseSubplans: Rule = { name: "ReuseSubplans", apply: reuse };

/** The work of storing a value, and reading it again. It is set high, since memory is at stake. */
const STORING = 8;

function reuse(root: LogicalPlan): LogicalPlan {
  const candidates = candidatesIn(root, false, []);
  // Two that are the same cannot be one above the other.
  if (candidates.length < 2 || !hasFork(root)) return root;
  const ids = new PlanIds();
  const alike = new Map<number, LogicalPlan[]>();
  for (const plan of candidates) alike.set(ids.of(plan).rows, [...(alike.get(ids.of(plan).rows) ?? []), plan]);
  const columnsOf = (plan: LogicalPlan): number[] =>
    plan.output.map(({ id }) => ids.of(plan).columns.get(id) as number);

  const sources = new Map<LogicalPlan, LogicalPlan>();
  for (const plans of alike.values()) {
    const widest = plans.reduce((a, b) => (b.output.length > a.output.length ? b : a));
    const stored = new Set(columnsOf(widest));
    const served = plans.filter((plan) => columnsOf(plan).every((column) => stored.has(column)));
    if (served.length > 1 && isWorthStoring(widest)) for (const plan of served) sources.set(plan, widest);
  }
  if (sources.size === 0) return root;

  // What lies inside a reused plan is computed once, so it counts once.
  const uses = new Map<LogicalPlan, number>();
  const count = (plan: LogicalPlan): void => {
    const source = sources.get(plan);
    if (source) uses.set(source, (uses.get(source) ?? 0) + 1);
    if (!source || uses.get(source) === 1) childrenOf(source ?? plan).forEach(count);
  };
  count(root);

  const tables = new Map<LogicalPlan, CachedTable>();
  const rewrite = (plan: LogicalPlan): LogicalPlan => {
    const source = sources.get(plan);
    if (source === undefined || (uses.get(source) ?? 0) < 2) return mapChildren(plan, rewrite);
    const table = tables.get(source) ?? { plan: mapChildren(source, rewrite) };
    tables.set(source, table);
    const stored = columnsOf(source);
    const columns = columnsOf(plan).map((column) => stored.indexOf(column));
    return { kind: "CachedRelation", output: plan.output, table, columns };
  };
  return rewrite(root);
}

function hasFork(plan: LogicalPlan): boolean {
  const children = childrenOf(plan);
  return children.length > 1 || children.some(hasFork);
}

/** A join under a limit may never be run to its end, so it is left alone. */
function candidatesIn(plan: LogicalPlan, isCutShort: boolean, found: LogicalPlan[]): LogicalPlan[] {
  if (plan.kind === "Aggregate" || (plan.kind === "Join" && !isCutShort)) found.push(plan);
  const readsAll = plan.kind === "Aggregate" || plan.kind === "Sort" || plan.kind === "Window";
  for (const child of childrenOf(plan)) candidatesIn(child, plan.kind === "Limit" || (isCutShort && !readsAll), found);
  return found;
}

function isWorthStoring(plan: LogicalPlan): boolean {
  if (isVolatilePlan(plan) || plan.output.some(({ type }) => containsKind(type, "object"))) return false;
  return workOf(plan) > OVERHEAD + estimatedRows(plan) * widthOf(plan.output) * STORING;
}

/** Every other cached table has been opened by now, and so has statistics. */
export function isReused(plan: LogicalPlan): plan is CachedRelation {
  return plan.kind === "CachedRelation" && plan.statistics === undefined;
}

/** The tables that `reuseSubplans` made, each after those that it reads. */
export function reusedTables(plan: LogicalPlan, found = new Set<CachedTable>()): Set<CachedTable> {
  if (isReused(plan) && !found.has(plan.table)) reusedTables(plan.table.plan, found).add(plan.table);
  for (const child of childrenOf(plan)) reusedTables(child, found);
  return found;
}
