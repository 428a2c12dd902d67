import { named, TRUE } from "../../plan/build-expression.js";
import { join, project } from "../../plan/build-plan.js";
import type { Attribute, Expression } from "../../plan/expression.js";
import { referencesOfAll } from "../../plan/expression-properties.js";
import { substituting } from "../../plan/expression-tree.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";

export interface OneMatch {
  readonly plan: LogicalPlan;
  /** The columns that were asked for, NULL where there is no match. */
  readonly values: readonly Attribute[];
  /** NULL exactly where there is no match. */
  readonly marker: Attribute;
}

/** Adds to each outer row at most one row of `inner`, under new attributes, so `inner` can be joined again. */
export function joinOneMatch(
  outer: LogicalPlan,
  inner: LogicalPlan,
  joinType: "first" | "single",
  condition: Expression,
  columns: readonly Attribute[],
): OneMatch {
  const needed = referencesOfAll([condition, ...columns]);
  const used = inner.output.filter(({ id }) => needed.has(id));
  const items = used.map((column) => named(column.name, column));
  const renamed = substituting(new Map(used.map(({ id }, i) => [id, items[i].attribute])));
  const marker = named("matched", TRUE);
  const padded = (column: Expression): Attribute => ({ ...(column as Attribute), nullable: true });
  return {
    plan: join(outer, project(inner, [...items, marker]), joinType, renamed(condition)),
    values: columns.map((column) => padded(renamed(column))),
    marker: padded(marker.attribute),
  };
}
