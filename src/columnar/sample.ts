import type { Datum } from "../core/datum.js";
import { readDatum } from "./read.js";
import { type Batch, countRows } from "./vector.js";

/**
 * A column's values in `size` rows, one from each equal stretch, or in all rows if there are no more than that. Every
 * column gives the same rows, every time. With `offset`, it gives those that many rows later in their batches.
 */
export function sampleColumn(batches: readonly Batch[], column: number, size: number, offset = 0): Datum[] {
  const rows = countRows(batches);
  const count = Math.min(size, rows);
  const values: Datum[] = [];
  for (let i = 0, batch = 0, start = 0, state = 1; i < count; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    const [from, to] = [Math.floor((i * rows) / count), Math.floor(((i + 1) * rows) / count)];
    const row = from + Math.floor((state / 2 ** 32) * (to - from));
    while (row >= start + batches[batch].length) start += batches[batch++].length;
    const { length, columns } = batches[batch];
    values.push(readDatum(columns[column], (row - start + offset) % length));
  }
  return values;
}
