import { compareDatums } from "../core/datum.js";
import { readDatum } from "./read.js";
import type { SortColumn } from "./sort.js";
import { compareBytes } from "./utf8.js";
import type { BytesVector, DictionaryVector, Vector } from "./vector.js";

/** Below zero if row `a` of one batch comes before row `b` of another, and zero if they tie. */
export type RowComparison = (a: number, b: number) => number;

/** Compares the rows of `keys` with those of `others`, which has a vector of the same type for each key. */
export function rowComparison(keys: readonly SortColumn[], others: readonly Vector[]): RowComparison {
  const each = keys.map((key, i) => keyComparison(key, others[i]));
  if (each.length === 1) return each[0];
  return (a, b) => {
    let order = 0;
    for (let i = 0; i < each.length && order === 0; i++) order = each[i](a, b);
    return order;
  };
}

function keyComparison({ vector, descending, nullsFirst }: SortColumn, other: Vector): RowComparison {
  const compare = valueComparison(vector, other);
  const [valueSign, nullSign] = [descending ? -1 : 1, nullsFirst ? -1 : 1];
  const [left, right] = [vector.nulls, other.nulls];
  return (a, b) => {
    const x = left === null ? 0 : left[a];
    const y = right === null ? 0 : right[b];
    return (x | y) === 0 ? valueSign * compare(a, b) : nullSign * (x - y);
  };
}

function valueComparison(left: Vector, right: Vector): RowComparison {
  if (!isString(left) || !isString(right)) return (a, b) => compareDatums(readDatum(left, a), readDatum(right, b));
  const [x, y] = [entriesOf(left), entriesOf(right)];
  return (a, b) => {
    const i = left.layout === "bytes" ? a : left.codes[a];
    const j = right.layout === "bytes" ? b : right.codes[b];
    return compareBytes(x.bytes, x.offsets[i], x.offsets[i + 1], y.bytes, y.offsets[j], y.offsets[j + 1]);
  };
}

function isString(vector: Vector): vector is BytesVector | DictionaryVector {
  return vector.layout === "bytes" || vector.layout === "dictionary";
}

function entriesOf(vector: BytesVector | DictionaryVector): BytesVector {
  return vector.layout === "bytes" ? vector : vector.dictionary;
}
