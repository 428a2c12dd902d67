import { FiresteelError } from "../../core/errors.js";
import type { Expression } from "../../plan/expression.js";
import { hasOuterReference } from "../../plan/expression-properties.js";
import { containing } from "../../plan/expression-tree.js";
import type { JoinType, LogicalPlan } from "../../plan/logical-plan.js";
import { isVolatilePlan } from "../../plan/plan-properties.js";
import { childrenOf, expressionsOf } from "../../plan/plan-tree.js";
import { hasAtMostOneRow, isCorrelated } from "../decorrelate/outer-references.js";
import type { Resolved } from "../resolved.js";

// These are Spark's limits on subqueries. Decorrelation itself does not need them.

export const UNSUPPORTED_SUBQUERY = "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY";

const GROUPING = "GROUP BY or a select list that aggregates";

function misplacedReference(clause: string): FiresteelError {
  return new FiresteelError(
    `${UNSUPPORTED_SUBQUERY}.CORRELATED_REFERENCE`,
    `A subquery cannot use a column of the query around it in ${clause}. Select the column in an inner query first.`,
  );
}

/** The clauses of a subquery that can use outer columns are WHERE, HAVING, ON and a plain select list. */
export function checkCorrelation(plan: LogicalPlan): void {
  if (!isCorrelated(plan)) return;
  const own = expressionsOf(plan);
  if (plan.kind === "Aggregate" && own.some(hasOuterReference)) throw misplacedReference(GROUPING);
  if (plan.kind === "Sort" && own.some(hasOuterReference)) throw misplacedReference("ORDER BY");
  if (plan.kind === "Window" && own.some(({ kind }) => kind === "OuterReference")) {
    throw misplacedReference("a window function");
  }
  if (plan.kind === "Generate" && plan.child.output.length > 0 && own.some(hasOuterReference)) {
    throw misplacedReference("a generator over a table's rows");
  }
  childrenOf(plan).forEach(checkCorrelation);
}

/** Only a side whose rows the join gives unpadded can use outer columns. */
export function checkCorrelatedSides(joinType: JoinType, left: LogicalPlan, right: LogicalPlan): void {
  const closed = { inner: [], left: [right], semi: [right], anti: [right], right: [left], full: [left, right] };
  if (!closed[joinType].some(isCorrelated)) return;
  throw new FiresteelError(
    `${UNSUPPORTED_SUBQUERY}.ACCESSING_OUTER_QUERY_COLUMN_IS_NOT_ALLOWED`,
    `That side of a ${joinType} join cannot use a column of the query around the subquery. Move the test into ON.`,
  );
}

export function checkLateralDeterminism(left: LogicalPlan, right: LogicalPlan): void {
  if (!isVolatilePlan(right) || hasAtMostOneRow(left)) return;
  throw new FiresteelError(
    `${UNSUPPORTED_SUBQUERY}.NON_DETERMINISTIC_LATERAL_SUBQUERIES`,
    "A LATERAL subquery cannot be random. Compute the value as a column of the left side.",
  );
}

export function isCorrelatedScalar(e: Expression): boolean {
  return e.kind === "Subquery" && e.form === "scalar" && e.references.length > 0;
}

const hasCorrelatedScalar = containing(isCorrelatedScalar);

/** In a query that groups, a correlated scalar subquery is an aggregate's argument, or both a key and an item. */
export function checkGroupedSubqueries(
  keys: readonly Expression[],
  items: readonly Resolved[],
  results: readonly Expression[],
): void {
  if (results.some(hasOuterReference)) throw misplacedReference(GROUPING);
  if (results.some(hasCorrelatedScalar)) {
    throw new FiresteelError(
      "SCALAR_SUBQUERY_IS_IN_GROUP_BY_OR_AGGREGATE_FUNCTION",
      "A subquery that uses outer columns is neither grouped nor aggregated. Add it to GROUP BY, or use any_value().",
    );
  }
  if (keys.some(hasCorrelatedScalar) && !items.some(({ expression }) => hasCorrelatedScalar(expression))) {
    throw new FiresteelError(
      `${UNSUPPORTED_SUBQUERY}.MUST_AGGREGATE_CORRELATED_SCALAR_SUBQUERY`,
      "A subquery in GROUP BY that uses outer columns must be in the select list too.",
    );
  }
}
