import { type Partitioning, partitionBatches } from "../../columnar/partition.js";
import { plainSize } from "../../columnar/size.js";
import type { Batch } from "../../columnar/vector.js";
import type { Attribute } from "../../plan/expression.js";
import { batchMorsel } from "../morsels.js";
import { FEW_PARTITIONS } from "../sinks/collect-run.js";
import type { TaskResult } from "../sinks/sink-run.js";
import { partitionBytes } from "../spill/budget.js";
import { type Piece, rowsOf, weightOf } from "../spill/spool.js";
import type { Morsel } from "../task.js";
import type { Exchange } from "./exchange.js";

/** Up to this many partial results are merged by one task. */
const MAX_UNPARTITIONED_ROWS = 65_536;

/** To start a task costs too much for a smaller share of a morsel. */
const SMALL_TASKS_PER_MORSEL = 16;

/**
 * The results in partitions by their keys, each in the order of the tasks that gave it. A partition
 * that is too large for one task is dealt out again.
 */
export async function* hashPartitions(
  results: AsyncIterable<TaskResult>,
  columns: readonly Attribute[],
  by: Partitioning,
  exchange: Exchange,
): AsyncGenerator<Morsel[]> {
  const bytes = partitionBytes(exchange.action.settings);
  const few: Batch[] = [];
  const all: Piece[][] = [];
  // The first partitioned result decides how many partitions there are.
  const keep = (batches: readonly Batch[]): void => {
    if (all.length === 0) all.push(...batches.map(() => []));
    const fine = batches.length < all.length ? partitionBatches(batches, by, all.length) : batches;
    for (const [i, batch] of fine.entries())
      if (batch.length > 0) all[Math.floor((i * all.length) / fine.length)].push(exchange.keep(batch));
  };
  let [rows, size] = [0, 0];
  for await (const { batches, isPartitioned } of results) {
    for (const batch of isPartitioned ? [] : batches) {
      few.push(batch);
      rows += batch.length;
      size += plainSize(batch);
    }
    const isLarge = all.length > 0 || isPartitioned || rows > MAX_UNPARTITIONED_ROWS || size > bytes;
    if (isLarge && few.length > 0) keep(partitionBatches(few.splice(0), by, all.length || FEW_PARTITIONS));
    if (isPartitioned) keep(batches);
    await exchange.action.checkpoint();
  }
  const parts = mergeSmall(all.splice(0), exchange.action.settings.morselRows / SMALL_TASKS_PER_MORSEL, bytes);
  if (parts.length === 0) yield few.map(batchMorsel);
  const keys = columns.slice(0, by.keys).map((expression) => ({ expression }));
  while (parts.length > 0) {
    const part = parts.shift() as Piece[];
    const count = weightOf(part) > 1.5 * bytes ? exchange.countFor(part, bytes) : 1;
    if (count === 1) yield part;
    else
      yield* nonEmpty(await exchange.scatter(exchange.groups(part, bytes), columns, { keys, count, by: { seed: 1 } }));
  }
}

/** Joins neighbours until they have `rows` rows, or as many as weigh `bytes`. It leaves out empty ones. */
function mergeSmall(parts: readonly Piece[][], rows: number, bytes: number): Piece[][] {
  const merged: Piece[][] = [];
  for (const part of parts.filter(({ length }) => length > 0)) {
    const last = merged.at(-1);
    if (last === undefined || rowsOf(last) >= rows || weightOf(last) + weightOf(part) > bytes) merged.push(part);
    else merged[merged.length - 1] = last.concat(part);
  }
  return merged;
}

/** Empties `parts` as it goes. */
export function* nonEmpty(parts: Piece[][]): Generator<Piece[]> {
  for (let part = parts.shift(); part !== undefined; part = parts.shift()) if (part.length > 0) yield part;
}
