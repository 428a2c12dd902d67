import type { Expression, OuterReference } from "../../plan/expression.js";
import { memoized, replacing } from "../../plan/expression-tree.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import { memoizedOnPlans } from "../../plan/plan-properties.js";
import { childrenOf, expressionsOf } from "../../plan/plan-tree.js";

/** A plan that gives other rows for each row of an outer plan. */
export interface Dependent {
  readonly plan: LogicalPlan;
  /** What each outer reference stands for, by its id. */
  readonly values: ReadonlyMap<number, Expression>;
}

/** A plan with no outer reference. For an outer row, a dependent plan's rows are those that meet `conditions`. */
export interface Independent {
  readonly plan: LogicalPlan;
  readonly conditions: readonly Expression[];
}

type References = ReadonlyMap<number, OuterReference>;

const NONE: References = new Map();

function merged(parts: readonly References[]): References {
  const filled = parts.filter((part) => part.size > 0);
  return filled.length > 1 ? new Map(filled.flatMap((part) => [...part])) : (filled[0] ?? NONE);
}

const referencesIn: (expression: Expression) => References = memoized((e) =>
  e.kind === "OuterReference" ? new Map([[e.id, e]]) : merged(e.args.map(referencesIn)),
);

export const outerReferencesOf: (plan: LogicalPlan) => References = memoizedOnPlans((plan) =>
  merged([...expressionsOf(plan).map(referencesIn), ...childrenOf(plan).map(outerReferencesOf)]),
);

export function isCorrelated(plan: LogicalPlan): boolean {
  return outerReferencesOf(plan).size > 0;
}

/** A function that replaces outer references, by id. */
export function binding(values: ReadonlyMap<number, Expression>): (expression: Expression) => Expression {
  return replacing((e) => (e.kind === "OuterReference" ? values.get(e.id) : undefined));
}

/** What a SELECT with no FROM reads. */
export function isOneRow(plan: LogicalPlan): boolean {
  return (
    plan.kind === "LocalRelation" &&
    plan.output.length === 0 &&
    plan.batches[0]?.length === 1 &&
    plan.batches.length === 1
  );
}

export function hasAtMostOneRow(plan: LogicalPlan): boolean {
  if (plan.kind === "LocalRelation") return plan.batches.reduce((rows, batch) => rows + batch.length, 0) <= 1;
  if ((plan.kind === "Aggregate" && plan.keys.length === 0) || (plan.kind === "Limit" && plan.rows <= 1)) return true;
  return "child" in plan && plan.kind !== "Generate" && hasAtMostOneRow(plan.child);
}
