/**
 * Arrays that a task works in or decodes into, and that the next task uses again. A new one costs page faults, and V8
 * runs a full collection for every 64 MB of them, which would be a fifth of a scan's time.
 */
import { allocateLike, grown, type TypedArray, viewLike } from "./buffers.js";
import type { Batch, Vector } from "./vector.js";

const MIN_BYTES = 2 ** 13;
const MAX_BYTES = 2 ** 25;
const MAX_SPARE_BYTES = 48 * 2 ** 20;

interface Spares {
  bytes: number;
  readonly bySize: Map<number, ArrayBuffer[]>;
}

/** A thread that has gone idle loses them. */
let kept: WeakRef<Spares> | undefined;
const lent = new WeakMap<ArrayBufferLike, TypedArray>();

function spares(): Spares {
  let found = kept?.deref();
  if (found === undefined) {
    found = { bytes: 0, bySize: new Map() };
    kept = new WeakRef(found);
  }
  return found;
}

/** Buffers come in four sizes for each power of two. */
function sizeFor(bytes: number): number {
  const step = 2 ** (29 - Math.clz32(bytes));
  return step * Math.ceil(bytes / step);
}

function lend<T extends TypedArray>(model: T, length: number, zeroes: boolean): T {
  const bytes = length * model.BYTES_PER_ELEMENT;
  if (bytes < MIN_BYTES || bytes > MAX_BYTES) return allocateLike(model, length);
  const [all, size] = [spares(), sizeFor(bytes)];
  const spare = all.bySize.get(size)?.pop() ?? all.bySize.get(sizeFor(size + 1))?.pop();
  all.bytes -= spare?.byteLength ?? 0;
  if (spare !== undefined && zeroes) new Uint8Array(spare, 0, bytes).fill(0);
  const array = viewLike(model, spare ?? new ArrayBuffer(size), length);
  lent.set(array.buffer, array);
  return array;
}

/** A zeroed array of the same kind as `model`. Like all borrowed arrays, it need not be given back. */
export function borrow<T extends TypedArray>(model: T, length: number): T {
  return lend(model, length, true);
}

const [INTS, BYTES] = [new Int32Array(0), new Uint8Array(0)];

export function borrowInts(length: number): Int32Array {
  return borrow(INTS, length);
}

/** Bytes that may hold anything. */
export function borrowBytes(length: number): Uint8Array {
  return lend(BYTES, length, false);
}

export function borrowCopy<T extends TypedArray>(array: T): T {
  const copy = lend(array, array.length, false);
  copy.set(array as never);
  return copy;
}

const isLent = (array: TypedArray): boolean => lent.get(array.buffer) === array;

/** Nothing may use these arrays, or any view of them, afterwards. Any but the very ones that were lent are left alone. */
export function giveBack(...arrays: readonly TypedArray[]): void {
  for (const array of arrays) {
    if (!isLent(array)) continue;
    const [buffer, all] = [array.buffer as ArrayBuffer, spares()];
    lent.delete(buffer);
    if (all.bytes + buffer.byteLength > MAX_SPARE_BYTES) {
      all.bySize.clear();
      all.bytes = 0;
    }
    all.bytes += buffer.byteLength;
    all.bySize.set(buffer.byteLength, [...(all.bySize.get(buffer.byteLength) ?? []), buffer]);
  }
}

/** As `grown`, but it borrows the new array and gives the old one back. */
export function regrown<T extends TypedArray>(array: T, needed: number): T {
  const copy = grown(array, needed, borrow);
  giveBack(array);
  return copy;
}

function flatArrays(vector: Vector): TypedArray[] {
  if (vector.layout === "bytes") return [vector.offsets, vector.bytes];
  return vector.layout === "number" ? [vector.values] : vector.layout === "dictionary" ? [vector.codes] : [];
}

/** Gives back what a reader borrowed for the batch's columns, unless they are slices or have been kept. */
export function giveBackBatch({ columns }: Batch): void {
  for (const arrays of columns.map(flatArrays)) if (arrays.length > 0 && isLent(arrays[0])) giveBack(...arrays);
}

/** For a column, or a slice of one, that is to outlive its batch. */
export function keep(vector: Vector): Vector {
  for (const { buffer } of flatArrays(vector)) lent.delete(buffer);
  return vector;
}
