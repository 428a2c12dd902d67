import { MIN_SHARED_BYTES, shared, type TypedArray } from "./buffers.js";
import type { Batch, BytesVector, Vector } from "./vector.js";

const sharedDictionaries = new WeakMap<Vector, Vector>();

/** The vector on shared memory, so that sending it to a thread copies nothing. */
export function shareVector<V extends Vector>(vector: V): V {
  return withArrays(vector, shared, (dictionary) => {
    if (!sharedDictionaries.has(dictionary)) sharedDictionaries.set(dictionary, shareVector(dictionary));
    return sharedDictionaries.get(dictionary) as Vector;
  });
}

export function shareBatch({ length, columns }: Batch): Batch {
  return { length, columns: columns.map(shareVector) };
}

/**
 * The batches with their large arrays on shared memory, for a worker to send. It must not transfer them instead: once
 * a thread has detached any buffer, V8 adds a check to each of its reads of an array, and loops take a third longer.
 */
export function shareLargeArrays(batches: readonly Batch[]): Batch[] {
  const copies = new Map<TypedArray, TypedArray>();
  const share = (array: TypedArray): TypedArray => {
    if (array.buffer.byteLength < MIN_SHARED_BYTES) return array;
    if (!copies.has(array)) copies.set(array, shared(array));
    return copies.get(array) as TypedArray;
  };
  return batches.map(({ length, columns }) => ({
    length,
    columns: columns.map((column) => withArrays(column, share, (dictionary) => dictionary)),
  }));
}

function withArrays<V extends Vector>(
  vector: V,
  mapArray: (array: TypedArray) => TypedArray,
  mapDictionary: (dictionary: BytesVector) => Vector,
): V {
  const mapChild = (child: Vector): Vector => withArrays(child, mapArray, mapDictionary);
  const entries = Object.entries(vector).map(([key, part]) => {
    if (ArrayBuffer.isView(part)) return [key, mapArray(part as TypedArray)];
    if (key === "items") return [key, mapChild(part)];
    if (key === "children") return [key, part.map(mapChild)];
    return [key, key === "dictionary" ? mapDictionary(part) : part];
  });
  return Object.fromEntries(entries);
}
