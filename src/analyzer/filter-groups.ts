import { FiresteelError } from "../core/errors.js";
import { project } from "../plan/build-plan.js";
import type { Expression } from "../plan/expression.js";
import { referencesOf } from "../plan/expression-properties.js";
import { substituting } from "../plan/expression-tree.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { mapChildren } from "../plan/plan-tree.js";
import { filterReaching } from "./reach.js";

/** Applies HAVING to the plan of a select list, before any of its window functions and generators. */
export function filterGroups(plan: LogicalPlan, condition: Expression): LogicalPlan {
  const isAfterHaving = ({ kind }: LogicalPlan): boolean => kind === "Window" || kind === "Generate";
  const filtered = (input: LogicalPlan, test: Expression): LogicalPlan => {
    if (!isAfterHaving(input)) return filterReaching(input, test);
    return mapChildren(input, (child) => {
      if (input.output.slice(child.output.length).some(({ id }) => referencesOf(test).has(id))) {
        const detail =
          "HAVING runs before window functions and generators, so it cannot see them. Filter in an outer query.";
        throw new FiresteelError("UNRESOLVED_COLUMN.WITH_SUGGESTION", detail);
      }
      return filtered(child, test);
    });
  };
  if (plan.kind !== "Project" || !isAfterHaving(plan.child)) return filtered(plan, condition);
  const definitions = new Map(plan.items.map(({ attribute, expression }) => [attribute.id, expression]));
  return project(filtered(plan.child, substituting(definitions)(condition)), plan.items);
}
