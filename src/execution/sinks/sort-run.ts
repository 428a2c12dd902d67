import { concatBatches } from "../../columnar/concat.js";
import { readDatum } from "../../columnar/read.js";
import { sortedRows } from "../../columnar/sort.js";
import { takeBatch } from "../../columnar/take.js";
import { type Batch, countRows } from "../../columnar/vector.js";
import { comparison } from "../../compile/emit-comparison.js";
import { present } from "../../compile/value.js";
import type { Datum } from "../../core/datum.js";
import type { Settings } from "../../core/settings.js";
import type { SortSink } from "../job.js";
import type { Loop } from "../loop/loop.js";
import { Collector } from "./collector.js";
import { withKeys } from "./keyed-columns.js";
import type { SinkRun, TaskResult } from "./sink-run.js";

const FIRST_TOP_K_BATCH = 1024;

/**
 * Gathers rows and sorts them at the end. With a limit it sorts now and then on the way, keeps the best, and from
 * then on lets the loop skip each row whose first key is worse than that of the last one kept.
 */
export class SortRun implements SinkRun {
  /** Read by the loop: that key, once there is one that is not NULL. */
  cutoff: Datum = null;
  /** Starts small, so that a cutoff is known early. */
  batchRows: number | undefined;
  private readonly collector: Collector;
  private readonly keyPositions: readonly number[];
  private batches: Batch[] = [];

  constructor(
    private readonly sink: SortSink,
    private readonly settings: Settings,
  ) {
    const { all, positions } = withKeys(sink.columns, sink.keys);
    this.collector = new Collector(all);
    this.keyPositions = positions;
    if (Number.isFinite(sink.limit)) this.batchRows = FIRST_TOP_K_BATCH;
  }

  emitRow(loop: Loop): void {
    const isChoosy = Number.isFinite(this.sink.limit);
    if (isChoosy) this.emitCutoff(loop);
    this.collector.emitKeep(loop, { isChoosy });
  }

  afterBatch(input: Batch): boolean {
    const batch = this.collector.flush(input);
    if (batch !== undefined) this.batches.push(batch);
    if (this.batchRows === undefined) return false;
    this.batchRows = Math.min(4 * this.batchRows, this.settings.morselRows);
    if (batch !== undefined && countRows(this.batches) >= Math.max(2 * this.sink.limit, FIRST_TOP_K_BATCH / 2)) {
      const all = concatBatches(this.batches);
      const best = takeBatch(all, this.order(all));
      this.batches = [best];
      if (best.length > 0) this.cutoff = readDatum(best.columns[this.keyPositions[0]], best.length - 1);
    }
    return false;
  }

  finish(): TaskResult {
    if (this.batches.length === 0) return { batches: [] };
    const all = concatBatches(this.batches.splice(0));
    const rows = this.order(all);
    const kept = this.sink.keepsKeys ? all : { ...all, columns: all.columns.slice(0, this.sink.columns.length) };
    const { morselRows } = this.settings;
    const pieces = Array.from({ length: Math.ceil(rows.length / morselRows) }, (_, i) => i * morselRows);
    return { batches: pieces.map((start) => takeBatch(kept, rows.subarray(start, start + morselRows))) };
  }

  private order(batch: Batch): Int32Array {
    const { keys, limit } = this.sink;
    const sortColumns = keys.map((key, i) => ({ ...key, vector: batch.columns[this.keyPositions[i]] }));
    return sortedRows(sortColumns, batch.length).subarray(0, Math.min(limit, batch.length));
  }

  private emitCutoff(loop: Loop): void {
    const { keys } = this.sink;
    const [{ expression, descending, nullsFirst }] = keys;
    const cutoff = loop.hoist("cutoff", `${loop.bind(this, "topK")}.cutoff`);
    const hasCutoff = loop.hoist("hasCutoff", `${cutoff} !== null`);
    const key = loop.evaluate(expression);
    // With one key, a tie loses to the earlier row.
    const worse = keys.length === 1 ? (descending ? "<=" : ">=") : descending ? "<" : ">";
    loop.block(`if (${hasCutoff})`, () => {
      if (key.isNull !== "false" && !nullsFirst) loop.line(`if (${key.isNull}) continue;`);
      loop.unlessNull([key], () =>
        loop.line(`if (${comparison(loop, worse, expression.type, key, present(cutoff))}) continue;`),
      );
    });
  }
}
