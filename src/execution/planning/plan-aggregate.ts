import type { Settings } from "../../core/settings.js";
import { groupable } from "../../functions/collections/map-keys.js";
import { library } from "../../functions/registry.js";
import { named, newAttribute } from "../../plan/build-expression.js";
import type { AggregateCall, Expression, Named } from "../../plan/expression.js";
import { isVolatile, referencesOfAll } from "../../plan/expression-properties.js";
import { mapArgs } from "../../plan/expression-tree.js";
import type { Aggregate } from "../../plan/logical-plan.js";
import type { Job } from "../job.js";
import { type Flow, flowFromJob, intoSink } from "./flow.js";

/** With no statistics, a group is taken to have this many rows. */
const ROWS_PER_GROUP = 10;

/** What the first of an aggregate's two jobs gives, and the calls that finish it. */
interface FirstPhase {
  readonly job: Job;
  readonly values: readonly Named[];
  readonly aggregates: readonly Named<AggregateCall>[];
}

/**
 * Each task aggregates its own rows and the results are merged. If a call cannot be merged, the rows themselves are
 * partitioned by key. Either way the second job sees each group's parts in source order.
 */
export function planAggregate(plan: Aggregate, child: Flow, settings: Settings): Flow {
  const keys = plan.keys.map(({ attribute, expression }) => ({
    attribute: newAttribute(attribute),
    expression: groupable(expression, settings),
  }));
  const { job, values, aggregates } = partialPhase(plan, keys, child) ?? exchangePhase(plan, keys, child);
  const estimatedRows = keys.length === 0 ? 1 : child.estimatedRows / ROWS_PER_GROUP;
  const { pipelines } = flowFromJob(job, {
    output: [...keys, ...values].map(({ attribute }) => attribute),
    delivery: keys.length === 0 ? "whole" : "partitions",
    estimatedRows,
  });
  const finalKeys = plan.keys.map(({ attribute }, i) => ({ attribute, expression: keys[i].attribute }));
  return flowFromJob(
    { pipelines, sink: { kind: "Aggregate", mode: "final", keys: finalKeys, aggregates } },
    { output: plan.output, delivery: "stream", estimatedRows },
  );
}

function partialPhase(plan: Aggregate, keys: readonly Named[], child: Flow): FirstPhase | undefined {
  const values: Named<AggregateCall>[] = [];
  const aggregates: Named<AggregateCall>[] = [];
  for (const { attribute, expression: call } of plan.aggregates) {
    const partial = named(attribute.name, call);
    const merge = call.distinct ? undefined : library.accumulator(call.name).merge?.(call, partial.attribute);
    if (merge === undefined) return undefined;
    values.push(partial);
    aggregates.push({ attribute, expression: merge });
  }
  return { job: intoSink(child, { kind: "Aggregate", mode: "partial", keys, aggregates: values }), values, aggregates };
}

function exchangePhase(plan: Aggregate, keys: readonly Named[], child: Flow): FirstPhase {
  // A volatile argument must run in row order, so before the rows are partitioned. The rest are sent as columns.
  const early: Named[] = [];
  const hoisted = (arg: Expression): Expression =>
    isVolatile(arg) ? early[early.push(named("value", arg)) - 1].attribute : arg;
  const aggregates = plan.aggregates.map((item) => ({ ...item, expression: mapArgs(item.expression, hoisted) }));
  const read = referencesOfAll(aggregates.map(({ expression }) => expression));
  const passed = child.output
    .filter(({ id }) => read.has(id))
    .map((attribute) => ({ attribute, expression: attribute }));
  const values = [...passed, ...early];
  const columns = [...keys, ...values].map(({ expression }) => expression);
  return {
    job: intoSink(child, { kind: "Collect", columns, partitionKeys: keys.length || undefined }),
    values,
    aggregates,
  };
}
