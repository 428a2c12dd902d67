import { BOOLEAN } from "../../core/data-types.js";
import {
  and,
  caseWhen,
  coalesce,
  compare,
  FALSE,
  isNotNull,
  isNull,
  literal,
  not,
  or,
  TRUE,
} from "../../plan/build-expression.js";
import { filter, join, limit } from "../../plan/build-plan.js";
import type { Expression, Subquery } from "../../plan/expression.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import { isVolatilePlan, sizeOf } from "../../plan/plan-properties.js";
import { DependentJoin, type OnlyRow, shapedLike, where } from "./dependent-join.js";
import { MAX_REPEATED_SIZE } from "./domain.js";
import { joinOneMatch } from "./one-match.js";
import { isCorrelated } from "./outer-references.js";

/** Whether IN asks for a row that is equal, or for one that is not known to differ, as NOT IN does. */
export type Certainty = "certain" | "possible";

/** The rows of an operator's input, with more columns or fewer rows for each subquery that is joined to them. */
export class SubqueryJoins {
  plan: LogicalPlan;

  constructor(private readonly source: LogicalPlan) {
    this.plan = source;
  }

  scalar(subquery: Subquery): Expression {
    const { only, dependent } = this.start(subquery, subquery.plan);
    if (only !== undefined) return where(only.conditions, only.values[0]);
    const { plan, conditions } = dependent.rowsOf(subquery.plan);
    const rows = conditions.length === 0 ? limit(plan, 2) : plan;
    const joined = joinOneMatch(this.plan, rows, "single", and(conditions), subquery.plan.output);
    this.plan = joined.plan;
    return joined.values[0];
  }

  /** Whether an EXISTS or IN subquery has a matching row. It is never NULL. */
  matches(subquery: Subquery, certainty: Certainty): Expression {
    const found = this.search(subquery, certainty);
    if ("test" in found) return found.test;
    const marks = found.conditions.map((condition) => {
      const joined = joinOneMatch(this.plan, found.plan, "first", condition, []);
      this.plan = joined.plan;
      return isNotNull(joined.marker);
    });
    return or(marks);
  }

  /** IN by three-valued logic. */
  truthOf(subquery: Subquery): Expression {
    const [certain, possible] = [this.matches(subquery, "certain"), this.matches(subquery, "possible")];
    return caseWhen(
      [
        [certain, TRUE],
        [possible, literal(null, BOOLEAN)],
      ],
      FALSE,
    );
  }

  /** Keeps the rows for which an EXISTS or IN subquery, or its negation, is true. */
  keep(subquery: Subquery, isNegated: boolean): void {
    const before = this.plan;
    const found = this.search(subquery, isNegated ? "possible" : "certain");
    if ("test" in found) {
      this.plan = shapedLike(before, filter(this.plan, isNegated ? not(found.test) : found.test));
      return;
    }
    for (const condition of found.conditions) {
      this.plan = join(this.plan, found.plan, isNegated ? "anti" : "semi", condition);
    }
  }

  private start({ references, args }: Subquery, plan: LogicalPlan): { dependent: DependentJoin; only?: OnlyRow } {
    const values = new Map(references.map(({ id }, i) => [id, args[i]]));
    const dependent = new DependentJoin(this.source, { plan, values });
    const only = isCorrelated(plan) ? dependent.onlyRow(this.plan, plan) : undefined;
    this.plan = only?.plan ?? this.plan;
    return { dependent, only };
  }

  /** A test of the current row, or rows to join and conditions of which any one makes a match. */
  private search(
    subquery: Subquery,
    certainty: Certainty,
  ): { test: Expression } | { plan: LogicalPlan; conditions: Expression[] } {
    const inner = subquery.form === "exists" ? emptyExactlyWhen(subquery.plan) : subquery.plan;
    const values = subquery.args.slice(subquery.references.length);
    const { only, dependent } = this.start(subquery, inner);
    const equalities = (columns: readonly Expression[]): Expression[] =>
      values.map((value, i) => compare("=", value, columns[i]));
    const unlessUnequal = (equal: Expression): Expression => (equal.nullable ? coalesce([equal, TRUE]) : equal);
    if (only !== undefined) {
      const tests = equalities(only.values).map((equal) => (certainty === "possible" ? unlessUnequal(equal) : equal));
      return { test: coalesce([where(only.conditions, and(tests)), FALSE]) };
    }
    const { plan, conditions } = dependent.rowsOf(inner);
    const equal = equalities(inner.output);
    if (equal.length + conditions.length === 0) return { plan: limit(plan, 1), conditions: [TRUE] };
    const matching = (...tests: Expression[]): Expression => and([...conditions, ...tests]);
    if (certainty === "certain") return { plan, conditions: [matching(...equal)] };
    const possible = equal.map(unlessUnequal);
    if (isVolatilePlan(plan) || sizeOf(plan) > MAX_REPEATED_SIZE) return { plan, conditions: [matching(...possible)] };
    // The equal rows are found by hash, and only the rows with a NULL are compared with all of the other side.
    const withNulls = [values, inner.output.slice(0, values.length)]
      .map((side) => side.filter(({ nullable }) => nullable).map(isNull))
      .filter((tests) => tests.length > 0)
      .map((tests) => matching(or(tests), ...(values.length > 1 ? possible : [])));
    return { plan, conditions: [matching(...equal), ...withNulls] };
  }
}

/** The plan without the steps at its top that cannot change whether it has a row. */
function emptyExactlyWhen(plan: LogicalPlan): LogicalPlan {
  const isNeedless =
    plan.kind === "Project" ||
    plan.kind === "Sort" ||
    (plan.kind === "Aggregate" && plan.keys.length > 0) ||
    (plan.kind === "Limit" && plan.rows > 0 && plan.offset === 0);
  return isNeedless ? emptyExactlyWhen(plan.child) : plan;
}
