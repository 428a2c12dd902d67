import { internalError } from "../core/errors.js";
import { isPassThrough, named, passThrough } from "../plan/build-expression.js";
import { aggregate, filter, project } from "../plan/build-plan.js";
import type { AggregateCall, Expression } from "../plan/expression.js";
import { ExpressionIds } from "../plan/expression-ids.js";
import { hasAggregate, readsOnly, referencesOfAll } from "../plan/expression-properties.js";
import { containing, replacing, substituting } from "../plan/expression-tree.js";
import type { Aggregate, LogicalPlan } from "../plan/logical-plan.js";
import { mapChildren, outputIds } from "../plan/plan-tree.js";
import { ungrouped } from "./aggregates.js";
import { nestedAggregate } from "./calls.js";

interface Reached {
  readonly plan: LogicalPlan;
  readonly expressions: readonly Expression[];
}

/**
 * Widens `plan` until it can compute `expressions`, which may read columns that its projections left out, and call
 * aggregate functions over the input of its nearest aggregate.
 */
export function reach(plan: LogicalPlan, expressions: readonly Expression[]): Reached {
  const missing = referencesOfAll(expressions);
  const aggregates = expressions.some(hasAggregate);
  const steps: LogicalPlan[] = [];
  let node = plan;
  for (;;) {
    for (const { id } of node.output) missing.delete(id);
    if (missing.size === 0 && !aggregates) return carryUp({ plan: node, expressions }, steps);
    if (node.kind === "Aggregate") return carryUp(regroup(node, steps.reduce(beforeRenaming, expressions)), steps);
    if (!("child" in node)) throw internalError(`A column cannot be reached through a ${node.kind}.`);
    steps.push(node);
    node = node.child;
  }
}

export function filterReaching(input: LogicalPlan, condition: Expression): LogicalPlan {
  const { plan, expressions } = reach(input, [condition]);
  return filter(plan, expressions[0]);
}

/** Looks through aliases of plain columns, so that an expression over them can be seen to be a grouping key. */
function beforeRenaming(expressions: readonly Expression[], step: LogicalPlan): readonly Expression[] {
  if (step.kind !== "Project") return expressions;
  const renames = step.items.filter((item) => item.expression.kind === "Attribute" && !isPassThrough(item));
  return expressions.map(substituting(new Map(renames.map((item) => [item.attribute.id, item.expression]))));
}

/** States `expressions` in terms of the keys and calls of `node`, adding the calls that it lacks. */
function regroup(node: Aggregate, expressions: readonly Expression[]): Reached {
  const ids = new ExpressionIds();
  const input = outputIds(node.child);
  const calls = [...node.aggregates];
  const known = new Map([...node.keys, ...calls].map((item) => [ids.of(item.expression), item.attribute]));
  const overInput = substituting(new Map(node.keys.map((key) => [key.attribute.id, key.expression])));
  const overOutput = replacing((expression) => {
    if (expression.kind === "Literal") return undefined;
    const id = ids.of(expression);
    if (expression.kind === "AggregateCall" && !known.has(id)) {
      if (!readsOnly(expression, input)) throw nestedAggregate();
      const call = named<AggregateCall>(expression.name, expression);
      calls.push(call);
      known.set(id, call.attribute);
    }
    if (expression.kind === "Attribute" && input.has(expression.id) && !known.has(id))
      throw ungrouped(
        expression,
        expressions.some(readsInSubquery(expression.id))
          ? "MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_MISSING_FROM_INPUT"
          : "UNRESOLVED_COLUMN.WITH_SUGGESTION",
      );
    return known.get(id);
  });
  const regrouped = expressions.map((expression) => overOutput(overInput(expression)));
  return { plan: aggregate(node.child, node.keys, calls), expressions: regrouped };
}

function readsInSubquery(id: number): (expression: Expression) => boolean {
  return containing((e) => e.kind === "Subquery" && referencesOfAll(e.args.slice(0, e.references.length)).has(id));
}

/** Rebuilds `steps` over `bottom`, passing on the columns that its expressions read. */
function carryUp({ plan: bottom, expressions }: Reached, steps: readonly LogicalPlan[]): Reached {
  const needed = referencesOfAll(expressions);
  const plan = steps.reduceRight((child, step) => {
    if (step.kind !== "Project") return mapChildren(step, () => child);
    const present = outputIds(step);
    const added = child.output.filter(({ id }) => needed.has(id) && !present.has(id));
    return project(child, [...step.items, ...added.map(passThrough)]);
  }, bottom);
  return { plan, expressions };
}
