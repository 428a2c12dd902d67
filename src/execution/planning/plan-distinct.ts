import type { Settings } from "../../core/settings.js";
import { library } from "../../functions/registry.js";
import { estimatedRows } from "../../optimizer/cost/estimate.js";
import { named, passThrough } from "../../plan/build-expression.js";
import type { AggregateCall } from "../../plan/expression.js";
import { referencesOf, UNORDERED } from "../../plan/expression-properties.js";
import type { Aggregate } from "../../plan/logical-plan.js";
import type { AggregateSink } from "../job.js";
import { type Flow, flowFromJob } from "./flow.js";
import type { FirstPhase } from "./plan-aggregate.js";

/** Groups with fewer rows than this spread their values over the partitions by themselves. */
const MIN_GROUP_ROWS = 100;

/**
 * Adds a phase for DISTINCT calls over large groups. The partial results are partitioned by the calls' arguments too,
 * so no task has to remember all of a group's values. Each value is in one partition, so their results can be merged.
 */
export function spreadByValue(
  plan: Aggregate,
  first: FirstPhase,
  child: Flow,
  { morselRows }: Settings,
): FirstPhase | undefined {
  const sink = first.job.sink as AggregateSink;
  const keys = sink.keys.slice(0, plan.keys.length).map(({ attribute }) => passThrough(attribute));
  const values = sink.keys.slice(keys.length);
  const rows = child.estimatedRows;
  if (values.length === 0 || rows <= morselRows || rows < MIN_GROUP_ROWS * estimatedRows(plan)) return undefined;
  const isMergeable = (call: AggregateCall): boolean =>
    !call.distinct ||
    (UNORDERED.has(call.name) && values.every(({ attribute }) => referencesOf(call).has(attribute.id)));
  if (!first.aggregates.every(({ expression }) => isMergeable(expression))) return undefined;

  const { pipelines } = flowFromJob(
    { ...first.job, sink: { ...sink, partitionKeys: sink.keys.length } },
    {
      output: [...keys, ...first.values].map(({ attribute }) => attribute),
      delivery: "partitions",
      estimatedRows: rows,
    },
  );
  const partials = first.aggregates.map(({ attribute, expression }) => named(attribute.name, expression));
  const aggregates = plan.aggregates.map(({ attribute, expression: call }, i) => ({
    attribute,
    expression: library
      .accumulator(call.name)
      .merge?.({ ...call, distinct: false }, partials[i].attribute) as AggregateCall,
  }));
  return {
    job: { pipelines, sink: { ...sink, keys, aggregates: partials, estimatedGroups: undefined } },
    values: partials,
    aggregates,
  };
}
