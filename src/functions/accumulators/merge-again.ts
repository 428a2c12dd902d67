import type { AggregateCall, Attribute } from "../../plan/expression.js";

/** Merges partial results with the aggregate that made them: the least of the minimums is the minimum. */
export function mergeAgain(call: AggregateCall, partial: Attribute): AggregateCall {
  return { ...call, args: [partial], filtered: false };
}

interface Merging {
  /** The `data` of the call whose partial results are merged. */
  readonly mergesWith: unknown;
}

/** For an accumulator that treats a partial result otherwise than a row. It learns which it has from `phaseOf`. */
export function mergeStates(call: AggregateCall, partial: Attribute): AggregateCall {
  return { ...mergeAgain(call, partial), data: { mergesWith: call.data } satisfies Merging };
}

/** Whether the call came from `mergeStates`, and the `data` that it had before. */
export function phaseOf({ data }: AggregateCall): { readonly merges: boolean; readonly data: unknown } {
  const merges = typeof data === "object" && data !== null && "mergesWith" in data;
  return { merges, data: merges ? data.mergesWith : data };
}
