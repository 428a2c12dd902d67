import { FiresteelError } from "../../core/errors.js";
import { and, conjuncts, isLiteral } from "../../plan/build-expression.js";
import { filter, join } from "../../plan/build-plan.js";
import type { Expression, Subquery } from "../../plan/expression.js";
import { ExpressionIds } from "../../plan/expression-ids.js";
import { hasSubquery, isConstant, isVolatile, mayFail, readsOnly } from "../../plan/expression-properties.js";
import { containing, mapArgs, memoized } from "../../plan/expression-tree.js";
import type { Filter, Join, LogicalPlan } from "../../plan/logical-plan.js";
import { memoizedOnPlans } from "../../plan/plan-properties.js";
import { childrenOf, expressionsOf, mapChildren, mapExpressions, outputIds } from "../../plan/plan-tree.js";
import { placed } from "../environment.js";
import { withinLimits } from "../limits.js";
import { isCorrelatedScalar, UNSUPPORTED_SUBQUERY } from "../subqueries/restrictions.js";
import { repeatable, shapedLike } from "./dependent-join.js";
import { SubqueryJoins } from "./subquery-joins.js";

/** The plan with each subquery in an expression turned into joins below the step that uses it. */
export const removeSubqueries: (plan: LogicalPlan) => LogicalPlan = memoizedOnPlans((written) => {
  const plan = mapChildren(written, removeSubqueries);
  if (!expressionsOf(plan).some(hasSubquery)) return plan;
  return withinLimits(shapedLike(plan, removeOwn(plan)));
});

const hasCorrelatedSubquery = containing((e) => e.kind === "Subquery" && e.references.length > 0);

function removeOwn(plan: LogicalPlan): LogicalPlan {
  if (plan.kind === "Filter") return removeFromFilter(plan);
  if (plan.kind === "Join") return removeFromJoin(plan);
  const joins = joinsOver(childrenOf(plan)[0], expressionsOf(plan));
  const replaced = mapExpressions(
    plan,
    replacer(plan, () => joins),
  );
  return mapChildren(replaced, () => joins.plan);
}

function joinsOver(input: LogicalPlan, expressions: readonly Expression[]): SubqueryJoins {
  return new SubqueryJoins(expressions.some(hasCorrelatedSubquery) ? repeatable(input) : input);
}

/** The other conjuncts come first. One that is just an EXISTS or an IN becomes a semi or an anti join. */
function removeFromFilter(plan: Filter): LogicalPlan {
  let { child } = plan;
  const all = conjuncts(plan.condition).filter((each) => {
    const canMove =
      child.kind === "Join" &&
      child.joinType === "inner" &&
      hasSubquery(each) &&
      !hasCorrelatedSubquery(each) &&
      !isVolatile(each) &&
      !mayFail(each);
    const filtered = canMove ? filterOneTable(child, each) : undefined;
    child = filtered ?? child;
    return filtered === undefined;
  });
  const joins = joinsOver(filter(child, and(all.filter((each) => !hasSubquery(each)))), all);
  const replace = replacer(plan, () => joins);
  for (const condition of all.filter(hasSubquery)) {
    const test = condition.kind === "Not" ? condition.args[0] : condition;
    if (test.kind === "Subquery" && test.form !== "scalar") joins.keep(mapArgs(test, replace), test !== condition);
    else {
      const replaced = replace(condition);
      joins.plan = filter(joins.plan, replaced);
    }
    withinLimits(joins.plan);
  }
  return joins.plan;
}

/** Tests a condition on the one input of some inner joins that it reads, so that fewer rows are joined. */
function filterOneTable(plan: LogicalPlan, condition: Expression): LogicalPlan | undefined {
  if (plan.kind !== "Join" || plan.joinType !== "inner") return removeSubqueries(filter(plan, condition));
  const side = [plan.left, plan.right].find((each) => readsOnly(condition, outputIds(each)));
  const filtered = side && filterOneTable(side, condition);
  return filtered && mapChildren(plan, (each) => (each === side ? filtered : each));
}

