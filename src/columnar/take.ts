import { copyInto, grown } from "./buffers.js";
import { copyWords, MAX_WORDWISE_BYTES, viewOf } from "./byte-words.js";
import {
  type Batch,
  type BytesVector,
  booleanVector,
  bytesVector,
  dictionaryVector,
  type ListVector,
  listVector,
  numberVector,
  objectVector,
  structVector,
  type Vector,
} from "./vector.js";

/** A new vector of the given rows, in that order. It shares nothing with the old one but a dictionary. */
export function takeVector(vector: Vector, rows: Int32Array): Vector {
  const taken = vector.nulls && takeUint8(vector.nulls, rows);
  const nulls = taken?.includes(1) ? taken : null;
  switch (vector.layout) {
    case "boolean":
      return booleanVector(takeUint8(vector.values, rows), nulls);
    case "number": {
      const { values, large } = vector;
      if (values instanceof Int32Array) return numberVector(takeInt32(values, rows), nulls);
      return numberVector(takeFloat64(values, rows), nulls, large && takeLarge(large, rows));
    }
    case "bytes":
      return takeBytes(vector, rows, nulls);
    case "dictionary": {
      const codes = takeInt32(vector.codes, rows);
      // A few rows must not pin, or carry between threads, a large dictionary.
      if (vector.dictionary.length > rows.length) return takeBytes(vector.dictionary, codes, nulls);
      return dictionaryVector(codes, vector.dictionary, nulls);
    }
    case "list":
      return takeLists(vector, rows, nulls);
    case "struct":
      return structVector(
        rows.length,
        vector.children.map((child) => takeVector(child, rows)),
        nulls,
      );
    case "object":
      return objectVector(
        Array.from(rows, (row) => vector.values[row]),
        nulls,
      );
  }
}

export function takeBatch({ columns }: Batch, rows: Int32Array): Batch {
  return { length: rows.length, columns: columns.map((column) => takeVector(column, rows)) };
}

// One function for each kind of array keeps each loop monomorphic.

function takeUint8(source: Uint8Array, rows: Int32Array): Uint8Array {
  const target = new Uint8Array(rows.length);
  for (let i = 0; i < rows.length; i++) target[i] = source[rows[i]];
  return target;
}

export function takeInt32(source: Int32Array, rows: Int32Array): Int32Array {
  const target = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) target[i] = source[rows[i]];
  return target;
}

function takeFloat64(source: Float64Array, rows: Int32Array): Float64Array {
  const target = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) target[i] = source[rows[i]];
  return target;
}

function takeLarge(source: BigInt64Array, rows: Int32Array): BigInt64Array {
  const target = new BigInt64Array(2 * rows.length);
  for (let i = 0; i < target.length; i++) target[i] = source[2 * rows[i >> 1] + (i & 1)];
  return target;
}

function takeOffsets(source: Int32Array, rows: Int32Array): { offsets: Int32Array; total: number } {
  const offsets = new Int32Array(rows.length + 1);
  let total = 0;
  for (let i = 0; i < rows.length; i++) {
    total += source[rows[i] + 1] - source[rows[i]];
    offsets[i + 1] = total;
  }
  return { offsets, total };
}

export function takeBytes(source: BytesVector, rows: Int32Array, nulls: Uint8Array | null): BytesVector {
  const { offsets, total } = takeOffsets(source.offsets, rows);
  const bytes = grown(new Uint8Array(0), total);
  copyRuns(source, rows, offsets, bytes);
  return bytesVector(source.isText, offsets, bytes, nulls);
}

/** Rows that follow each other are copied at once. */
function copyRuns(source: BytesVector, rows: Int32Array, offsets: Int32Array, target: Uint8Array): void {
  const [from, to] = [viewOf(source.bytes), viewOf(target)];
  for (let first = 0, next = 1; first < rows.length; first = next++) {
    while (next < rows.length && rows[next] === rows[next - 1] + 1) next++;
    const start = source.offsets[rows[first]];
    const length = offsets[next] - offsets[first];
    if (length > MAX_WORDWISE_BYTES) copyInto(target, offsets[first], source.bytes.subarray(start, start + length));
    else copyWords(from, start, length, to, offsets[first]);
  }
}

function takeLists(source: ListVector, rows: Int32Array, nulls: Uint8Array | null): Vector {
  const { offsets, total } = takeOffsets(source.offsets, rows);
  const items = grown(new Int32Array(0), total);
  for (let i = 0; i < rows.length; i++) {
    for (let at = offsets[i], from = source.offsets[rows[i]]; at < offsets[i + 1]; at++) items[at] = from++;
  }
  return listVector(offsets, takeVector(source.items, items), nulls);
}
