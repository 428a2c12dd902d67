import type { Vector } from "../../columnar/vector.js";

/** For each row of a sorted batch, a run of rows: from `starts[row]` up to, but not including, `ends[row]`. */
export interface Runs {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** Whole partitions, in the window's order. */
export interface SortedRows {
  readonly length: number;
  readonly partitions: Runs;
  /** The rows that tie with each row in the order. */
  peers(): Runs;
  frames(): Runs;
}

/** A window function that is not an aggregate. `data` is that of its call. */
export type WindowOperation = (rows: SortedRows, args: readonly Vector[], data: never) => Vector;
