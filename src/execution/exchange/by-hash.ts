import { PARTITIONS, type Partitioning, partitionBatch } from "../../columnar/partition.js";
import { plainSize } from "../../columnar/size.js";
import type { Batch } from "../../columnar/vector.js";
import type { Attribute } from "../../plan/expression.js";
import { batchMorsel } from "../morsels.js";
import type { TaskResult } from "../sinks/sink-run.js";
import { partitionBytes } from "../spill/budget.js";
import { type Piece, weightOf } from "../spill/spool.js";
import type { Morsel } from "../task.js";
import type { Exchange } from "./exchange.js";

/** Up to this many partial results are merged by one task. */
const MAX_UNPARTITIONED_ROWS = 65_536;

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
  async function* partitioned(): AsyncGenerator<TaskResult> {
    let [rows, size, isLarge] = [0, 0, false];
    for await (const result of results) {
      for (const batch of result.isPartitioned ? [] : result.batches) {
        few.push(batch);
        rows += batch.length;
        size += plainSize(batch);
      }
      isLarge ||= result.isPartitioned === true || rows > MAX_UNPARTITIONED_ROWS || size > bytes;
      if (isLarge) for (const batch of few.splice(0)) yield { batches: partitionBatch(batch, by) };
      if (result.isPartitioned) yield result;
    }
  }
  const parts = (await exchange.keepPartitions(partitioned(), PARTITIONS)).filter((part) => part.length > 0);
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

/** Empties `parts` as it goes. */
export function* nonEmpty(parts: Piece[][]): Generator<Piece[]> {
  for (let part = parts.shift(); part !== undefined; part = parts.shift()) if (part.length > 0) yield part;
}
