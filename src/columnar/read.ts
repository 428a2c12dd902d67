import type { Datum } from "../core/datum.js";
import type { Wide } from "../core/wide.js";
import { decodeUtf8 } from "./utf8.js";
import type { BytesVector, NumberVector, Vector } from "./vector.js";

/** The value that `large` holds for a row. */
export function readLarge(large: BigInt64Array, row: number): bigint {
  return (large[2 * row + 1] << 64n) | BigInt.asUintN(64, large[2 * row]);
}

export function readNumber({ values, large }: NumberVector, row: number): Wide {
  return large !== null && Number.isNaN(values[row]) ? readLarge(large, row) : values[row];
}

export function readText({ bytes, offsets }: BytesVector, row: number): string {
  return decodeUtf8(bytes, offsets[row], offsets[row + 1]);
}

/** One value of any vector. Loops over flat columns read the buffers themselves. */
export function readDatum(vector: Vector, row: number): Datum {
  if (vector.nulls !== null && vector.nulls[row] === 1) return null;
  switch (vector.layout) {
    case "boolean":
      return vector.values[row] === 1;
    case "number":
      return readNumber(vector, row);
    case "bytes":
      if (vector.isText) return readText(vector, row);
      return new Uint8Array(vector.bytes.subarray(vector.offsets[row], vector.offsets[row + 1]));
    case "dictionary":
      return readText(vector.dictionary, vector.codes[row]);
    case "list": {
      const items: Datum[] = [];
      for (let i = vector.offsets[row]; i < vector.offsets[row + 1]; i++) items.push(readDatum(vector.items, i));
      return items;
    }
    case "struct":
      return vector.children.map((child) => readDatum(child, row));
    case "object":
      return vector.values[row] as Datum;
  }
}

/** All of a vector's values. A dictionary's entries are decoded once each. */
export function readDatums(vector: Vector): Datum[] {
  const datums = new Array<Datum>(vector.length);
  if (vector.layout === "dictionary" && vector.dictionary.length <= 4 * vector.length) {
    const { codes, dictionary, nulls } = vector;
    const texts = new Array<string | undefined>(dictionary.length);
    for (let i = 0; i < datums.length; i++) {
      texts[codes[i]] ??= readText(dictionary, codes[i]);
      datums[i] = nulls !== null && nulls[i] === 1 ? null : (texts[codes[i]] as string);
    }
  } else if (vector.layout === "bytes" && vector.isText) {
    readTexts(vector, datums);
  } else {
    for (let i = 0; i < datums.length; i++) datums[i] = readDatum(vector, i);
  }
  return datums;
}

/** A string that is cut from a block keeps the block alive, so blocks are small. */
const BLOCK_BYTES = 1024;

/** Decodes short strings a block at a time, since each call into the runtime costs as much as many characters. */
function readTexts(vector: BytesVector, target: Datum[]): void {
  const { bytes, offsets, nulls, length } = vector;
  for (let row = 0, end = 1; row < length; end = row + 1) {
    const start = offsets[row];
    while (end < length && offsets[end + 1] - start <= BLOCK_BYTES) end++;
    const block = decodeUtf8(bytes, start, offsets[end]);
    const hasSamePositions = block.length === offsets[end] - start;
    for (; row < end; row++) {
      if (nulls !== null && nulls[row] === 1) target[row] = null;
      else
        target[row] = hasSamePositions
          ? block.slice(offsets[row] - start, offsets[row + 1] - start)
          : readText(vector, row);
    }
  }
}

/** Like `readDatums`, but plain numbers are not copied. */
export function viewDatums(vector: Vector): ArrayLike<Datum> {
  return vector.layout === "number" && vector.nulls === null && vector.large === null
    ? vector.values
    : readDatums(vector);
}
