import type { AggregateCall, Attribute } from "../../plan/expression.js";

/** Merges partial results with the aggregate that made them: the least of the minimums is the minimum. */
export function mergeAgain(call: AggregateCall, partial: Attribute): AggregateCall {
  return { ...call, args: [partial], filtered: false };
}
