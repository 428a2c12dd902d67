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
  const roughBounds = roughOrder({ ...keys[0], vector: bounds[0] });
  const grid = new Grid(roughBounds);
  const { firstBounds } = grid;
  const ranges = new Int32Array(rough.length);
  for (let row = 0; row < rough.length; row++) {
    const value = rough[row];
    const cell = grid.cellOf(value);
    let low = firstBounds[cell];
    for (let high = firstBounds[cell + 1]; low < high; ) {
      const middle = (low + high) >> 1;
      const order = roughBounds[middle] === value ? compare(row, middle) : roughBounds[middle] < value ? 1 : -1;
      if (order > 0 || (order === 0 && isBefore(middle))) low = middle + 1;
      else high = middle;
    }
    ranges[row] = low;
  }
  return ranges;
}

const CELLS_PER_BOUND = 64;

/** Cells of equal width over the sorted bounds. Most have no bound in them, and their values need no search. */
class Grid {
  /** For each cell, how many bounds lie in earlier ones. */
  readonly firstBounds: Int32Array;
  private readonly least: number;
  private readonly scale: number;
  private readonly lastCell: number;

  constructor(bounds: Float64Array) {
    const finite = bounds.filter(Number.isFinite);
    this.lastCell = CELLS_PER_BOUND * bounds.length;
    this.least = finite[0] ?? 0;
    this.scale = (this.lastCell - 2) / (finite[finite.length - 1] - this.least);
    if (!(this.scale > 0 && Number.isFinite(this.scale))) this.scale = 1;
    this.firstBounds = new Int32Array(this.lastCell + 2);
    for (const bound of bounds) this.firstBounds[this.cellOf(bound) + 1]++;
    for (let cell = 0; cell <= this.lastCell; cell++) this.firstBounds[cell + 1] += this.firstBounds[cell];
  }

  /** It never falls as the value rises. */
  cellOf(value: number): number {
    const place = (value - this.least) * this.scale + 1;
    return place < 0 ? 0 : place < this.lastCell ? place | 0 : this.lastCell;
  }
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
