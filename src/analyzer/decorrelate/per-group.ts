import { and, compare, literal, passThrough } from "../../plan/build-expression.js";
import { filter, project } from "../../plan/build-plan.js";
import type { Attribute, Expression } from "../../plan/expression.js";
import type { Limit, LogicalPlan, Project, Window } from "../../plan/logical-plan.js";
import { mapChildren, outputIds } from "../../plan/plan-tree.js";
import { numbered, partitionedBy } from "../../plan/windows.js";

const MAX_POSITION = 2 ** 31 - 1;

/** The projection over another child, of which it also gives `columns`. */
export function passingOn(plan: Project, child: LogicalPlan, columns: readonly Attribute[]): LogicalPlan {
  const present = outputIds(plan);
  return project(child, [...plan.items, ...columns.filter(({ id }) => !present.has(id)).map(passThrough)]);
}

/** A limit or a window over another child, applied apart to each set of rows that have the same `keys`. */
export function partitioned(plan: Limit | Window, child: LogicalPlan, keys: readonly Expression[]): LogicalPlan {
  if (keys.length === 0) return mapChildren(plan, () => child);
  if (plan.kind === "Window") return partitionedBy(plan, child, keys);
  const rows = child.kind === "Sort" ? numbered(child.child, keys, child.keys) : numbered(child, keys, []);
  const position = rows.output[child.output.length];
  const bound = (count: number): Expression => literal(Math.min(count, MAX_POSITION), position.type);
  const kept = [compare(">", position, bound(plan.offset)), compare("<=", position, bound(plan.offset + plan.rows))];
  return project(filter(rows, and(kept.slice(plan.offset === 0 ? 1 : 0))), child.output.map(passThrough));
}
