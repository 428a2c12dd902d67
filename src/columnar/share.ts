import { shared, type TypedArray } from "./buffers.js";
import type { Batch, Vector } from "./vector.js";

const sharedDictionaries = new WeakMap<Vector, Vector>();

/** The vector on shared memory, so that sending it to a thread copies nothing. */
export function shareVector<V extends Vector>(vector: V): V {
  const entries = Object.entries(vector).map(([key, part]) => {
    if (ArrayBuffer.isView(part)) return [key, shared(part as TypedArray)];
    if (key === "items") return [key, shareVector(part)];
    if (key === "children") return [key, part.map(shareVector)];
    if (key !== "dictionary") return [key, part];
    if (!sharedDictionaries.has(part)) sharedDictionaries.set(part, shareVector(part));
    return [key, sharedDictionaries.get(part)];
  });
  return Object.fromEntries(entries);
}

export function shareBatch({ length, columns }: Batch): Batch {
  return { length, columns: columns.map(shareVector) };
}

/** Copying less than this is quicker than moving it, and Node's pooled buffers, which cannot move, are smaller. */
const MIN_TRANSFER_BYTES = 32 * 1024;

/** The buffers that can be moved to another thread along with batches that this thread is done with. */
export function transferableBuffers(batches: readonly Batch[]): ArrayBuffer[] {
  const buffers = new Set<ArrayBuffer>();
  const visit = (vector: Vector): void => {
    for (const part of Object.values(vector)) {
      const buffer = ArrayBuffer.isView(part) ? part.buffer : undefined;
      if (buffer instanceof ArrayBuffer && buffer.byteLength >= MIN_TRANSFER_BYTES) buffers.add(buffer);
    }
    if (vector.layout === "list") visit(vector.items);
    if (vector.layout === "struct") vector.children.forEach(visit);
  };
  for (const { columns } of batches) columns.forEach(visit);
  return [...buffers];
}
