import { ifElse, isNull, literal, named, passThrough, TRUE } from "../plan/build-expression.js";
import { keepsUnmatched, project } from "../plan/build-plan.js";
import type { Expression, Named } from "../plan/expression.js";
import { isVolatile, mayFail } from "../plan/expression-properties.js";
import { mapArgs, substituting } from "../plan/expression-tree.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { mapChildren, mapExpressions } from "../plan/plan-tree.js";
import { rule } from "../plan/rule.js";
import { buildsStruct } from "./simplify-structs.js";

/**
 * A struct can be made after a join or a sort as well as before it, from columns that carry its fields. Later steps
 * then read single fields and the rest are pruned, so the pairs that `joinWith` gives cost nothing.
 */
export const hoistStructs = rule("HoistStructs", (plan) => {
  if (plan.kind !== "Join" && plan.kind !== "Sort") return plan;
  const structs = new Map<number, Expression>();
  const flattened = mapChildren(plan, (child) => {
    const isPadded = plan.kind === "Join" && keepsUnmatched(plan.joinType, child === plan.left ? "right" : "left");
    return flatten(child, isPadded, structs);
  });
  if (flattened === plan) return plan;
  const items = plan.output.map((attribute) => ({ attribute, expression: structs.get(attribute.id) ?? attribute }));
  return project(mapExpressions(flattened, substituting(structs)), items);
});

/** Replaces each struct that `plan` makes with its parts, and notes in `structs` how to put it together again. */
function flatten(plan: LogicalPlan, isPadded: boolean, structs: Map<number, Expression>): LogicalPlan {
  const canSplit = (e: Expression): boolean => buildsStruct(e) && !isVolatile(e) && (e.kind !== "Case" || !mayFail(e));
  if (plan.kind !== "Project" || !plan.items.some(({ expression }) => canSplit(expression))) return plan;
  const items = new Map<number, Named>();
  const add = (item: Named): Expression => {
    items.set(item.attribute.id, item);
    return item.attribute;
  };
  const split = (part: Expression): Expression => {
    if (part.kind === "Literal") return part;
    if (canSplit(part)) return mapArgs(part, split);
    return add(part.kind === "Attribute" ? passThrough(part) : named("field", part));
  };
  const marker = isPadded ? { ...add(named("matched", TRUE)), nullable: true } : undefined;
  for (const item of plan.items) {
    if (!canSplit(item.expression)) {
      add(item);
      continue;
    }
    const struct = split(item.expression);
    structs.set(item.attribute.id, marker ? ifElse(isNull(marker), literal(null, struct.type), struct) : struct);
  }
  return project(plan.child, [...items.values()]);
}
