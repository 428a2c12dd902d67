import { datumKey } from "../core/datum.js";
import { hashWords, viewOf } from "./byte-words.js";
import { readDatum } from "./read.js";
import { takeBytes, takeInt32, takeVector } from "./take.js";
import { encodeUtf8 } from "./utf8.js";
import { type Batch, type BytesVector, type NumberVector, numberVector, type Vector } from "./vector.js";

export const PARTITIONS = 16;

/** Integers that differ only in this many low bits form a page. */
export const PAGE_BITS = 10;

/** Which rows belong together. */
export interface Partitioning {
  /** The number of leading columns that decide it. */
  readonly keys: number;
  /** For one integer key with few rows for each value: whether to keep each page of keys in one part. */
  readonly byPage?: boolean;
}

/** Splits a batch so that rows with equal keys go to the same part, in their order. */
export function partitionBatch(batch: Batch, { keys, byPage }: Partitioning): Batch[] {
  const vectors = byPage ? [pagesOf(batch.columns[0])] : batch.columns.slice(0, keys);
  return scatterBatch(batch, hashParts(vectors, batch.length, PARTITIONS, 0), PARTITIONS);
}

function pagesOf(key: Vector): Vector {
  const [hashes, pages] = [hashesOf(key), new Int32Array(key.length)];
  for (let i = 0; i < pages.length; i++) pages[i] = hashes[i] >> PAGE_BITS;
  return numberVector(pages, key.nulls);
}

/** For each row, a number below `count` that follows from its keys. Each `seed` deals the keys out afresh. */
export function hashParts(keys: readonly Vector[], length: number, count: number, seed: number): Int32Array {
  const parts = new Int32Array(length).fill(Math.imul(seed, 0x632be5ab));
  for (const key of keys) mixIn(parts, hashesOf(key), key.nulls);
  for (let i = 0; i < length; i++) {
    const hash = Math.imul(parts[i] ^ (parts[i] >>> 16), 0x85ebca6b);
    parts[i] = Math.imul(Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35) >>> 16, count) >>> 16;
  }
  return parts;
}

/** A batch for each of `count` parts, with the rows that `parts` gives it, in their order. */
export function scatterBatch(batch: Batch, parts: Int32Array, count: number): Batch[] {
  const starts = new Int32Array(count + 1);
  for (let i = 0; i < parts.length; i++) starts[parts[i] + 1]++;
  for (let part = 0; part < count; part++) starts[part + 1] += starts[part];
  const rows = new Int32Array(batch.length);
  const next = starts.slice();
  for (let i = 0; i < parts.length; i++) rows[next[parts[i]]++] = i;
  const chosen = Array.from({ length: count }, (_, part) => rows.subarray(starts[part], starts[part + 1]));
  // A column stays in the processor's cache while all of its parts are taken.
  const columns = batch.columns.map((column) => chosen.map((each) => takeVector(column, each)));
  return chosen.map(({ length }, part) => ({ length, columns: columns.map((column) => column[part]) }));
}

function mixIn(total: Int32Array, hashes: Int32Array, nulls: Uint8Array | null): void {
  for (let i = 0; i < total.length; i++) {
    total[i] = Math.imul(total[i] + (nulls !== null && nulls[i] === 1 ? 0 : hashes[i]), 0x27d4eb2f);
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
  const [view, hashes] = [viewOf(bytes), new Int32Array(length)];
  for (let i = 0; i < length; i++) hashes[i] = hashWords(view, offsets[i], offsets[i + 1] - offsets[i]);
  return hashes;
}

/** A 32-bit integer hashes to itself, as it does in an Int32Array. */
function hashNumbers({ values, large }: NumberVector): Int32Array {
  const hashes = new Int32Array(values.length);
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if ((value | 0) === value) hashes[i] = value;
    else if (!Number.isNaN(value)) hashes[i] = words[2 * i] ^ words[2 * i + 1];
    else if (large !== null) hashes[i] = Number(BigInt.asIntN(32, large[2 * i]));
  }
  return hashes;
}
