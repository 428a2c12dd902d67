import { rowComparison } from "./compare.js";
import { readNumber } from "./read.js";
import type { SortColumn } from "./sort.js";
import type { BytesVector, Vector } from "./vector.js";

/**
 * For each row, how many of the sorted `bounds` come before it. A bound that ties with it does if `isBefore` says so,
 * which lets a run of equal keys be split.
 */
export function rangesOf(
  keys: readonly SortColumn[],
  bounds: readonly Vector[],
  isBefore: (bound: number) => boolean,
): Int32Array {
  const compare = rowComparison(keys, bounds);
  const rough = roughOrder(keys[0]);
  const count = bounds[0].length;
  const firstStep = 1 << (31 - Math.clz32(count));
  const roughBounds = new Float64Array(2 * firstStep).fill(Number.POSITIVE_INFINITY);
  roughBounds.set(roughOrder({ ...keys[0], vector: bounds[0] }));
  const ranges = new Int32Array(rough.length);
  for (let row = 0; row < rough.length; row++) {
    const value = rough[row];
    let low = 0;
    for (let step = firstStep; step > 0; step >>= 1) low += step & -Number(roughBounds[low + step - 1] < value);
    if (roughBounds[low] === value) {
      for (let high = count; low < high; ) {
        const middle = (low + high) >> 1;
        const order = roughBounds[middle] > value ? -1 : compare(row, middle);
        if (order > 0 || (order === 0 && isBefore(middle))) low = middle + 1;
        else high = middle;
      }
    }
    ranges[row] = low;
  }
  return ranges;
}

/** A number for each row that never falls as the key's order goes on. Different keys may have the same one. */
function roughOrder({ vector, descending, nullsFirst }: SortColumn): Float64Array {
  const numbers = roughValues(vector);
  const { nulls } = vector;
  if (descending) for (let i = 0; i < numbers.length; i++) numbers[i] = -numbers[i];
  const edge = nullsFirst ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  if (nulls !== null) for (let i = 0; i < numbers.length; i++) if (nulls[i] === 1) numbers[i] = edge;
  return numbers;
}

function roughValues(vector: Vector): Float64Array {
  const numbers = new Float64Array(vector.length);
  if (vector.layout === "boolean" || vector.layout === "number") numbers.set(vector.values);
  if (vector.layout === "number" && vector.values instanceof Float64Array) {
    for (let i = 0; i < numbers.length; i++) {
      if (Number.isNaN(numbers[i]))
        numbers[i] = vector.large ? Number(readNumber(vector, i)) : Number.POSITIVE_INFINITY;
    }
  }
  if (vector.layout === "bytes") for (let i = 0; i < numbers.length; i++) numbers[i] = prefixOf(vector, i);
  if (vector.layout === "dictionary")
    for (let i = 0; i < numbers.length; i++) numbers[i] = prefixOf(vector.dictionary, vector.codes[i]);
  return numbers;
}

/** As many of the first bytes as a double holds exactly. */
function prefixOf({ bytes, offsets }: BytesVector, row: number): number {
  const end = offsets[row + 1];
  let prefix = 0;
  for (let at = offsets[row], last = at + 6; at < last; at++) prefix = 256 * prefix + (at < end ? bytes[at] : 0);
  return prefix;
}
