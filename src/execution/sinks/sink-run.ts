import type { Batch } from "../../columnar/vector.js";
import type { JoinTable } from "../loop/join-table.js";
import type { Loop } from "../loop/loop.js";

/** What one task gives. */
export interface TaskResult {
  readonly batches: readonly Batch[];
  /** Whether `batches` has one batch for each partition. */
  readonly isPartitioned?: boolean;
  readonly table?: JoinTable;
}

/** A sink's state during one task. */
export interface SinkRun {
  /** Writes what the loop does with a row. It is called again whenever the input's layout changes. */
  emitRow(loop: Loop): void;
  /** Called after the loop has run over `input`. True if the sink wants no more rows. A column of a file lasts only if it is given to `keep`. */
  afterBatch(input: Batch): boolean | Promise<boolean>;
  finish(): TaskResult | Promise<TaskResult>;
  /** Releases what the sink holds, after a failure. */
  abort?(): Promise<void>;
  /** The most rows that the sink would like the loop to take at a time. */
  readonly batchRows?: number;
}
