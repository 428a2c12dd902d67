import { allocateShared, shared, sharedInts } from "../../columnar/buffers.js";
import { vectorOf } from "../../columnar/builders.js";
import { concatBatches } from "../../columnar/concat.js";
import { DictionaryEncoder } from "../../columnar/dictionary-encoder.js";
import { shareBatch } from "../../columnar/share.js";
import { sliceBatch } from "../../columnar/slice.js";
import { type Batch, countRows } from "../../columnar/vector.js";
import type { Datum } from "../../core/datum.js";
import type { Settings } from "../../core/settings.js";
import type { Attribute } from "../../plan/expression.js";
import type { BuildSink } from "../job.js";
import { hashIndex } from "../loop/hash-index.js";
import { integerIndex } from "../loop/integer-index.js";
import type { JoinTable } from "../loop/join-table.js";
import type { Loop } from "../loop/loop.js";
import type { SinkRun, TaskResult } from "./sink-run.js";

/** Gathers one side of a join, and indexes it at the end. */
export class BuildRun implements SinkRun {
  private readonly batches: Batch[] = [];

  constructor(
    private readonly sink: BuildSink,
    private readonly settings: Settings,
  ) {}

  emitRow(loop: Loop): void {
    loop.line("break;");
  }

  afterBatch(input: Batch): boolean {
    this.batches.push(input);
    return false;
  }

  finish(): TaskResult {
    const { columns, keys, hasNullRow, tracksMatches } = this.sink;
    const rows = countRows(this.batches);
    const padding: Datum[] = hasNullRow ? [null] : [];
    const last = { length: padding.length, columns: columns.map(({ type }) => vectorOf(type, padding)) };
    const all = concatBatches(hasNullRow || rows === 0 ? [...this.batches, last] : this.batches, allocateShared);
    const encoded = all.columns.map(
      (vector) => (vector.layout === "bytes" && DictionaryEncoder.encodeAll([vector])?.[0]) || vector,
    );
    const batch = shareBatch({ length: all.length, columns: encoded });

    const next = sharedInts(rows).fill(-1);
    const keyColumns = keys.map(({ expression }) => columns.findIndex(({ id }) => id === (expression as Attribute).id));
    const index = this.index(sliceBatch(batch, 0, rows), keyColumns, next);
    let links = 0;
    for (let i = 0; i < rows; i++) links += ~next[i] >>> 31;
    const table = {
      batch,
      rows,
      keyColumns,
      index,
      next: links > 0 ? next : undefined,
      fanOut: rows / Math.max(1, rows - links),
      matched: tracksMatches ? shared(new Uint8Array(rows)) : undefined,
    };
    return { batches: [], table };
  }

  private index(batch: Batch, keyColumns: readonly number[], next: Int32Array): JoinTable["index"] {
    const { keys } = this.sink;
    const vectors = keyColumns.map((i) => batch.columns[i]);
    const direct = keys.length > 0 && keys.every(({ isNullSafe }) => !isNullSafe) && integerIndex(vectors, next);
    return direct || hashIndex(this.sink, batch, vectors, next, this.settings);
  }
}
