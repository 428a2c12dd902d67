import { type Partitioning, partitionBatches } from "../../columnar/partition.js";
import { type Batch, countRows } from "../../columnar/vector.js";
import { type CollectSink, partitioningOf } from "../job.js";
import type { Loop } from "../loop/loop.js";
import { Collector } from "./collector.js";
import type { SinkRun, TaskResult } from "./sink-run.js";

/** Fewer rows than this are not worth splitting, as they will probably all go to one task. */
const MIN_PARTITIONED_ROWS = 8192;

export const FEW_PARTITIONS = 16;

/** A task with this many rows makes more partitions, so that the hash table of each may fit the processor's cache. */
const MANY_ROWS = 98_304;
const MANY_PARTITIONS = 64;

/** A task's rows, in partitions if there are many. */
export function partitionedResult(batches: readonly Batch[], by: Partitioning): TaskResult {
  const rows = countRows(batches);
  if (by.keys === 0 || rows < MIN_PARTITIONED_ROWS) return { batches };
  const count = rows < MANY_ROWS || by.byPage ? FEW_PARTITIONS : MANY_PARTITIONS;
  return { batches: partitionBatches(batches, by, count), isPartitioned: true };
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

  /** With no limit, it can then take another task's rows. */
  finish(): TaskResult {
    this.collector.release();
    return partitionedResult(this.batches.splice(0), partitioningOf(this.sink));
  }
}
