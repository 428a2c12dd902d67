import type { Batch, BytesVector, DictionaryVector, Vector } from "./vector.js";

const OBJECT_BYTES = 64;

/**
 * About how many bytes the rows take with no encoding. It depends on their values alone, and never on dictionaries or
 * the width of integers, which vary with the thread that made the batch.
 */
export function plainSize({ length, columns }: Batch): number {
  return columns.reduce((bytes, column) => bytes + plainSizeOf(column, 0, length), 0);
}

function plainSizeOf(vector: Vector, start: number, end: number): number {
  const rows = end - start;
  switch (vector.layout) {
    case "boolean":
      return rows;
    case "number":
      return 8 * rows;
    case "bytes":
      return 4 * rows + textBytes(vector, start, end);
    case "dictionary":
      return 4 * rows + entryBytes(vector, start, end);
    case "list":
      return 4 * rows + plainSizeOf(vector.items, vector.offsets[start], vector.offsets[end]);
    case "struct":
      return vector.children.reduce((bytes, child) => bytes + plainSizeOf(child, start, end), 0);
    case "object":
      return OBJECT_BYTES * rows;
  }
}

function textBytes({ offsets, nulls }: BytesVector, start: number, end: number): number {
  let bytes = offsets[end] - offsets[start];
  if (nulls !== null) for (let i = start; i < end; i++) bytes -= nulls[i] * (offsets[i + 1] - offsets[i]);
  return bytes;
}

function entryBytes({ codes, dictionary: { offsets }, nulls }: DictionaryVector, start: number, end: number): number {
  let bytes = 0;
  for (let i = start; i < end; i++)
    if (nulls === null || nulls[i] === 0) bytes += offsets[codes[i] + 1] - offsets[codes[i]];
  return bytes;
}

/** The bytes that the batch's arrays take now. A dictionary counts in full. */
export function storedSize({ columns }: Batch): number {
  return columns.reduce((bytes, column) => bytes + storedSizeOf(column), 0);
}

function storedSizeOf(vector: Vector): number {
  let bytes = 0;
  for (const part of Object.values(vector)) if (ArrayBuffer.isView(part)) bytes += part.byteLength;
  if (vector.layout === "dictionary") return bytes + storedSizeOf(vector.dictionary);
  if (vector.layout === "list") return bytes + storedSizeOf(vector.items);
  if (vector.layout === "struct") return bytes + storedSize({ length: vector.length, columns: vector.children });
  return vector.layout === "object" ? bytes + OBJECT_BYTES * vector.length : bytes;
}
