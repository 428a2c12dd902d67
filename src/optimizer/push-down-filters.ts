import { containsKind } from "../core/data-types.js";
import { and, conjuncts } from "../plan/build-expression.js";
import { filter, join, needsUnmatched } from "../plan/build-plan.js";
import type { Expression } from "../plan/expression.js";
import {
  hasOpaqueCall,
  isRandom,
  isVolatile,
  mayFail,
  mayFailStrictly,
  readsOnly,
  referencesOfAll,
} from "../plan/expression-properties.js";
import { substituting } from "../plan/expression-tree.js";
import type { Aggregate, Filter, Join, LogicalPlan, Window } from "../plan/logical-plan.js";
import { expressionsOf, mapChildren, outputIds, transformDown } from "../plan/plan-tree.js";
import type { Rule } from "../plan/rule.js";
import { partitionKeysOf } from "../plan/windows.js";
import { inliner } from "./inlining.js";

/**
 * Tests each conjunct as early as it can be. One that may fail never overtakes another, which may be its guard, and
 * a lambda's never goes below a join, where it would see rows that have no match.
 */
export const pushDownFilters: Rule = {
  name: "PushDownFilters",
  apply: (root) => transformDown(root, pushOneStep),
};

/** Moves the conjuncts of a filter or a join to the step below. */
export function pushOneStep(plan: LogicalPlan): LogicalPlan {
  const pushed = plan.kind === "Filter" ? pushFilter(plan) : plan;
  return pushed.kind === "Join" ? pushJoinCondition(pushed) : pushed;
}

interface Split {
  readonly moved: Expression[];
  readonly kept: Expression[];
}

/** Moves the conjuncts for which `restate` gives something, as far as their order allows. */
function split(
  conditions: readonly Expression[],
  restate: (condition: Expression) => Expression | undefined,
  needsItsGuards: (condition: Expression) => boolean = mayFail,
): Split {
  const result: Split = { moved: [], kept: [] };
  let isBlocked = false;
  for (const condition of conditions) {
    isBlocked ||= isRandom(condition);
    const stays = isBlocked || isVolatile(condition) || (result.kept.length > 0 && needsItsGuards(condition));
    const restated = stays ? undefined : restate(condition);
    if (restated === undefined) result.kept.push(condition);
    else result.moved.push(restated);
  }
  return result;
}

function pushFilter(plan: Filter): LogicalPlan {
  const { child } = plan;
  const conditions = conjuncts(plan.condition);
  const below = ({ moved, kept }: Split): LogicalPlan =>
    moved.length === 0
      ? plan
      : filter(
          mapChildren(child, (input) => filter(input, and(moved))),
          and(kept),
        );
  switch (child.kind) {
    case "Filter":
      return pushFilter({ ...child, condition: and([child.condition, plan.condition]) });
    case "Project":
      return expressionsOf(child).some(isRandom) ? plan : below(split(conditions, inliner(child.items)));
    case "Sort":
      return expressionsOf(child).some(isRandom) ? plan : below(split(conditions, (condition) => condition));
    case "Generate":
      // A row with no elements never reaches the filter, so a test that may fail stays.
      return isRandom(child.array) ? plan : below(split(conditions, safeOver(child.child)));
    case "Window":
      return below(split(conditions, overPartitionKeys(child)));
    case "Aggregate":
      return below(split(conditions, overKeys(child)));
    case "Join":
      return pushIntoJoin(plan, child);
    case "Union": {
      const { moved, kept } = split(conditions, (condition) => condition);
      if (moved.length === 0) return plan;
      const pushed = mapChildren(child, (input) => {
        const rename = substituting(new Map(child.output.map(({ id }, i) => [id, input.output[i]])));
        return filter(input, rename(and(moved)));
      });
      return filter(pushed, and(kept));
    }
    default: {
      if (!hasOpaqueCall(plan.condition)) return plan;
      const { moved, kept } = split(conditions, (condition) => condition);
      const isInOrder = moved.every((condition, i) => condition === conditions[i]);
      return isInOrder ? plan : filter(child, and([...moved, ...kept]));
    }
  }
}

function safeOver(input: LogicalPlan): (condition: Expression) => Expression | undefined {
  const ids = outputIds(input);
  return (condition) => (readsOnly(condition, ids) && !mayFail(condition) ? condition : undefined);
}

const hasNoFloats = ({ type }: Expression): boolean => !containsKind(type, "double") && !containsKind(type, "float");

/** A test of a window's partition keys drops whole partitions, which no other row sees. */
function overPartitionKeys(plan: Window): (condition: Expression) => Expression | undefined {
  const ids = referencesOfAll(partitionKeysOf(plan).filter((key) => key.kind === "Attribute" && hasNoFloats(key)));
  const isClosed = expressionsOf(plan).some(isRandom);
  return (condition) => (!isClosed && readsOnly(condition, ids) ? condition : undefined);
}

/** A test of a group's key can be made on its rows. A float key is left out, as its rows may hold -0 for 0. */
function overKeys(plan: Aggregate): (condition: Expression) => Expression | undefined {
  const keys = plan.keys.filter(({ attribute }) => hasNoFloats(attribute));
  const ids = new Set(keys.map(({ attribute }) => attribute.id));
  const inline = inliner(keys);
  const isClosed = keys.length === 0 || expressionsOf(plan).some(isRandom);
  return (condition) => (!isClosed && readsOnly(condition, ids) ? inline(condition) : undefined);
}

function pushIntoJoin(plan: Filter, { left, right, joinType, condition, hint }: Join): LogicalPlan {
  const conditions = conjuncts(plan.condition);
  if (joinType === "inner") {
    const { moved, kept } = split(conditions, (each) => each);
    if (moved.length === 0 || isRandom(condition)) return plan;
    return filter(join(left, right, joinType, and([condition, ...moved]), hint), and(kept));
  }
  if (joinType === "full") return plan;
  const side = joinType === "right" ? right : left;
  const { moved, kept } = splitForSide(conditions, side);
  if (moved.length === 0) return plan;
  const filtered = filter(side, and(moved));
  return filter(
    join(side === left ? filtered : left, side === left ? right : filtered, joinType, condition, hint),
    and(kept),
  );
}

function splitForSide(conditions: readonly Expression[], side: LogicalPlan): Split {
  const ids = outputIds(side);
  // An opaque test that stays may be the guard of anything after it.
  const needsItsGuards = conditions.some(hasOpaqueCall) ? mayFail : mayFailStrictly;
  return split(
    conditions,
    (each) => (readsOnly(each, ids) && !mayFailStrictly(each) ? each : undefined),
    needsItsGuards,
  );
}

/** A part of the condition that reads one side can filter that side, unless the join keeps its unmatched rows. */
function pushJoinCondition(plan: Join): LogicalPlan {
  const { left, right, joinType } = plan;
  const all = conjuncts(plan.condition);
  const toLeft = needsUnmatched(joinType, "left") ? { moved: [], kept: all } : splitForSide(all, left);
  const toRight = needsUnmatched(joinType, "right")
    ? { moved: [], kept: toLeft.kept }
    : splitForSide(toLeft.kept, right);
  if (toRight.kept.length === all.length) return plan;
  return join(
    filter(left, and(toLeft.moved)),
    filter(right, and(toRight.moved)),
    joinType,
    and(toRight.kept),
    plan.hint,
  );
}
