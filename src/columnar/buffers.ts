import { FiresteelError } from "../core/errors.js";

export type TypedArray = Uint8Array | Int32Array | Uint32Array | Float64Array | BigInt64Array;

type Constructor<T> = { new (source: number | ArrayBufferLike): T; readonly BYTES_PER_ELEMENT: number };

function constructorOf<T extends TypedArray>(array: T): Constructor<T> {
  // A Buffer is a Uint8Array whose own constructor must not be called.
  return (array instanceof Uint8Array ? Uint8Array : array.constructor) as unknown as Constructor<T>;
}

/** A zeroed array of the same kind as `model`. */
export function allocateLike<T extends TypedArray>(model: T, length: number): T {
  return new (constructorOf(model))(length);
}

/** Offsets are 32-bit, which bounds every buffer. */
const MAX_LENGTH = 2 ** 31 - 1;

/** A copy of `array` with room for at least `needed` elements. */
export function grown<T extends TypedArray>(array: T, needed: number): T {
  if (needed > MAX_LENGTH) {
    throw new FiresteelError(
      "FIRESTEEL_COLUMN_TOO_LARGE",
      "A sort, join or aggregate needs over 2 GiB of one column in memory. Filter first, or select fewer columns.",
    );
  }
  const copy = allocateLike(array, Math.min(Math.max(needed, array.length * 2), MAX_LENGTH));
  copy.set(array as never);
  return copy;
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

/** `array` if it is on shared memory, else a copy that is. */
export function shared<T extends TypedArray>(array: T): T {
  if (!isSharing || array.buffer instanceof SharedArrayBuffer) return array;
  const copy = new (constructorOf(array))(new SharedArrayBuffer(array.byteLength));
  copy.set(array as never);
  return copy;
}

/** Zeros on shared memory. */
export function sharedInts(length: number): Int32Array {
  return isSharing ? new Int32Array(new SharedArrayBuffer(4 * length)) : new Int32Array(length);
}
