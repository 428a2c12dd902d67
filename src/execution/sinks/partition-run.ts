import { hashParts } from "../../columnar/partition.js";
import { rangesOf } from "../../columnar/ranges.js";
import { scatterBatches } from "../../columnar/scatter.js";
import type { Batch, NumberVector, Vector } from "../../columnar/vector.js";
import type { SortKey } from "../../plan/expression.js";
import type { PartitionSink } from "../job.js";
import type { Loop } from "../loop/loop.js";
import { Collector } from "./collector.js";
import { withKeys } from "./keyed-columns.js";
import type { SinkRun, TaskResult } from "./sink-run.js";

/** Deals a task's rows out. Its result has a batch for each partition, or none. */
export class PartitionRun implements SinkRun {
  private readonly collector: Collector;
  private readonly keyPositions: readonly number[];
  private readonly batches: Batch[] = [];
  /** For each of them, the partition of each row. */
  private readonly parts: Int32Array[] = [];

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
    if (batch === undefined) return false;
    const { length, columns } = batch;
    const keys = this.keyPositions.map((i) => columns[i]);
    this.parts.push(this.partsOf(keys, length));
    this.batches.push({ length, columns: columns.slice(0, this.sink.columns.length) });
    return false;
  }

  finish(): TaskResult {
    this.collector.release();
    const { batches, parts, sink } = this;
    return { batches: batches.length === 0 ? [] : scatterBatches(batches, parts, sink.count), isPartitioned: true };
  }

  private partsOf(vectors: readonly Vector[], length: number): Int32Array {
    const { by, keys, count } = this.sink;
    if (by === "number") return (vectors[0] as NumberVector).values as Int32Array;
    if ("seed" in by) return hashParts(vectors, length, count, by.seed);
    const sortColumns = keys.map((key, i) => ({ ...(key as SortKey), vector: vectors[i] }));
    return rangesOf(sortColumns, by.bounds, (bound) => by.tasks[bound] < this.taskIndex);
  }
}
