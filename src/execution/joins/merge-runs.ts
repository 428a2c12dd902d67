import { rowComparison } from "../../columnar/compare.js";
import { concatBatches } from "../../columnar/concat.js";
import { type SortColumn, sortedRows } from "../../columnar/sort.js";
import { takeBatch } from "../../columnar/take.js";
import { type Batch, numberVector } from "../../columnar/vector.js";
import type { LocalJoin } from "./local-table.js";

/**
 * The heart of a sort-merge join. It sorts both sides by their keys and walks them together. Each row gets a last
 * column: the number of the table's run of equal keys that it is in or matches, or -1. The input comes out sorted.
 */
export function mergeRuns(
  tableBatches: readonly Batch[],
  inputBatches: readonly Batch[],
  positions: NonNullable<LocalJoin["merged"]>,
): { table: Batch[]; input: Batch } {
  const unsorted = concatBatches(inputBatches);
  const input = takeBatch(unsorted, sortedRows(keysOf(unsorted, positions.input), unsorted.length));
  const matches = new Int32Array(input.length).fill(-1);
  if (tableBatches.length === 0) return { table: [], input: withColumn(input, matches) };

  const table = concatBatches(tableBatches);
  const keys = keysOf(table, positions.table);
  const vectors = keys.map(({ vector }) => vector);
  const order = sortedRows(keys, table.length);
  const within = rowComparison(keys, vectors);
  const runs = new Int32Array(table.length);
  for (let i = 1; i < order.length; i++)
    runs[order[i]] = runs[order[i - 1]] + Number(within(order[i - 1], order[i]) !== 0);

  const inputKeys = keysOf(input, positions.input);
  const across = rowComparison(inputKeys, vectors);
  for (let row = 0, at = 0; row < input.length && at < order.length; ) {
    const difference = across(row, order[at]);
    if (difference > 0) at++;
    else matches[row++] = difference === 0 ? runs[order[at]] : -1;
  }
  for (const { vector } of inputKeys.filter((_, i) => !positions.isNullSafe[i])) {
    vector.nulls?.forEach((isNull, row) => {
      if (isNull === 1) matches[row] = -1;
    });
  }
  return { table: [withColumn(table, runs)], input: withColumn(input, matches) };
}

function keysOf({ columns }: Batch, positions: readonly number[]): SortColumn[] {
  return positions.map((i) => ({ vector: columns[i], descending: false, nullsFirst: true }));
}

function withColumn({ length, columns }: Batch, values: Int32Array): Batch {
  return { length, columns: [...columns, numberVector(values)] };
}
