import { concatBatches } from "../../columnar/concat.js";
import { type Partitioning, partitionBatch } from "../../columnar/partition.js";
import { type Batch, countRows } from "../../columnar/vector.js";
import { type CollectSink, partitioningOf } from "../job.js";
import type { Loop } from "../loop/loop.js";
import { Collector } from "./collector.js";
import type { SinkRun, TaskResult } from "./sink-run.js";

/** Fewer rows than this are not worth splitting, as they will probably all go to one task. */
const MIN_PARTITIONED_ROWS = 8192;

/** A task's rows, in partitions if there are many. */
export function partitionedResult(batches: readonly Batch[], by: Partitioning): TaskResult {
  if (by.keys === 0 || countRows(batches) < MIN_PARTITIONED_ROWS) return { batches };
  return { batches: partitionBatch(concatBatches(batches), by), isPartitioned: true };
}

export class CollectRun implements SinkRun {
  /** Read by the loop: the rows that are still wanted. */
  wanted: number;
  private readonly collector: Collector;
  private readonly batches: Batch[] = [];

  constructor(private readonly sink: CollectSink) {
    this.collector = new Collector(sink.columns);
    this.wanted = sink.limit ?? Number.POSITIVE_INFINITY;
  }

  emitRow(loop: Loop): void {
    const count = this.collector.emitKeep(loop);
    if (this.sink.limit === undefined) return;
    loop.line(`if (${count} >= ${loop.hoist("wanted", `${loop.bind(this, "limit")}.wanted`)}) ${loop.stop}`);
  }

  afterBatch(input: Batch): boolean {
    const batch = this.collector.flush(input);
    if (batch !== undefined) this.batches.push(batch);
    this.wanted -= batch?.length ?? 0;
    return this.wanted <= 0;
  }

  finish(): TaskResult {
    return partitionedResult(this.batches, partitioningOf(this.sink));
  }
}
