import { representationOf } from "../../core/datum.js";
import type { Settings } from "../../core/settings.js";
import { groupable } from "../../functions/collections/map-keys.js";
import { library } from "../../functions/registry.js";
import { estimatedRows } from "../../optimizer/cost/estimate.js";
import { named, newAttribute } from "../../plan/build-expression.js";
import { aggregate } from "../../plan/build-plan.js";
import type { AggregateCall, Expression, Named } from "../../plan/expression.js";
import { ExpressionIds } from "../../plan/expression-ids.js";
import { isVolatile, referencesOfAll, UNORDERED } from "../../plan/expression-properties.js";
import { mapArgs } from "../../plan/expression-tree.js";
import type { Aggregate } from "../../plan/logical-plan.js";
import type { Job } from "../job.js";
import { type Flow, flowFromJob, intoSink } from "./flow.js";
import { spreadByValue } from "./plan-distinct.js";

/** With no statistics, a group is taken to have this many rows. */
const ROWS_PER_GROUP = 10;

/** The combinations of more DISTINCT arguments than this seldom repeat. */
const MAX_EXTRA_KEYS = 2;

/** What the first of an aggregate's two jobs gives, and the calls that finish it. */
export interface FirstPhase {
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
  const partial = partialPhase(plan, keys, child);
  const phase = partial && (spreadByValue(plan, partial, child, settings) ?? partial);
  const { job, values, aggregates } = phase ?? exchangePhase(plan, keys, child);
  const groups = keys.length === 0 ? 1 : child.estimatedRows / ROWS_PER_GROUP;
  const { pipelines } = flowFromJob(job, {
    output: [...keys, ...values].map(({ attribute }) => attribute),
    delivery: keys.length === 0 ? "whole" : "partitions",
    estimatedRows: groups,
  });
  const finalKeys = plan.keys.map(({ attribute }, i) => ({ attribute, expression: keys[i].attribute }));
  return flowFromJob(
    { pipelines, sink: { kind: "Aggregate", mode: "final", keys: finalKeys, aggregates } },
    { output: plan.output, delivery: "stream", estimatedRows: groups },
  );
}

/** The arguments of DISTINCT calls are further keys in this phase, so that each task passes each value on once. */
function partialPhase(plan: Aggregate, keys: readonly Named[], child: Flow): FirstPhase | undefined {
  const calls = plan.aggregates.map(({ expression }) => expression);
  const distinctArgs = calls.flatMap(({ distinct, args }) => (distinct ? args : []));
  const canSplitGroups =
    calls.every(({ distinct, name }) => distinct || UNORDERED.has(name)) &&
    distinctArgs.every((arg) => !isVolatile(arg) && !["nested", "object"].includes(representationOf(arg.type))) &&
    !calls.some(({ distinct, filtered }) => distinct && filtered);
  if (distinctArgs.length > 0 && !canSplitGroups) return undefined;

  const ids = new ExpressionIds();
  const extraKeys = new Map(distinctArgs.map((arg) => [ids.of(arg), named("value", arg)]));
  if (extraKeys.size > MAX_EXTRA_KEYS) return undefined;
  const partials: Named<AggregateCall>[] = [];
  const aggregates: Named<AggregateCall>[] = [];
  for (const { attribute, expression: call } of plan.aggregates) {
    const partial = named(attribute.name, call);
    const finish = call.distinct
      ? mapArgs(call, (arg) => extraKeys.get(ids.of(arg))?.attribute ?? arg)
      : library.accumulator(call.name).merge?.(call, partial.attribute);
    if (finish === undefined) return undefined;
    if (!call.distinct) partials.push(partial);
    aggregates.push({ attribute, expression: finish });
  }
  const sink = {
    kind: "Aggregate",
    mode: "partial",
    keys: [...keys, ...extraKeys.values()],
    aggregates: partials,
    partitionKeys: keys.length,
    estimatedGroups: partials.every(({ expression }) => UNORDERED.has(expression.name))
      ? estimatedRows(aggregate(plan.child, [...plan.keys, ...extraKeys.values()], []))
      : undefined,
  } as const;
  return { job: intoSink(child, sink), values: [...extraKeys.values(), ...partials], aggregates };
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
