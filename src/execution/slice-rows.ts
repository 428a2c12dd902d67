import { representationOf } from "../core/datum.js";
import { hasOpaqueCall } from "../plan/expression-properties.js";
import { containing } from "../plan/expression-tree.js";
import { loopExpressions } from "./job.js";
import type { Stage } from "./task.js";

/** For a loop that makes text or collections, of which a row may hold much. */
const COSTLY_SLICE_ROWS = 16_384;

const makesLargeValues = containing(
  ({ kind, type }) =>
    (kind === "Call" || kind === "Cast") && ["string", "binary", "nested"].includes(representationOf(type)),
);

/**
 * The most rows that a stage's loop takes for one batch of its output. It follows from the plan and never from the clock,
 * since the size of a batch can decide where later tasks are cut, and so the last digits of float sums.
 */
export function sliceRows({ steps, sink, settings }: Stage, fanOut: number): number {
  const expressions = loopExpressions(steps, sink);
  if (expressions.some((each) => makesLargeValues(each) || hasOpaqueCall(each)))
    return Math.ceil(COSTLY_SLICE_ROWS / Math.max(1, fanOut / 4));
  return fanOut < 4 ? Number.POSITIVE_INFINITY : Math.ceil((4 * settings.morselRows) / fanOut);
}
