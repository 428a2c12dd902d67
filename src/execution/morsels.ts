import { sliceBatch, splitBatch } from "../columnar/slice.js";
import { takeBatch } from "../columnar/take.js";
import type { Batch } from "../columnar/vector.js";
import type { Range } from "../plan/logical-plan.js";
import type { JobInput, ScanInput, SourceInput, UnmatchedInput } from "./job.js";
import type { JoinTable } from "./loop/join-table.js";
import type { TaskResult } from "./sinks/sink-run.js";
import type { Morsel } from "./task.js";

export type Sequence<T> = Iterable<T> | AsyncIterable<T>;

export function batchMorsel(batch: Batch): Morsel {
  return { kind: "batch", rows: batch.length, batch };
}

export function storedMorsels(batches: readonly Batch[], columns: readonly number[]): Morsel[] {
  return batches.map((batch) => batchMorsel({ length: batch.length, columns: columns.map((i) => batch.columns[i]) }));
}

export function* rangeMorsels({ start, step, count }: Range, morselRows: number): Generator<Morsel> {
  for (let at = 0; at < count; at += morselRows) {
    const first = Number(BigInt(start) + BigInt(at) * BigInt(step));
    yield { kind: "range", rows: Math.min(morselRows, count - at), start: first, step };
  }
}

export async function* splitMorsels({ splits }: ScanInput): AsyncGenerator<Extract<Morsel, { kind: "split" }>> {
  for await (const split of splits.splits) yield { kind: "split", ...split };
}

export async function* sourceMorsels({ read }: SourceInput, signal: AbortSignal | undefined): AsyncGenerator<Morsel> {
  for await (const batch of read.batches(signal)) yield batchMorsel(batch);
}

export function* unmatchedMorsels(table: JoinTable, input: UnmatchedInput, morselRows: number): Generator<Morsel> {
  const batch = { length: table.rows, columns: table.batch.columns.slice(0, input.output.length) };
  for (let start = 0; start < table.rows; start += morselRows) {
    const end = Math.min(start + morselRows, table.rows);
    const rows = rowsMarked(table.matched as Uint8Array, start, end, input.isInverted ? 1 : 0);
    if (rows.length > 0) yield batchMorsel(takeBatch(batch, rows));
  }
}

export function rowsMarked(marks: Uint8Array, start: number, end: number, mark: number): Int32Array {
  const rows = new Int32Array(end - start);
  let count = 0;
  for (let row = start; row < end; row++) {
    rows[count] = row;
    count += 1 ^ marks[row] ^ mark;
  }
  return rows.subarray(0, count);
}

/** The batches of a job's results, within the limit if there is one. Stopping early stops the job. */
export async function* streamedMorsels(
  results: AsyncIterable<TaskResult>,
  limit: JobInput["limit"],
): AsyncGenerator<Morsel> {
  let toSkip = limit?.offset ?? 0;
  let wanted = limit?.rows ?? Number.POSITIVE_INFINITY;
  if (wanted === 0) return;
  for await (const { batches } of results) {
    for (const batch of batches) {
      const start = Math.min(toSkip, batch.length);
      const end = Math.min(batch.length, start + wanted);
      toSkip -= start;
      wanted -= end - start;
      if (end > start) yield batchMorsel(sliceBatch(batch, start, end));
      if (wanted === 0) return;
    }
  }
}

/** Cuts each batch that has at least twice `rows` rows into equal parts of at least that many. */
export function finerMorsels(morsels: readonly Morsel[], rows: number): Morsel[] {
  return morsels.flatMap((morsel) => {
    if (morsel.kind !== "batch" || morsel.rows < 2 * rows) return [morsel];
    const parts = splitBatch(morsel.batch, Math.ceil(morsel.rows / Math.floor(morsel.rows / rows)));
    return parts.map((batch) => ({ ...morsel, rows: batch.length, batch }));
  });
}

/** Consecutive morsels in groups of at least `rows` rows, and then the rest. */
export async function* groupMorsels(morsels: Sequence<Morsel>, rows: number): AsyncGenerator<Morsel[]> {
  let group: Morsel[] = [];
  let size = 0;
  for await (const morsel of morsels) {
    group.push(morsel);
    size += morsel.rows;
    if (size < rows) continue;
    yield group;
    group = [];
    size = 0;
  }
  if (group.length > 0) yield group;
}
