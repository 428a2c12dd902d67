/**
 * Vectors and batches: immutable plain data over typed arrays, so they can be sent to a thread.
 * A vector does not carry its data type; the plan does.
 */
export interface Batch {
  readonly length: number;
  readonly columns: readonly Vector[];
}

export type Vector =
  BooleanVector | NumberVector | BytesVector | DictionaryVector | ListVector | StructVector | ObjectVector;

interface VectorBase {
  readonly length: number;
  /** One byte a row, 1 for NULL; or `null` if no row is. What lies under a NULL is in bounds, but means nothing. */
  readonly nulls: Uint8Array | null;
}

/** BOOLEAN and VOID: one byte a row, 0 or 1. */
export interface BooleanVector extends VectorBase {
  readonly layout: "boolean";
  readonly values: Uint8Array;
}

/**
 * The `int32` representation uses an Int32Array and `float64` a Float64Array. `wide` uses the narrowest form that
 * holds all of this vector's values: an Int32Array, a Float64Array of safe integers, or that with `large`.
 */
export interface NumberVector extends VectorBase {
  readonly layout: "number";
  readonly values: Int32Array | Float64Array;
  /** Where `values[i]` is NaN, the value is the 128-bit integer in words `2i` (low) and `2i + 1` (high). */
  readonly large: BigInt64Array | null;
}

/** STRING as valid UTF-8, and BINARY. Row `i` is `bytes[offsets[i]..offsets[i + 1]]`; `offsets[0]` may be above 0. */
export interface BytesVector extends VectorBase {
  readonly layout: "bytes";
  readonly isText: boolean;
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
}

/**
 * STRING as positions in a dictionary that is not empty and has no NULLs, though it may repeat an entry.
 * Work on an entry is remembered for as long as consecutive batches hold the same dictionary object.
 */
export interface DictionaryVector extends VectorBase {
  readonly layout: "dictionary";
  readonly codes: Int32Array;
  readonly dictionary: BytesVector;
}

/** ARRAY, and MAP as a list of key and value structs. Row `i` is `items[offsets[i]..offsets[i + 1]]`. */
export interface ListVector extends VectorBase {
  readonly layout: "list";
  readonly offsets: Int32Array;
  readonly items: Vector;
}

/** STRUCT, and a calendar interval as its months, days and microseconds. */
export interface StructVector extends VectorBase {
  readonly layout: "struct";
  readonly children: readonly Vector[];
}

/** JavaScript values with no encoding. These never leave the main thread. */
export interface ObjectVector extends VectorBase {
  readonly layout: "object";
  readonly values: readonly unknown[];
}

export function numberVector(
  values: Int32Array | Float64Array,
  nulls: Uint8Array | null = null,
  large: BigInt64Array | null = null,
): NumberVector {
  return { layout: "number", length: values.length, nulls, values, large };
}

export function booleanVector(values: Uint8Array, nulls: Uint8Array | null = null): BooleanVector {
  return { layout: "boolean", length: values.length, nulls, values };
}

export function bytesVector(
  isText: boolean,
  offsets: Int32Array,
  bytes: Uint8Array,
  nulls: Uint8Array | null = null,
): BytesVector {
  return { layout: "bytes", length: offsets.length - 1, nulls, isText, offsets, bytes };
}

export function dictionaryVector(
  codes: Int32Array,
  dictionary: BytesVector,
  nulls: Uint8Array | null = null,
): DictionaryVector {
  return { layout: "dictionary", length: codes.length, nulls, codes, dictionary };
}

export function listVector(offsets: Int32Array, items: Vector, nulls: Uint8Array | null = null): ListVector {
  return { layout: "list", length: offsets.length - 1, nulls, offsets, items };
}

export function structVector(
  length: number,
  children: readonly Vector[],
  nulls: Uint8Array | null = null,
): StructVector {
  return { layout: "struct", length, nulls, children };
}

export function objectVector(values: readonly unknown[], nulls: Uint8Array | null = null): ObjectVector {
  return { layout: "object", length: values.length, nulls, values };
}

export function countRows(batches: readonly { readonly length: number }[]): number {
  return batches.reduce((rows, batch) => rows + batch.length, 0);
}
