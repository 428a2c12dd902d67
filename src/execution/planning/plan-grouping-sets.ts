import { containsKind } from "../../core/data-types.js";
import type { Settings } from "../../core/settings.js";
import { library } from "../../functions/registry.js";
import { named } from "../../plan/build-expression.js";
import { aggregate, generate, noRows } from "../../plan/build-plan.js";
import type { AggregateCall, Named } from "../../plan/expression.js";
import { isVolatile, readsOnly, referencesOf } from "../../plan/expression-properties.js";
import { replacing } from "../../plan/expression-tree.js";
import type { Aggregate, Generate } from "../../plan/logical-plan.js";
import { expressionsOf, outputIds } from "../../plan/plan-tree.js";
import { type Flow, flowFromJob, intoSink } from "./flow.js";
import { planAggregate } from "./plan-aggregate.js";
import { planGenerate } from "./plan-generate.js";

/** Fewer rows than this cost little to repeat, and then floats add up in Spark's order. */
const MIN_ROWS = 4096;

/** The accumulators for which the order of partial results does not matter. */
const COMMUTING = ["sum", "count", "min", "max"];

/**
 * An aggregate over rows that are each repeated the same number of times, as for grouping sets. If it can, each task
 * first aggregates by all the keys at once, and only those groups are repeated.
 */
export function planGroupingSets(plan: Aggregate, repeat: Generate, child: Flow, settings: Settings): Flow {
  const input = outputIds(repeat.child);
  const finest: Named[] = [];
  const overGroups = replacing((e) => {
    if (referencesOf(e).size === 0 || !readsOnly(e, input) || e.kind === "Lambda") return undefined;
    return finest[finest.push(named("key", e)) - 1].attribute;
  });
  const keys = plan.keys.map((key) => ({ ...key, expression: overGroups(key.expression) }));
  const calls = plan.aggregates.map(({ expression }) => expression);
  const groupsExactly = ({ attribute: { type } }: Named): boolean =>
    (["float", "double", "map", "object"] as const).every((kind) => !containsKind(type, kind));
  const canGroupFirst =
    child.estimatedRows >= MIN_ROWS &&
    finest.length > 0 &&
    finest.every(groupsExactly) &&
    calls.every((call) => COMMUTING.includes(call.name) && !call.distinct && readsOnly(call, input)) &&
    !expressionsOf(plan).some(isVolatile);
  if (!canGroupFirst) return planAggregate(plan, planGenerate(repeat, child), settings);
  const partials = calls.map((call) => named(call.name, call));
  const merges = partials.map(({ attribute, expression: call }, i) => ({
    attribute: plan.aggregates[i].attribute,
    expression: library.accumulator(call.name).merge?.(call, attribute) as AggregateCall,
  }));
  const output = [...finest, ...partials].map(({ attribute }) => attribute);
  const job = intoSink(child, { kind: "Aggregate", mode: "partial", keys: finest, aggregates: partials });
  const groups = flowFromJob(job, { output, delivery: "stream", estimatedRows: child.estimatedRows });
  const repeated = generate(noRows(output), repeat);
  return planAggregate(aggregate(repeated, keys, merges) as Aggregate, planGenerate(repeated, groups), settings);
}