/** Each subquery is joined to the side whose columns it uses. */
function removeFromJoin(plan: Join): LogicalPlan {
  const sides = [plan.left, plan.right].map((side) => joinsOver(side, [plan.condition]));
  const sideOf = (subquery: Subquery): SubqueryJoins => {
    const side = sides.find((joins) => readsOnly(subquery, outputIds(joins.plan)));
    if (side !== undefined) return side;
    const detail = "A subquery in ON cannot use columns of both sides of the join. Move it to WHERE.";
    throw refused(subquery, "UNSUPPORTED_CORRELATED_EXPRESSION_IN_JOIN_CONDITION", detail);
  };
  const condition = replacer(plan, sideOf)(plan.condition);
  return join(sides[0].plan, sides[1].plan, plan.joinType, condition, plan.hint);
}

/**
 * A function that replaces the subqueries in an expression of `plan`. As in Spark, IN and NOT IN are false where the
 * SQL standard has NULL, unless they are in a join's condition or test a constant NULL.
 */
function replacer(plan: LogicalPlan, joinsFor: (subquery: Subquery) => SubqueryJoins): (e: Expression) => Expression {
  const ids = new ExpressionIds();
  const known = new Map<string, Expression>();
  const joined = (subquery: Subquery, isNegated: boolean): Expression => {
    const joins = joinsFor(subquery);
    withinLimits(joins.plan);
    if (subquery.form === "scalar") return joins.scalar(subquery);
    if (subquery.form === "in" && (plan.kind === "Join" || testsNull(subquery))) return joins.truthOf(subquery);
    return joins.matches(subquery, isNegated ? "possible" : "certain");
  };
  const [plain, negated] = [false, true].map((isNegated) =>
    memoized((e): Expression => {
      if (!hasSubquery(e)) return e;
      const [same, opposite] = isNegated ? [negated, plain] : [plain, negated];
      if (e.kind === "And" || e.kind === "Or" || comparesWith(e, true)) return mapArgs(e, same);
      if (e.kind === "Not" || comparesWith(e, false)) return mapArgs(e, opposite);
      if (e.args.some(({ kind }) => kind === "Lambda")) {
        const detail = "A call with a lambda cannot hold a subquery. Select its value as a column first.";
        throw new FiresteelError(`${UNSUPPORTED_SUBQUERY}.HIGHER_ORDER_FUNCTION`, detail);
      }
      if (e.kind !== "Subquery") return mapArgs(e, plain);
      checkPlace(e, plan);
      const key = `${ids.of(e)} ${isNegated && e.form === "in"}`;
      if (!known.has(key)) known.set(key, joined(mapArgs(e, plain), isNegated));
      return known.get(key) as Expression;
    }),
  );
  return plain;
}

function comparesWith(e: Expression, truth: boolean): boolean {
  return e.kind === "Compare" && e.operator === "=" && e.args.some((arg) => isLiteral(arg, truth));
}

function testsNull({ args, references }: Subquery): boolean {
  const [value, ...others] = args.slice(references.length);
  return others.length === 0 && value.nullable && isConstant(value);
}

function checkPlace(subquery: Subquery, { kind }: LogicalPlan): void {
  if (isCorrelatedScalar(subquery) && (kind === "Sort" || kind === "Join")) {
    const detail = `A subquery in ${kind === "Sort" ? "ORDER BY" : "ON"} cannot use outer columns to give a value. Select it as a column first.`;
    throw refused(subquery, "UNSUPPORTED_CORRELATED_SCALAR_SUBQUERY", detail);
  }
  if (subquery.form !== "scalar" && kind === "Sort") {
    const detail = "ORDER BY cannot hold an IN or EXISTS subquery. Select it as a column first.";
    throw refused(subquery, "UNSUPPORTED_IN_EXISTS_SUBQUERY", detail);
  }
}

function refused({ span }: Subquery, reason: string, detail: string): unknown {
  return placed(new FiresteelError(`${UNSUPPORTED_SUBQUERY}.${reason}`, detail), undefined, span);
}
