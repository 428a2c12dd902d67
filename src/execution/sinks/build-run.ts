import { shared } from "../../columnar/buffers.js";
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
import { type DenseIndex, emitJoinKey, type HashIndex, keyColumnsOf } from "../loop/join-table.js";
import { emitSearch, KeyTable } from "../loop/key-table.js";
import { keyWidth } from "../loop/key-words.js";
import { Loop } from "../loop/loop.js";
import type { SinkRun, TaskResult } from "./sink-run.js";

/** A direct index may have this many places for each row, beyond a few thousand. */
const MAX_SPARSENESS = 8;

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
    const { columns, hasNullRow, tracksMatches } = this.sink;
    const rows = countRows(this.batches);
    const padding: Datum[] = hasNullRow ? [null] : [];
    const last = { length: padding.length, columns: columns.map(({ type }) => vectorOf(type, padding)) };
    const all = concatBatches(hasNullRow || rows === 0 ? [...this.batches, last] : this.batches);
    const encoded = all.columns.map(
      (vector) => (vector.layout === "bytes" && DictionaryEncoder.encodeAll([vector])?.[0]) || vector,
    );
    const batch = shareBatch({ length: all.length, columns: encoded });

    // A row with a NULL key is in no chain. Each of the others is put in front of the rows before it.
    const previous = new Int32Array(rows).fill(-1);
    const keyed = sliceBatch(batch, 0, rows);
    const index = this.denseIndex(keyed, previous) ?? this.hashIndex(keyed, previous);
    const chains = reverseChains(index, previous);
    const table = {
      batch,
      rows,
      index: index.kind === "dense" ? { ...index, heads: shared(index.heads) } : index,
      next: previous.some((row) => row >= 0) ? shared(previous) : undefined,
      fanOut: rows / Math.max(1, chains),
      matched: tracksMatches ? shared(new Uint8Array(rows)) : undefined,
    };
    return { batches: [], table };
  }

  private denseIndex(batch: Batch, previous: Int32Array): DenseIndex | undefined {
    const { keys, columns } = this.sink;
    if (keys.length !== 1 || keys[0].isNullSafe) return undefined;
    const vector = batch.columns[columns.findIndex(({ id }) => id === (keys[0].expression as Attribute).id)];
    if (vector.layout !== "number" || !(vector.values instanceof Int32Array) || batch.length === 0) return undefined;
    const { values, nulls } = vector;
    let [min, max] = [values[0], values[0]];
    for (let i = 1; i < values.length; i++) {
      if (values[i] < min) min = values[i];
      if (values[i] > max) max = values[i];
    }
    if (max - min > MAX_SPARSENESS * values.length + 4096) return undefined;
    const heads = new Int32Array(max - min + 1);
    for (let i = 0; i < values.length; i++) {
      if (nulls !== null && nulls[i] === 1) continue;
      previous[i] = heads[values[i] - min] - 1;
      heads[values[i] - min] = i + 1;
    }
    return { kind: "dense", min, heads };
  }

  private hashIndex(batch: Batch, previous: Int32Array): HashIndex {
    const { keys, columns } = this.sink;
    const table = new KeyTable({ width: keyWidth(keyColumnsOf(keys)), keys: keys.length === 0 ? 1 : batch.length });
    const loop = new Loop(this.settings);
    loop.overRows(columns, batch, () =>
      emitJoinKey(loop, keys, table, true, (words) => {
        const { found, add, replace } = emitSearch(loop, table, words);
        loop.line(`${loop.bind(previous, "previous")}[i] = ${found};`);
        loop.block(`if (${found} < 0)`, () => add("i"));
        loop.block("else", () => replace("i"));
      }),
    );
    loop.compile()(batch);
    return { kind: "hash", ...table.share() };
  }
}

/** Turns each chain round, so that matches come in the table's order, and counts the chains. */
function reverseChains(index: DenseIndex | HashIndex, links: Int32Array): number {
  const [heads, stride] = index.kind === "dense" ? [index.heads, 1] : [index.slots, index.width + 1];
  let chains = 0;
  for (let at = 0; at < heads.length; at += stride) {
    if (heads[at] === 0) continue;
    chains++;
    let reversed = -1;
    for (let row = heads[at] - 1; row >= 0; ) {
      const rest = links[row];
      links[row] = reversed;
      reversed = row;
      row = rest;
    }
    heads[at] = reversed + 1;
  }
  return chains;
}
