/** Stored integers of over 32 bits, to the narrowest wide vector. Only values beyond 2^53 may cost a BigInt. */
import { narrowed } from "../../columnar/builders.js";
import { readNumber } from "../../columnar/read.js";
import { type NumberVector, numberVector } from "../../columnar/vector.js";
import { MICROS_PER_DAY } from "../../core/calendar.js";
import { fitsInt64, floorDivide, MAX_SAFE, toWide, type Wide } from "../../core/wide.js";

/** Values as a file stores them, in memory that must not be kept. */
export interface StoredValues {
  readonly length: number;
  /** This alone may be kept. */
  readonly nulls: Uint8Array | null;
  /** Aligned for the values' type, and possibly longer than they are. Booleans are bits. */
  readonly data: Uint8Array;
  /** Only for byte strings that vary in length. */
  readonly offsets?: Int32Array;
}

const WORD = 2 ** 32;
const JULIAN_DAY_OF_1970 = 2_440_588;

export function fromInt64(stored: StoredValues): NumberVector {
  const { length, nulls } = stored;
  const words = wordsOf(stored, 2);
  if (fitsInt32(words, Math.min(length, 16))) {
    const narrow = new Int32Array(length);
    if (copyLowWords(words, narrow)) return numberVector(narrow, nulls);
  }
  const values = new Float64Array(length);
  if (joinWords(words, values))
    return numberVector(nulls === null ? values : narrowed(zeroNulls(values, nulls)), nulls);
  if (nulls !== null) zeroNulls(values, nulls);
  const large = new Int32Array(4 * length);
  let hasLarge = false;
  for (let i = 0; i < length; i++) {
    if (Math.abs(values[i]) <= MAX_SAFE) continue;
    hasLarge = true;
    values[i] = Number.NaN;
    large[4 * i] = words[2 * i];
    large[4 * i + 1] = words[2 * i + 1];
    large[4 * i + 2] = large[4 * i + 3] = words[2 * i + 1] >> 31;
  }
  return hasLarge
    ? numberVector(values, nulls, new BigInt64Array(large.buffer))
    : numberVector(narrowed(values), nulls);
}

function fitsInt32(words: Int32Array, count: number): boolean {
  for (let i = 0; i < count; i++) if (words[2 * i] >> 31 !== words[2 * i + 1]) return false;
  return true;
}

/** Tells whether the high words held nothing but the sign. */
function copyLowWords(words: Int32Array, target: Int32Array): boolean {
  let lost = 0;
  for (let i = 0; i < target.length; i++) {
    const low = words[2 * i];
    target[i] = low;
    lost |= (low >> 31) ^ words[2 * i + 1];
  }
  return lost === 0;
}

/** Tells whether all the values are safe integers. */
function joinWords(words: Int32Array, target: Float64Array): boolean {
  let isExact = true;
  for (let i = 0; i < target.length; i++) {
    const value = words[2 * i + 1] * WORD + (words[2 * i] >>> 0);
    target[i] = value;
    if (Math.abs(value) > MAX_SAFE) isExact = false;
  }
  return isExact;
}

export function fromUint32({ data, length, nulls }: StoredValues): NumberVector {
  const values = new Float64Array(new Uint32Array(data.buffer, data.byteOffset, length));
  return numberVector(narrowed(nulls === null ? values : zeroNulls(values, nulls)), nulls);
}

export function fromUint64(stored: StoredValues): NumberVector {
  const words = wordsOf(stored, 2);
  const values = new Float64Array(stored.length);
  for (let i = 0; i < values.length; i++) values[i] = (words[2 * i + 1] >>> 0) * WORD + (words[2 * i] >>> 0);
  return settled(values, stored.nulls, (row) => BigInt.asUintN(64, int64At(words, 2 * row)));
}

/** Microseconds, rounded down. */
export function fromNanos(stored: StoredValues): NumberVector {
  const words = wordsOf(stored, 2);
  const values = new Float64Array(stored.length);
  for (let i = 0; i < values.length; i++) {
    // Long division by words keeps each step exact.
    const high = Math.floor(words[2 * i + 1] / 1000);
    values[i] = high * WORD + Math.floor(((words[2 * i + 1] - 1000 * high) * WORD + (words[2 * i] >>> 0)) / 1000);
  }
  return settled(values, stored.nulls, (row) => BigInt(floorDivide(int64At(words, 2 * row), 1000)));
}

