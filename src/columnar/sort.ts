import { compareDatums } from "../core/datum.js";
import { readDatums } from "./read.js";
import { takeInt32 } from "./take.js";
import { compareBytes } from "./utf8.js";
import type { BytesVector, Vector } from "./vector.js";

export interface SortColumn {
  readonly vector: Vector;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/**
 * The row numbers in Spark's order, with ties in their present order. Each key becomes a few signed 32-bit words
 * that sort as it does, and a stable radix sort runs on each word, from the least significant.
 */
export function sortedRows(keys: readonly SortColumn[], length: number): Int32Array {
  let rows = rowNumbers(length);
  for (const { vector, descending, nullsFirst } of keys.toReversed()) {
    for (const word of wordsOf(vector)) {
      const digits = takeInt32(word, rows);
      if (vector.nulls !== null) for (let i = 0; i < length; i++) if (vector.nulls[rows[i]] === 1) digits[i] = 0;
      rows = radixSort(rows, digits, descending);
    }
    if (vector.nulls !== null) rows = radixSort(rows, takeInt32(new Int32Array(vector.nulls), rows), nullsFirst);
  }
  return rows;
}

export function rowNumbers(length: number): Int32Array {
  const rows = new Int32Array(length);
  for (let i = 0; i < length; i++) rows[i] = i;
  return rows;
}

function wordsOf(vector: Vector): Int32Array[] {
  if (vector.layout === "boolean") return [new Int32Array(vector.values)];
  if (vector.layout === "bytes") return [rankBytes(vector)];
  if (vector.layout === "dictionary") return [takeInt32(rankBytes(vector.dictionary), vector.codes)];
  if (vector.layout === "number" && vector.large === null) {
    return vector.values instanceof Int32Array ? [vector.values] : doubleWords(vector.values);
  }
  const datums = readDatums(vector);
  return [ranks(vector.length, (a, b) => compareDatums(datums[a], datums[b]))];
}

/** A positive double's bits sort as it does, and a negative one's in reverse. */
function doubleWords(values: Float64Array): Int32Array[] {
  const bits = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const low = new Int32Array(values.length);
  const high = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    const flip = value < 0 ? -1 : 0;
    const isNumber = !Number.isNaN(value);
    low[i] = (isNumber ? bits[2 * i] ^ flip : 0) ^ 0x80000000;
    high[i] = !isNumber ? 0x7fffffff : value === 0 ? 0 : bits[2 * i + 1] ^ (flip >>> 1);
  }
  return [low, high];
}

function rankBytes({ bytes, offsets, length }: BytesVector): Int32Array {
  return ranks(length, (a, b) => compareBytes(bytes, offsets[a], offsets[a + 1], bytes, offsets[b], offsets[b + 1]));
}

/** For each row, the number of distinct smaller values. */
function ranks(length: number, compare: (a: number, b: number) => number): Int32Array {
  const rows = Array.from(rowNumbers(length)).sort(compare);
  const result = new Int32Array(length);
  for (let i = 1; i < length; i++)
    result[rows[i]] = result[rows[i - 1]] + (compare(rows[i - 1], rows[i]) === 0 ? 0 : 1);
  return result;
}

/** Sorts `rows` by `digits`, which is in the same order. Both are used up. */
function radixSort(unsorted: Int32Array, digits: Int32Array, descending: boolean): Int32Array {
  const { length } = unsorted;
  if (length < 2) return unsorted;
  let min = digits[0];
  let max = digits[0];
  for (let i = 1; i < length; i++) {
    if (digits[i] < min) min = digits[i];
    if (digits[i] > max) max = digits[i];
  }
  for (let i = 0; i < length; i++) digits[i] = descending ? max - digits[i] : digits[i] - min;
  const bits = 32 - Math.clz32(max - min);
  const step = Math.ceil(bits / Math.ceil(bits / (length < 1024 ? 6 : 11)));
  let from: Buffers = { rows: unsorted, digits };
  let to: Buffers | undefined;
  for (let shift = 0; shift < bits; shift += step) {
    to ??= { rows: new Int32Array(length), digits: new Int32Array(length) };
    scatter(from, to, shift, (1 << step) - 1);
    [from, to] = [to, from];
  }
  return from.rows;
}

interface Buffers {
  readonly rows: Int32Array;
  readonly digits: Int32Array;
}

function scatter({ rows, digits }: Buffers, to: Buffers, shift: number, mask: number): void {
  const next = new Int32Array(mask + 2);
  for (let i = 0; i < rows.length; i++) next[((digits[i] >>> shift) & mask) + 1]++;
  for (let bucket = 0; bucket < mask; bucket++) next[bucket + 1] += next[bucket];
  for (let i = 0; i < rows.length; i++) {
    const at = next[(digits[i] >>> shift) & mask]++;
    to.rows[at] = rows[i];
    to.digits[at] = digits[i];
  }
}
