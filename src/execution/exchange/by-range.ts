import { concatBatches } from "../../columnar/concat.js";
import { sortedRows } from "../../columnar/sort.js";
import { takeBatch } from "../../columnar/take.js";
import type { Batch } from "../../columnar/vector.js";
import type { Attribute, SortKey } from "../../plan/expression.js";
import type { JobInput, RangeBounds } from "../job.js";
import type { TaskResult } from "../sinks/sink-run.js";
import { partitionBytes } from "../spill/budget.js";
import { type Piece, rowsOf, weightOf } from "../spill/spool.js";
import { nonEmpty } from "./by-hash.js";
import type { Exchange } from "./exchange.js";

const SAMPLES_PER_MORSEL = 256;
const SAMPLES_PER_RANGE = 64;

/** Ranges that fit the processor's cache sort much faster, but each costs something to deal out. */
const WANTED_RANGES = 64;

/** The results in ranges of about equal size, in the order of `keys`, which are among `columns`. Ties keep their order. */
export async function* rangePartitions(
  results: AsyncIterable<TaskResult>,
  { output: columns, order: keys = [], keepsTies }: JobInput,
  exchange: Exchange,
): AsyncGenerator<Piece[]> {
  const { settings } = exchange.action;
  const positions = keys.map(({ expression }) => columns.findIndex(({ id }) => id === (expression as Attribute).id));
  const sample = new Sample(Math.ceil(settings.morselRows / SAMPLES_PER_MORSEL));
  async function* sampled(): AsyncGenerator<TaskResult> {
    for await (const result of results) {
      for (const { length, columns } of result.batches)
        sample.add({ length, columns: positions.map((i) => columns[i]) });
      yield result;
    }
  }
  const pieces = await exchange.keepAll(sampled());
  const [weight, bytes] = [weightOf(pieces), partitionBytes(settings)];
  const isSmall = rowsOf(pieces) <= 2 * settings.morselRows && weight <= bytes;
  const count = isSmall ? 1 : exchange.countFor(pieces, Math.min(bytes, weight / WANTED_RANGES));
  if (count === 1) return yield pieces;
  const groups = exchange.groups(pieces);
  const by = sample.bounds(keys, count, groups.map(rowsOf));
  if (keepsTies) by.tasks.fill(groups.length);
  yield* nonEmpty(await exchange.scatter(groups, columns, { keys, count, by }));
}

/** One row of about every `stride`. The gaps vary, so that no period in the data misleads. */
class Sample {
  private readonly batches: Batch[] = [];
  /** Where each sampled row is among all. */
  private readonly places: number[] = [];
  private seen = 0;
  private next = 0;

  constructor(private readonly stride: number) {}

  add(batch: Batch): void {
    const rows: number[] = [];
    while (this.next < this.seen + batch.length) {
      rows.push(this.next - this.seen);
      const gap = (Math.imul(this.places.push(this.next), 0x9e3779b1) >>> 8) % (2 * this.stride - 1);
      this.next += 1 + gap;
    }
    this.seen += batch.length;
    if (rows.length > 0) this.batches.push(takeBatch(batch, Int32Array.from(rows)));
  }

  /** The keys between `count` ranges, for tasks that have `taskRows` rows each. */
  bounds(keys: readonly SortKey[], count: number, taskRows: readonly number[]): RangeBounds {
    const all = concatBatches(this.batches);
    const size = Math.min(all.length, SAMPLES_PER_RANGE * count);
    const chosen = Int32Array.from({ length: size }, (_, i) => (i * all.length) / size);
    const few = takeBatch(all, chosen);
    const order = sortedRows(
      keys.map((key, i) => ({ ...key, vector: few.columns[i] })),
      size,
    );
    const rows = Int32Array.from({ length: count - 1 }, (_, i) => order[Math.floor(((i + 1) * size) / count)]);
    const tasks = rows.map((row) => {
      let task = 0;
      for (let rest = this.places[chosen[row]]; rest >= taskRows[task]; task++) rest -= taskRows[task];
      return task;
    });
    return { bounds: takeBatch(few, rows).columns, tasks };
  }
}
