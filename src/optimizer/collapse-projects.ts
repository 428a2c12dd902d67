import { isPassThrough } from "../plan/build-expression.js";
import { isVolatile } from "../plan/expression-properties.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { expressionsOf, mapChildren, mapExpressions } from "../plan/plan-tree.js";
import { rule } from "../plan/rule.js";
import { inliner } from "./inlining.js";

/** A projection or an aggregate can compute what the projection below it did. One that changes nothing can go. */
export const collapseProjects = rule("CollapseProjects", (original) => {
  const plan = absorbChild(original);
  if (plan.kind !== "Project" || plan.items.length !== plan.child.output.length) return plan;
  const isNeedless = plan.items.every(
    (item, i) => isPassThrough(item) && item.attribute.id === plan.child.output[i].id,
  );
  return isNeedless ? plan.child : plan;
});

function absorbChild(plan: LogicalPlan): LogicalPlan {
  if ((plan.kind !== "Project" && plan.kind !== "Aggregate") || plan.child.kind !== "Project") return plan;
  const { items, child } = plan.child;
  if (items.some(({ expression }) => isVolatile(expression))) return plan;
  const inline = inliner(items);
  if (expressionsOf(plan).some((expression) => inline(expression) === undefined)) return plan;
  return mapChildren(
    mapExpressions(plan, (expression) => inline(expression) ?? expression),
    () => child,
  );
}
