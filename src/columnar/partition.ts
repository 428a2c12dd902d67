import { datumKey } from "../core/datum.js";
import { hashWords, viewOf } from "./byte-words.js";
import { readDatum } from "./read.js";
import { scatterBatches } from "./scatter.js";
import { borrowInts, giveBack } from "./spares.js";
import { takeBytes, takeInt32 } from "./take.js";
import { encodeUtf8 } from "./utf8.js";
import type { Batch, BytesVector, NumberVector, Vector } from "./vector.js";

/** Integers that differ only in this many low bits form a page. */
export const PAGE_BITS = 10;

/** Which rows belong together. */
export interface Partitioning {
  /** The number of leading columns that decide it. */
  readonly keys: number;
  /** For one integer key with few rows for each value: whether to keep each page of keys in one part. */
  readonly byPage?: boolean;
}

/**
 * Splits one or more batches so that rows with equal keys go to the same part, in their order. If `count` is n
 * times another, each n parts in a row have the rows of one of that other's.
 */
export function partitionBatches(batches: readonly Batch[], { keys, byPage }: Partitioning, count: number): Batch[] {
  const parts = batches.map(({ columns, length }) => hashParts(columns.slice(0, keys), length, count, 0, byPage));
  return scatterBatches(batches, parts, count);
}

/** For each row, a number below `count` that follows from its keys. Each `seed` deals the keys out afresh. The array is borrowed. */
export function hashParts(
  keys: readonly Vector[],
  length: number,
  count: number,
  seed: number,
  byPage = false,
): Int32Array {
  const parts = borrowInts(length).fill(Math.imul(seed, 0x632be5ab));
  for (const key of keys) {
    const hashes = hashesOf(key);
    mixIn(parts, hashes, key.nulls, byPage ? PAGE_BITS : 0);
    if (key.layout !== "number" || hashes !== key.values) giveBack(hashes);
  }
  spread(parts, count);
  return parts;
}

function mixIn(total: Int32Array, hashes: Int32Array, nulls: Uint8Array | null, shift: number): void {
  for (let i = 0; i < total.length; i++) {
    total[i] = Math.imul(total[i] + (nulls !== null && nulls[i] === 1 ? 0 : hashes[i] >> shift), 0x27d4eb2f);
  }
}

function spread(hashes: Int32Array, count: number): void {
  for (let i = 0; i < hashes.length; i++) {
    const hash = Math.imul(hashes[i] ^ (hashes[i] >>> 16), 0x85ebca6b);
    hashes[i] = Math.imul(Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35) >>> 16, count) >>> 16;
  }
}

/** A hash of each value that does not depend on how the vector stores it. */
function hashesOf(vector: Vector): Int32Array {
  switch (vector.layout) {
    case "boolean":
      return new Int32Array(vector.values);
    case "number":
      return vector.values instanceof Int32Array ? vector.values : hashNumbers(vector);
    case "bytes":
      return hashStrings(vector);
    case "dictionary": {
      const { codes, dictionary } = vector;
      const isSmall = dictionary.length <= codes.length;
      return isSmall ? takeInt32(hashStrings(dictionary), codes) : hashStrings(takeBytes(dictionary, codes, null));
    }
    default:
      return new Int32Array(vector.length).map((_, i) => {
        const bytes = encodeUtf8(datumKey(readDatum(vector, i)));
        return hashWords(viewOf(bytes), 0, bytes.length);
      });
  }
}

function hashStrings({ bytes, offsets, length }: BytesVector): Int32Array {
  const [view, hashes] = [viewOf(bytes), borrowInts(length)];
  for (let i = 0; i < length; i++) hashes[i] = hashWords(view, offsets[i], offsets[i + 1] - offsets[i]);
  return hashes;
}

/** A 32-bit integer hashes to itself, as it does in an Int32Array. */
function hashNumbers({ values, large }: NumberVector): Int32Array {
  const hashes = borrowInts(values.length);
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if ((value | 0) === value) hashes[i] = value;
    else if (!Number.isNaN(value)) hashes[i] = words[2 * i] ^ words[2 * i + 1];
    else if (large !== null) hashes[i] = Number(BigInt.asIntN(32, large[2 * i]));
  }
  return hashes;
}
