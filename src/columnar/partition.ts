import { datumKey } from "../core/datum.js";
import { readDatum } from "./read.js";
import { takeBatch } from "./take.js";
import { encodeUtf8, hashBytes } from "./utf8.js";
import type { Batch, BytesVector, NumberVector, Vector } from "./vector.js";

const PARTITION_BITS = 4;
export const PARTITIONS = 1 << PARTITION_BITS;

/** Splits a batch so that rows whose first `keyCount` columns are equal go to the same part, in their order. */
export function partitionBatch(batch: Batch, keyCount: number): Batch[] {
  const parts = new Int32Array(batch.length);
  for (const key of batch.columns.slice(0, keyCount)) mixIn(parts, hashesOf(key), key.nulls);
  const starts = new Int32Array(PARTITIONS + 1);
  for (let i = 0; i < parts.length; i++) {
    parts[i] = Math.imul(parts[i] ^ (parts[i] >>> 16), 0x85ebca6b) >>> (32 - PARTITION_BITS);
    starts[parts[i] + 1]++;
  }
  for (let part = 0; part < PARTITIONS; part++) starts[part + 1] += starts[part];
  const rows = new Int32Array(batch.length);
  const next = starts.slice();
  for (let i = 0; i < parts.length; i++) rows[next[parts[i]]++] = i;
  return Array.from({ length: PARTITIONS }, (_, part) =>
    takeBatch(batch, rows.subarray(starts[part], starts[part + 1])),
  );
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
      return new Int32Array(vector.length).map((_, i) => hashRow(vector, i));
    case "dictionary": {
      const known = new Int32Array(vector.dictionary.length);
      return vector.codes.map((code) => (known[code] ||= hashRow(vector.dictionary, code)));
    }
    default:
      return new Int32Array(vector.length).map((_, i) => {
        const bytes = encodeUtf8(datumKey(readDatum(vector, i)));
        return hashBytes(bytes, 0, bytes.length);
      });
  }
}

function hashRow({ bytes, offsets }: BytesVector, row: number): number {
  return hashBytes(bytes, offsets[row], offsets[row + 1]);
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
