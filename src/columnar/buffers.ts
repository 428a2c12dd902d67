import { Buffer } from "node:buffer";
import { FiresteelError } from "../core/errors.js";
import { countShared } from "./ballast.js";

export type TypedArray = Uint8Array | Int32Array | Uint32Array | Float64Array | BigInt64Array;

type Constructor<T> = {
  new (source: number | ArrayBufferLike, offset?: number, length?: number): T;
  readonly BYTES_PER_ELEMENT: number;
};

function constructorOf<T extends TypedArray>(array: T): Constructor<T> {
  // A Buffer is a Uint8Array whose own constructor must not be called.
  return (array instanceof Uint8Array ? Uint8Array : array.constructor) as unknown as Constructor<T>;
}

/** A zeroed array of the same kind as `model`. */
export function allocateLike<T extends TypedArray>(model: T, length: number): T {
  return new (constructorOf(model))(length);
}

/** The start of `buffer` as an array of the same kind as `model`. */
export function viewLike<T extends TypedArray>(model: T, buffer: ArrayBuffer, length: number): T {
  return new (constructorOf(model))(buffer, 0, length);
}

/** Offsets are 32-bit, which bounds every buffer. */
const MAX_LENGTH = 2 ** 31 - 1;

function checkLength(length: number): void {
  if (length <= MAX_LENGTH) return;
  throw new FiresteelError(
    "FIRESTEEL_COLUMN_TOO_LARGE",
    "A sort, join or aggregate needs over 2 GiB of one column in memory. Filter first, or select fewer columns.",
  );
}

/** A copy of `array` with room for at least `needed` elements. */
export function grown<T extends TypedArray>(array: T, needed: number, allocate = allocateLike): T {
  checkLength(needed);
  const copy = allocate(array, Math.min(Math.max(needed, array.length * 2), MAX_LENGTH));
  copy.set(array as never);
  return copy;
}

/** `array` at exactly `length`, copied only if it is too short or would pin much unused memory. */
export function trimmed<T extends TypedArray>(array: T, length: number): T {
  if (length <= array.length && length >= array.length * 0.75) return array.subarray(0, length) as T;
  const copy = allocateLike(array, length);
  copy.set(array.subarray(0, length) as never);
  return copy;
}

const MIN_NATIVE_BYTES = 256;

/** `target.set(source, at)`. With shared memory that goes byte by byte unless both are aligned, and `fill` does not. */
export function copyInto(target: TypedArray, at: number, source: TypedArray): void {
  const { byteLength } = source;
  if (byteLength < MIN_NATIVE_BYTES || target.BYTES_PER_ELEMENT !== source.BYTES_PER_ELEMENT) {
    target.set(source as never, at);
    return;
  }
  const place = Buffer.from(target.buffer, target.byteOffset + at * target.BYTES_PER_ELEMENT, byteLength);
  place.fill(new Uint8Array(source.buffer, source.byteOffset, byteLength));
}

let isSharing = true;

/** Runs `work` with plain memory in place of shared, for a result that stays on this thread and is soon garbage. */
export function withoutSharing<T>(work: () => T): T {
  isSharing = false;
  try {
    return work();
  } finally {
    isSharing = true;
  }
}

function sharedLike<T extends TypedArray>(model: T, length: number): T {
  if (!isSharing) return allocateLike(model, length);
  countShared(length * model.BYTES_PER_ELEMENT);
  return new (constructorOf(model))(new SharedArrayBuffer(length * model.BYTES_PER_ELEMENT));
}

/** `array` if it is on shared memory, else a copy that is. */
export function shared<T extends TypedArray>(array: T): T {
  if (!isSharing || array.buffer instanceof SharedArrayBuffer) return array;
  const copy = sharedLike(array, array.length);
  copyInto(copy, 0, array);
  return copy;
}

const INTS = new Int32Array(0);

/** Zeros on shared memory. */
export function sharedInts(length: number): Int32Array {
  return sharedLike(INTS, length);
}

/** A smaller array is quicker to copy into a message than to share. */
export const MIN_SHARED_BYTES = 16 * 1024;

/** A zeroed array of the same kind as `model`, for rows that will go to another thread. */
export function allocateShared<T extends TypedArray>(model: T, length: number): T {
  checkLength(length);
  return (length * model.BYTES_PER_ELEMENT < MIN_SHARED_BYTES ? allocateLike : sharedLike)(model, length);
}
