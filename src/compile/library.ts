import type { AggregateCall, Attribute, Call, Cast } from "../plan/expression.js";
import type { Code } from "./code.js";
import type { Value } from "./value.js";

/** The functions that generated code can call. `functions/` supplies it. */
export interface Library {
  /** Writes a call's code, evaluating its arguments as it needs them. */
  emitCall(code: Code, call: Call): Value;
  emitCast(code: Code, cast: Cast): Value;
  accumulator(name: string): Accumulator;
}

/**
 * A primitive aggregate. Others are rewrites into these: `avg` is a `sum` and a `count`.
 * Threads aggregate their own rows first, and another aggregate then merges those partial results.
 */
export interface Accumulator {
  /** Declares the state that a group needs. It is called again for each loop, and must ask for the same slots. */
  start(call: AggregateCall, state: GroupState): Accumulation;
  /**
   * The call that merges partial results, which have `call`'s type and are its only argument.
   * Without it, one thread sees a whole group.
   */
  merge?(call: AggregateCall, partial: Attribute): AggregateCall;
}

/** The source of an assignable place that belongs to the current group. */
export type Slot = () => string;

export interface GroupState {
  /** A double, which starts as the value of the source `initial`. */
  number(initial: string): Slot;
  /** Any JavaScript value. It starts as `undefined`. */
  value(): Slot;
}

export interface Accumulation {
  /** Adds one row. Rows come in source order; NULLs are not skipped. */
  update(code: Code, args: readonly Value[]): void;
  /** The group's result, which is still to be merged unless `isFinal`. */
  finish(code: Code, isFinal: boolean): Value;
}
