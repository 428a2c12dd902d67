/**
 * Arrays for a task to work in, which the next task uses again. V8 runs a full collection for every 64 MB of new
 * buffers, and that would be a fifth of a large aggregate's time.
 */
import { allocateLike, grown, type TypedArray, viewLike } from "./buffers.js";

const MIN_BYTES = 2 ** 13;
const MAX_BYTES = 2 ** 24;
const MAX_SPARE_BYTES = 2 ** 25;

interface Spares {
  bytes: number;
  /** By the logarithm of their size. */
  readonly buffers: ArrayBuffer[][];
}

/** A thread that has gone idle loses them. */
let kept: WeakRef<Spares> | undefined;
const lent = new WeakSet<ArrayBufferLike>();

function spares(): Spares {
  let found = kept?.deref();
  if (found === undefined) {
    found = { bytes: 0, buffers: Array.from({ length: 32 }, () => []) };
    kept = new WeakRef(found);
  }
  return found;
}

const sizeClass = (bytes: number): number => 32 - Math.clz32(bytes - 1);

/** A zeroed array of the same kind as `model`. It need not be given back. */
export function borrow<T extends TypedArray>(model: T, length: number): T {
  const bytes = length * model.BYTES_PER_ELEMENT;
  if (bytes < MIN_BYTES || bytes > MAX_BYTES) return allocateLike(model, length);
  const all = spares();
  const spare = all.buffers[sizeClass(bytes)].pop();
  if (spare !== undefined) {
    all.bytes -= spare.byteLength;
    new Uint8Array(spare, 0, bytes).fill(0);
  }
  const buffer = spare ?? new ArrayBuffer(2 ** sizeClass(bytes));
  lent.add(buffer);
  return viewLike(model, buffer, length);
}

const INTS = new Int32Array(0);

export function borrowInts(length: number): Int32Array {
  return borrow(INTS, length);
}

/** Nothing may use these arrays, or any view of them, afterwards. Those that were not borrowed are left alone. */
export function giveBack(...arrays: readonly TypedArray[]): void {
  for (const { buffer } of arrays) {
    if (!lent.delete(buffer)) continue;
    const all = spares();
    if (all.bytes + buffer.byteLength > MAX_SPARE_BYTES) continue;
    all.bytes += buffer.byteLength;
    all.buffers[sizeClass(buffer.byteLength)].push(buffer as ArrayBuffer);
  }
}

/** As `grown`, but it borrows the new array and gives the old one back. */
export function regrown<T extends TypedArray>(array: T, needed: number): T {
  const copy = grown(array, needed, borrow);
  giveBack(array);
  return copy;
}
