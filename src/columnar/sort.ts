import { compareDatums } from "../core/datum.js";
import { RadixSorter } from "./radix-sorter.js";
import { readDatums } from "./read.js";
import { takeInt32 } from "./take.js";
import { compareBytes } from "./utf8.js";
import type { BytesVector, Vector } from "./vector.js";

export interface SortColumn {
  readonly vector: Vector;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** A part of a key: a signed 32-bit word for each row, or a string, which has a word at each depth. */
interface Level {
  readonly source: Int32Array | BytesVector;
  /** All ones to reverse the order. */
  readonly flip: number;
  /** The rows that tie whatever `source` says. An earlier level has set them apart. */
  readonly nulls: Uint8Array | null;
}

/**
 * The row numbers in Spark's order, with ties in their present order. Each key becomes words that sort as it does.
 * The rows are sorted by the first word, and then each run of ties by the next, so most words are never read.
 */
export function sortedRows(keys: readonly SortColumn[], length: number): Int32Array {
  const sorter = new RadixSorter(rowNumbers(length));
  const { rows, digits } = sorter;
  const levels = keys.flatMap(levelsOf);
  // Four numbers for each run that is still to sort: its start, its end, its level and its depth in a string.
  const pending = length > 1 && levels.length > 0 ? [0, length, 0, 0] : [];
  while (pending.length > 0) {
    let depth = pending.pop() as number;
    let level = pending.pop() as number;
    const end = pending.pop() as number;
    const start = pending.pop() as number;
    const { source, flip, nulls } = levels[level];
    if (nulls !== null && nulls[rows[start]] === 1) {
      digits.fill(0, start, end);
      level++;
    } else if (source instanceof Int32Array) {
      for (let i = start; i < end; i++) digits[i] = source[rows[i]] ^ flip;
      level++;
    } else if (loadText(source, depth, flip, sorter, start, end)) {
      depth += 4;
    } else {
      depth = 0;
      level++;
    }
    sorter.sort(start, end);
    if (level === levels.length) continue;
    for (let to = end, from = end - 1; to > start; to = from--) {
      while (from > start && digits[from - 1] === digits[from]) from--;
      if (to - from > 1) pending.push(from, to, level, depth);
    }
  }
  return rows;
}

export function rowNumbers(length: number): Int32Array {
  const rows = new Int32Array(length);
  for (let i = 0; i < length; i++) rows[i] = i;
  return rows;
}

/** Loads the four bytes at `depth`, padded with zeros. If no string reaches that far, it loads lengths and gives false. */
function loadText(
  { bytes, offsets }: BytesVector,
  depth: number,
  flip: number,
  { rows, digits }: RadixSorter,
  start: number,
  end: number,
): boolean {
  let hasMore = false;
  for (let i = start; i < end; i++) {
    const at = offsets[rows[i]] + depth;
    const left = offsets[rows[i] + 1] - at;
    let word = 0;
    if (left >= 4) word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
    else for (let byte = 0; byte < left; byte++) word |= bytes[at + byte] << (24 - 8 * byte);
    if (left > 0) hasMore = true;
    digits[i] = word ^ flip ^ (1 << 31);
  }
  if (!hasMore) for (let i = start; i < end; i++) digits[i] = (offsets[rows[i] + 1] - offsets[rows[i]]) ^ flip;
  return hasMore;
}

function levelsOf({ vector, descending, nullsFirst }: SortColumn): Level[] {
  const { nulls } = vector;
  const levels = sourcesOf(vector).map((source) => ({ source, flip: descending ? -1 : 0, nulls }));
  return nulls === null
    ? levels
    : [{ source: new Int32Array(nulls), flip: nullsFirst ? -1 : 0, nulls: null }, ...levels];
}

function sourcesOf(vector: Vector): Level["source"][] {
  if (vector.layout === "boolean") return [new Int32Array(vector.values)];
  if (vector.layout === "bytes") return [vector];
  if (vector.layout === "dictionary") return [takeInt32(rankEntries(vector.dictionary), vector.codes)];
  if (vector.layout === "number" && vector.large === null) {
    return vector.values instanceof Int32Array ? [vector.values] : doubleWords(vector.values);
  }
  const datums = readDatums(vector);
  const compare = (a: number, b: number): number => compareDatums(datums[a], datums[b]);
  return [ranks(Array.from(rowNumbers(vector.length)).sort(compare), compare)];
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
  return [high, low];
}

function rankEntries(vector: BytesVector): Int32Array {
  const { bytes, offsets, length } = vector;
  return ranks(sortedRows([{ vector, descending: false, nullsFirst: true }], length), (a, b) =>
    compareBytes(bytes, offsets[a], offsets[a + 1], bytes, offsets[b], offsets[b + 1]),
  );
}

/** For each row, the number of distinct smaller values. */
function ranks(sorted: ArrayLike<number>, compare: (a: number, b: number) => number): Int32Array {
  const result = new Int32Array(sorted.length);
  for (let i = 1; i < sorted.length; i++)
    result[sorted[i]] = result[sorted[i - 1]] + (compare(sorted[i - 1], sorted[i]) === 0 ? 0 : 1);
  return result;
}
