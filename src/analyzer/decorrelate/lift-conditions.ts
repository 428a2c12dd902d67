import { and, compare, named } from "../../plan/build-expression.js";
import { aggregate, filter, join } from "../../plan/build-plan.js";
import { factoredConjuncts } from "../../plan/common-conjuncts.js";
import type { Expression, Named } from "../../plan/expression.js";
import { hasOuterReference, isVolatile, referencesOf, referencesOfAll } from "../../plan/expression-properties.js";
import type { Aggregate, Join, LogicalPlan } from "../../plan/logical-plan.js";
import { expressionsOf, mapChildren } from "../../plan/plan-tree.js";
import { type Independent, isCorrelated } from "./outer-references.js";
import { partitioned, passingOn } from "./per-group.js";

/**
 * Moves the tests of outer columns to the top of a plan, where they can be a join's condition. Gives nothing if one
 * cannot get there, or if outer columns have another use.
 */
export function liftConditions(plan: LogicalPlan): Independent | undefined {
  if (!isCorrelated(plan)) return { plan, conditions: [] };
  if (plan.kind === "Join") return liftFromJoin(plan);
  if (!("child" in plan)) return undefined;
  if (plan.kind === "Aggregate") return plan.keys.length > 0 ? liftFromGroups(plan) : undefined;
  if (plan.kind !== "Filter" && expressionsOf(plan).some(hasOuterReference)) return undefined;
  const below = liftConditions(plan.child);
  if (below === undefined) return undefined;
  const { conditions } = below;
  switch (plan.kind) {
    case "Filter": {
      const { local, correlated } = split(plan.condition);
      return { plan: filter(below.plan, local), conditions: [...conditions, ...correlated] };
    }
    case "Project": {
      const needed = referencesOfAll(conditions);
      const columns = below.plan.output.filter(({ id }) => needed.has(id));
      return { plan: passingOn(plan, below.plan, columns), conditions };
    }
    case "Sort":
    case "Generate":
      return { plan: mapChildren(plan, () => below.plan), conditions };
    case "MapBatches":
      return undefined;
    default: {
      const keys = keyed(conditions, (key) => key)?.keys;
      return keys && { plan: partitioned(plan, below.plan, keys), conditions };
    }
  }
}

/** An equality passes an aggregate if its inner side becomes a key. With no input, the result has no group. */
export function liftFromGroups(plan: Aggregate): Independent | undefined {
  const below = expressionsOf(plan).some(hasOuterReference) ? undefined : liftConditions(plan.child);
  if (below === undefined) return undefined;
  const keys: Named[] = [...plan.keys];
  const conditions = keyed(below.conditions, (key) => {
    keys.push(named(key.kind === "Attribute" ? key.name : "key", key));
    return keys[keys.length - 1].attribute;
  })?.conditions;
  return conditions && { plan: aggregate(below.plan, keys, plan.aggregates), conditions };
}

/**
 * If the conditions pick all the rows with one value of some keys: those keys, and the same conditions on what
 * `restate` gives for them.
 */
function keyed(
  conditions: readonly Expression[],
  restate: (key: Expression) => Expression,
): { keys: Expression[]; conditions: Expression[] } | undefined {
  const isOuter = (side: Expression): boolean => referencesOf(side).size === 0;
  const result = { keys: [] as Expression[], conditions: [] as Expression[] };
  for (const condition of conditions) {
    if (isVolatile(condition)) return undefined;
    if (isOuter(condition)) {
      result.conditions.push(condition);
      continue;
    }
    if (condition.kind !== "Compare" || (condition.operator !== "=" && condition.operator !== "<=>")) return undefined;
    const [outer, inner] = isOuter(condition.args[0]) ? condition.args : condition.args.toReversed();
    if (!isOuter(outer) || hasOuterReference(inner)) return undefined;
    result.keys.push(inner);
    result.conditions.push(compare(condition.operator, outer, restate(inner)));
  }
  return result;
}

/** A test can leave a side that the join neither pads nor merely consults. */
function liftFromJoin(plan: Join): Independent | undefined {
  const { joinType } = plan;
  const { local, correlated } = split(plan.condition);
  if (joinType !== "inner") {
    const closed = joinType === "right" ? plan.left : plan.right;
    if (joinType === "full" || correlated.length > 0 || isCorrelated(closed)) return undefined;
  }
  const [left, right] = [plan.left, plan.right].map(liftConditions);
  if (left === undefined || right === undefined) return undefined;
  return {
    plan: join(left.plan, right.plan, joinType, local),
    conditions: [...left.conditions, ...right.conditions, ...correlated],
  };
}

function split(condition: Expression): { local: Expression; correlated: Expression[] } {
  const all = factoredConjuncts(condition);
  return { local: and(all.filter((each) => !hasOuterReference(each))), correlated: all.filter(hasOuterReference) };
}
