import { named } from "../../plan/build-expression.js";
import type { Sort } from "../../plan/logical-plan.js";
import type { Sink } from "../job.js";
import { withKeys } from "../sinks/keyed-columns.js";
import { type Flow, flowFromJob, intoSink } from "./flow.js";

/** Up to this many rows, each task keeps only its own best, and one task sorts those. */
const MAX_TOP_K = 100_000;

/** The first `limit` rows in order. Of many, each task sorts one range of the keys. */
export function planSort({ keys, output }: Sort, child: Flow, limit: number): Flow {
  const { all, positions } = withKeys(output, keys);
  const stored = all.map((column) => (column.kind === "Attribute" ? column : named("key", column).attribute));
  const order = keys.map((key, i) => ({ ...key, expression: stored[positions[i]] }));
  const isTopK = limit <= MAX_TOP_K;
  const first: Sink = isTopK
    ? { kind: "Sort", columns: output, keys, limit, keepsKeys: true }
    : { kind: "Collect", columns: all };
  const estimatedRows = Math.min(limit, child.estimatedRows);
  const { pipelines } = flowFromJob(intoSink(child, first), {
    output: stored,
    ...(isTopK ? { delivery: "whole" } : { delivery: "ranges", order }),
    estimatedRows,
  });
  const sink: Sink = {
    kind: "Sort",
    columns: output,
    keys: order,
    limit: isTopK ? limit : Number.POSITIVE_INFINITY,
    keepsKeys: false,
  };
  return flowFromJob(
    { pipelines, sink },
    { output, delivery: "stream", limit: limit === sink.limit ? undefined : { rows: limit, offset: 0 }, estimatedRows },
  );
}
