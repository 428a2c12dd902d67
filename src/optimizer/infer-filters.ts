import { and, compare, conjuncts, isIn, or } from "../plan/build-expression.js";
import { filter, join, keepsUnmatched, needsUnmatched } from "../plan/build-plan.js";
import type { Attribute, Expression } from "../plan/expression.js";
import { ExpressionIds } from "../plan/expression-ids.js";
import { isVolatile, mayFail, readsOnly, unchecked } from "../plan/expression-properties.js";
import { equalColumns, OTHER_SIDE, partnersOf, sideWith } from "../plan/join-keys.js";
import type { Join, LogicalPlan } from "../plan/logical-plan.js";
import { memoizedOnPlans, sourceColumn } from "../plan/plan-properties.js";
import { outputIds, transformDown } from "../plan/plan-tree.js";
import type { Rule } from "../plan/rule.js";
import { pushOneStep } from "./push-down-filters.js";

/**
 * Filters each side of a join by what a match implies of it. If `a.k = b.k` and `a.k > 5`, then `b.k > 5`. If
 * `(a.x AND b.x) OR (a.y AND b.y)`, then `a.x OR a.y`. The tests that are added cannot fail.
 */
export const inferFilters: Rule = {
  name: "InferFilters",
  apply: (root) =>
    transformDown(root, (plan) => {
      const pushed = pushOneStep(plan);
      return pushed.kind === "Join" ? withImplied(pushed) : pushed;
    }),
};

function withImplied(plan: Join): LogicalPlan {
  const pairs = equalColumns(plan);
  const alternatives = conjuncts(plan.condition).filter(({ kind }) => kind === "Or");
  const [left, right] = (["left", "right"] as const).map((side) => {
    if (needsUnmatched(plan.joinType, side)) return plan[side];
    const other = OTHER_SIDE[side];
    const fromKeys = pairs.flatMap((pair) => {
      const known = testsOn(plan[side], pair[side]);
      const tests = restated(testsOn(plan[other], pair[other]), pair[other].id, pair[side]);
      return distinct([...known, ...tests]).slice(known.length);
    });
    const fromAlternatives = alternatives.flatMap((either) => partFor(either, outputIds(plan[side])) ?? []);
    return filter(plan[side], and([...fromKeys, ...fromAlternatives]));
  });
  return left === plan.left && right === plan.right
    ? plan
    : join(left, right, plan.joinType, plan.condition, plan.hint);
}

/** A test of just these columns that holds wherever `condition` does. */
function partFor(condition: Expression, ids: ReadonlySet<number>): Expression | undefined {
  if (readsOnly(condition, ids) && !mayFail(condition) && !isVolatile(condition)) return condition;
  if (condition.kind !== "And" && condition.kind !== "Or") return undefined;
  const parts = condition.args.flatMap((arg) => partFor(arg, ids) ?? []);
  if (condition.kind === "And") return parts.length > 0 ? and(parts) : undefined;
  return parts.length === condition.args.length ? or(parts) : undefined;
}

function distinct(tests: readonly Expression[]): Expression[] {
  if (tests.length < 2) return [...tests];
  const ids = new ExpressionIds();
  return [...new Map(tests.map((test) => [ids.of(test), test])).values()];
}

/** Those of the tests that compare one column with constants, as tests of another. They treat equal values alike. */
function restated(tests: readonly Expression[], id: number, column: Attribute): Expression[] {
  return tests.flatMap((test) => {
    if (test.kind === "And" || test.kind === "Or") {
      const parts = restated(test.args, id, column);
      return parts.length < test.args.length ? [] : (test.kind === "And" ? and : or)(parts);
    }
    const subject = test.kind === "In" || test.kind === "Compare" ? unchecked(test.args[0]) : undefined;
    if (subject?.kind !== "Attribute" || subject.id !== id) return [];
    if (test.kind === "In") return isIn(column, test.values);
    const isUseful = test.kind === "Compare" && test.operator !== "!=" && test.operator !== "<=>";
    return isUseful && test.args[1].kind === "Literal" ? compare(test.operator, column, test.args[1]) : [];
  });
}

const knownTests = memoizedOnPlans(() => new Map<number, Expression[]>());

/** Comparisons with constants that every value of the column passes. */
function testsOn(plan: LogicalPlan, column: Attribute): Expression[] {
  const known = knownTests(plan);
  if (!known.has(column.id)) known.set(column.id, distinct(findTests(plan, column)));
  return known.get(column.id) as Expression[];
}

function findTests(plan: LogicalPlan, column: Attribute): Expression[] {
  const from = (input: LogicalPlan, source: Attribute | undefined): Expression[] =>
    source ? restated(testsOn(input, source), source.id, column) : [];
  if (plan.kind !== "Join") {
    const below = "child" in plan ? from(plan.child, sourceColumn(plan, column)) : [];
    return plan.kind === "Filter" ? [...below, ...restated(conjuncts(plan.condition), column.id, column)] : below;
  }
  const side = sideWith(plan, column.id);
  if (keepsUnmatched(plan.joinType, OTHER_SIDE[side])) return [];
  return [
    ...testsOn(plan[side], column),
    ...partnersOf(plan, column).flatMap((partner) => from(plan[OTHER_SIDE[side]], partner)),
  ];
}
