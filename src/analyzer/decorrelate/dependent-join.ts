import { and, conjuncts, ifElse, literal, passThrough } from "../../plan/build-expression.js";
import { cachedRelation, project } from "../../plan/build-plan.js";
import type { Expression } from "../../plan/expression.js";
import { isVolatile } from "../../plan/expression-properties.js";
import { substituting } from "../../plan/expression-tree.js";
import type { Aggregate, LogicalPlan } from "../../plan/logical-plan.js";
import { isVolatilePlan } from "../../plan/plan-properties.js";
import { expressionsOf } from "../../plan/plan-tree.js";
import { Domain } from "./domain.js";
import { liftConditions } from "./lift-conditions.js";
import { binding, type Dependent, isCorrelated, isOneRow } from "./outer-references.js";
import { joinTotals } from "./totals.js";

/** The outer rows, each with what is needed to compute the one row that a dependent plan may have for it. */
export interface OnlyRow {
  readonly plan: LogicalPlan;
  /** They are all true if there is such a row. */
  readonly conditions: readonly Expression[];
  /** One for each column of the dependent plan, to be computed only if there is a row. */
  readonly values: readonly Expression[];
}

/** Finds the rows of a dependent plan for the rows of `source`, or of any plan that has some of them. */
export class DependentJoin {
  readonly bind: (expression: Expression) => Expression;
  private readonly domain: Domain;

  constructor(source: LogicalPlan, dependent: Dependent) {
    this.bind = binding(dependent.values);
    this.domain = new Domain(source, dependent);
  }

  /** The right side and the condition of an ordinary join. */
  rowsOf(inner: LogicalPlan): { plan: LogicalPlan; conditions: Expression[] } {
    const { plan, conditions } = liftConditions(inner) ?? this.domain.rowsOf(inner);
    return { plan, conditions: conditions.map(this.bind) };
  }

  /** Each outer row with the columns of an aggregate that has no keys. */
  withTotals(outer: LogicalPlan, totals: Aggregate): LogicalPlan {
    return joinTotals(outer, totals, this.domain.groupsOf(totals), this.bind);
  }

  /** For a correlated plan that only computes from one row: that of no FROM, or of an aggregate with no keys. */
  onlyRow(outer: LogicalPlan, inner: LogicalPlan): OnlyRow | undefined {
    if (isOneRow(inner)) return { plan: outer, conditions: [], values: [] };
    if (inner.kind === "Aggregate" && inner.keys.length === 0) {
      return { plan: this.withTotals(outer, inner), conditions: [], values: inner.output };
    }
    const keepsRow = inner.kind === "Sort" || (inner.kind === "Limit" && inner.rows > 0 && inner.offset === 0);
    if (keepsRow) return this.onlyRow(outer, inner.child);
    if ((inner.kind !== "Project" && inner.kind !== "Filter") || expressionsOf(inner).some(isVolatile))
      return undefined;
    const below = this.onlyRow(outer, inner.child);
    if (below === undefined) return undefined;
    const inline = substituting(new Map(inner.child.output.map(({ id }, i) => [id, below.values[i]])));
    const own = expressionsOf(inner).map((expression) => inline(this.bind(expression)));
    return inner.kind === "Project"
      ? { ...below, values: own }
      : { ...below, conditions: [...below.conditions, ...conjuncts(own[0])] };
  }
}

/** `value` where the conditions hold, and otherwise NULL. */
export function where(conditions: readonly Expression[], value: Expression): Expression {
  return conditions.length === 0 ? value : ifElse(and(conditions), value, literal(null, value.type));
}

/** The same rows, in a form that can be read twice: once for the domain, and once to be joined. */
export function repeatable(outer: LogicalPlan): LogicalPlan {
  if (!isVolatilePlan(outer) || isCorrelated(outer)) return outer;
  const stored = cachedRelation({ plan: outer });
  return project(
    stored,
    outer.output.map((attribute, i) => ({ attribute, expression: stored.output[i] })),
  );
}

/** `plan` with just the columns of `model`. */
export function shapedLike(model: LogicalPlan, plan: LogicalPlan): LogicalPlan {
  return plan.output.length === model.output.length && plan.output.every(({ id }, i) => id === model.output[i].id)
    ? plan
    : project(plan, model.output.map(passThrough));
}
