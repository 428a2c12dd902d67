import { named } from "../../plan/build-expression.js";
import type { Sort } from "../../plan/logical-plan.js";
import type { Sink } from "../job.js";
import { type Flow, flowFromJob, intoSink } from "./flow.js";

/** Up to this many rows, each task keeps only its own best, and one task sorts those. */
const MAX_TOP_K = 100_000;

/** The first `limit` rows in order. */
export function planSort({ keys, output }: Sort, child: Flow, limit: number): Flow {
  const stored = keys.map(({ expression }) =>
    named(expression.kind === "Attribute" ? expression.name : "key", expression),
  );
  const first: Sink =
    limit <= MAX_TOP_K
      ? { kind: "Sort", columns: output, keys, limit, keepsKeys: true }
      : { kind: "Collect", columns: [...output, ...keys.map(({ expression }) => expression)] };
  const estimatedRows = Math.min(limit, child.estimatedRows);
  const { pipelines } = flowFromJob(intoSink(child, first), {
    output: [...output, ...stored.map(({ attribute }) => attribute)],
    delivery: "whole",
    estimatedRows,
  });
  const storedKeys = keys.map((key, i) => ({ ...key, expression: stored[i].attribute }));
  return flowFromJob(
    { pipelines, sink: { kind: "Sort", columns: output, keys: storedKeys, limit, keepsKeys: false } },
    { output, delivery: "stream", estimatedRows },
  );
}
