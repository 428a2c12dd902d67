import { concatBatches } from "../../columnar/concat.js";
import { hashParts, scatterBatch } from "../../columnar/partition.js";
import { rangesOf } from "../../columnar/ranges.js";
import type { Batch, NumberVector, Vector } from "../../columnar/vector.js";
import type { SortKey } from "../../plan/expression.js";
import type { PartitionSink } from "../job.js";
import type { Loop } from "../loop/loop.js";
import { Collector } from "./collector.js";
import { withKeys } from "./keyed-columns.js";
import type { SinkRun, TaskResult } from "./sink-run.js";

/** Rows wait until each partition gets about this many. */
const ROWS_PER_PIECE = 2048;

/** Deals a task's rows out. Its result has a batch for each partition, or none. */
export class PartitionRun implements SinkRun {
  private readonly collector: Collector;
  private readonly keyPositions: readonly number[];
  private readonly waiting: Batch[] = [];
  private waitingRows = 0;
  private readonly dealt: Batch[][] = [];

  constructor(
    private readonly sink: PartitionSink,
    private readonly taskIndex: number,
  ) {
    const { all, positions } = withKeys(sink.columns, sink.keys);
    this.collector = new Collector(all);
    this.keyPositions = positions;
  }

  emitRow(loop: Loop): void {
    this.collector.emitKeep(loop);
  }

  afterBatch(input: Batch): boolean {
    const batch = this.collector.flush(input);
    if (batch !== undefined) this.waiting.push(batch);
    this.waitingRows += batch?.length ?? 0;
    if (this.waitingRows >= ROWS_PER_PIECE * this.sink.count) this.deal();
    return false;
  }

  finish(): TaskResult {
    if (this.waiting.length > 0) this.deal();
    const batches = (this.dealt[0] ?? []).map((_, part) => concatBatches(this.dealt.map((parts) => parts[part])));
    return { batches, isPartitioned: true };
  }

  private deal(): void {
    const { length, columns } = concatBatches(this.waiting.splice(0));
    this.waitingRows = 0;
    const parts = this.partsOf(
      this.keyPositions.map((i) => columns[i]),
      length,
    );
    this.dealt.push(
      scatterBatch({ length, columns: columns.slice(0, this.sink.columns.length) }, parts, this.sink.count),
    );
  }

  private partsOf(vectors: readonly Vector[], length: number): Int32Array {
    const { by, keys, count } = this.sink;
    if (by === "number") return (vectors[0] as NumberVector).values as Int32Array;
    if ("seed" in by) return hashParts(vectors, length, count, by.seed);
    const sortColumns = keys.map((key, i) => ({ ...(key as SortKey), vector: vectors[i] }));
    return rangesOf(sortColumns, by.bounds, (bound) => by.tasks[bound] < this.taskIndex);
  }
}
