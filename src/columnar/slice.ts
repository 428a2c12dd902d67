import {
  type Batch,
  booleanVector,
  bytesVector,
  dictionaryVector,
  listVector,
  numberVector,
  objectVector,
  structVector,
  type Vector,
} from "./vector.js";

/** Rows `start` to `end`, as a view of the same memory. */
export function sliceVector(vector: Vector, start: number, end: number): Vector {
  const nulls = vector.nulls?.subarray(start, end) ?? null;
  switch (vector.layout) {
    case "boolean":
      return booleanVector(vector.values.subarray(start, end), nulls);
    case "number":
      return numberVector(vector.values.subarray(start, end), nulls, vector.large?.subarray(2 * start, 2 * end));
    case "bytes":
      return bytesVector(vector.isText, vector.offsets.subarray(start, end + 1), vector.bytes, nulls);
    case "dictionary":
      return dictionaryVector(vector.codes.subarray(start, end), vector.dictionary, nulls);
    case "list":
      return listVector(vector.offsets.subarray(start, end + 1), vector.items, nulls);
    case "struct": {
      const children = vector.children.map((child) => sliceVector(child, start, end));
      return structVector(end - start, children, nulls);
    }
    case "object":
      return objectVector(vector.values.slice(start, end), nulls);
  }
}

export function sliceBatch(batch: Batch, start: number, end: number): Batch {
  if (start === 0 && end === batch.length) return batch;
  return { length: end - start, columns: batch.columns.map((column) => sliceVector(column, start, end)) };
}

/** The batch in pieces of at most `rows` rows. */
export function splitBatch(batch: Batch, rows: number): Batch[] {
  const pieces: Batch[] = [];
  for (let at = 0; at < batch.length; at += rows) pieces.push(sliceBatch(batch, at, Math.min(at + rows, batch.length)));
  return pieces;
}