/** Nanoseconds of the day, then the Julian day. The arithmetic wraps as Spark's does when it writes them. */
export function fromInt96(stored: StoredValues): NumberVector {
  const words = wordsOf(stored, 3);
  const values = new Float64Array(stored.length);
  for (let i = 0; i < values.length; i++) {
    const midnight = (words[3 * i + 2] - JULIAN_DAY_OF_1970) * MICROS_PER_DAY;
    const nanos = words[3 * i + 1] * WORD + (words[3 * i] >>> 0);
    const isExact = Math.abs(midnight) <= MAX_SAFE && Math.abs(nanos) <= 1000 * MICROS_PER_DAY;
    values[i] = isExact ? midnight + Math.trunc(nanos / 1000) : Number.NaN;
  }
  return settled(values, stored.nulls, (row) => {
    const midnight = BigInt(words[3 * row + 2] - JULIAN_DAY_OF_1970) * BigInt(MICROS_PER_DAY);
    return BigInt.asIntN(64, midnight + int64At(words, 3 * row) / 1000n);
  });
}

/** Two's complement, most significant byte first. */
export function fromBigEndian({ data, length, nulls }: StoredValues, offsets: Int32Array): NumberVector {
  const values = new Float64Array(length);
  for (let i = 0; i < length; i++) {
    if (offsets[i] === offsets[i + 1]) continue;
    let value = (data[offsets[i]] << 24) >> 24;
    for (let at = offsets[i] + 1; at < offsets[i + 1]; at++) value = value * 256 + data[at];
    values[i] = value;
  }
  return settled(values, nulls, (row) => {
    let value = BigInt.asIntN(8, BigInt(data[offsets[row]]));
    for (let at = offsets[row] + 1; at < offsets[row + 1]; at++) {
      value = (value << 8n) | BigInt(data[at]);
      if (value !== BigInt.asIntN(128, value)) throw new Error("a decimal has more digits than its type allows");
    }
    return value;
  });
}

export function scaled(vector: NumberVector, factor: Wide): NumberVector {
  const values = new Float64Array(vector.values);
  const rounded = Number(factor);
  for (let i = 0; i < values.length; i++) values[i] *= rounded;
  return settled(values, vector.nulls, (row) => BigInt(readNumber(vector, row)) * BigInt(factor));
}

/** Whether every value fits in 64 bits, as the microseconds of a timestamp or an interval must. */
export function areInt64(vector: NumberVector): boolean {
  for (let row = 0; vector.large !== null && row < vector.length; row++) {
    if (!fitsInt64(readNumber(vector, row))) return false;
  }
  return true;
}

/** Makes a vector of estimates that are exact wherever they are safe integers. `exact` supplies the others. */
function settled(values: Float64Array, nulls: Uint8Array | null, exact: (row: number) => bigint): NumberVector {
  if (nulls !== null) zeroNulls(values, nulls);
  let large: BigInt64Array | null = null;
  for (let row = 0; row < values.length; row++) {
    if (Math.abs(values[row]) <= MAX_SAFE) continue;
    const value = toWide(exact(row));
    values[row] = typeof value === "number" ? value : Number.NaN;
    if (typeof value === "number") continue;
    large ??= new BigInt64Array(2 * values.length);
    large[2 * row] = value;
    large[2 * row + 1] = value >> 64n;
  }
  return numberVector(large === null ? narrowed(values) : values, nulls, large);
}

function zeroNulls(values: Float64Array, nulls: Uint8Array): Float64Array {
  for (let i = 0; i < values.length; i++) if (nulls[i] === 1) values[i] = 0;
  return values;
}

function wordsOf({ data, length }: StoredValues, wordsPerValue: number): Int32Array {
  return new Int32Array(data.buffer, data.byteOffset, wordsPerValue * length);
}

function int64At(words: Int32Array, at: number): bigint {
  return (BigInt(words[at + 1]) << 32n) | BigInt(words[at] >>> 0);
}
