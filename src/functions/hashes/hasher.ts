import { Buffer } from "node:buffer";
import { encodeUtf8, writeUtf8 } from "../../columnar/utf8.js";
import { childTypes, type DataType } from "../../core/data-types.js";
import { type Datum, representationOf } from "../../core/datum.js";
import type { Wide } from "../../core/wide.js";

/** A hash function. Each method gives the seed for the next value. */
export interface Hasher<Hash> {
  int(value: number, seed: Hash): Hash;
  long(value: Wide, seed: Hash): Hash;
  bytes(value: Uint8Array, seed: Hash): Hash;
}

type Step<Hash, Value = Datum> = (value: Value, seed: Hash) => Hash;

const MAX_LONG_DIGITS = 18;
const scratch = new DataView(new ArrayBuffer(8));
const textScratch = new Uint8Array(4096);

/** Hashes values as Spark does, so that buckets and samples agree with its. A NULL leaves the hash as it is. */
export function hashStep<Hash>(hasher: Hasher<Hash>, type: DataType): Step<Hash> {
  const step = presentStep(hasher, type) as Step<Hash>;
  return (value, seed) => (value === null ? seed : step(value, seed));
}

/** Hashes a list of values of these types, from left to right. */
export function hashRow<Hash>(hasher: Hasher<Hash>, types: readonly DataType[]): Step<Hash, readonly Datum[]> {
  const steps = types.map((type) => hashStep(hasher, type));
  return (values, seed) => steps.reduce((hash, step, i) => step(values[i], hash), seed);
}

function presentStep<Hash>(hasher: Hasher<Hash>, type: DataType): Step<Hash, never> {
  const { int, long, bytes } = hasher;
  switch (type.kind) {
    case "float":
      return (value: number, seed) => int(floatBits(value), seed);
    case "double":
      return (value: number, seed) => long(doubleBits(value), seed);
    case "decimal":
      return type.precision <= MAX_LONG_DIGITS ? long : (value: Wide, seed) => bytes(shortestBytes(value), seed);
    case "string":
      return (value: string, seed) => bytes(borrowedBytes(value), seed);
    case "binary":
      return bytes;
    case "interval":
      return ([months, days, micros]: [number, number, Wide], seed) => int(months, int(days, long(micros, seed)));
    case "struct":
      return hashRow(hasher, childTypes(type));
    case "array": {
      const step = hashStep(hasher, type.element);
      return (values: readonly Datum[], seed) => values.reduce<Hash>((hash, value) => step(value, hash), seed);
    }
    default:
      return representationOf(type) === "wide" ? long : (value: number | boolean, seed) => int(Number(value), seed);
  }
}

/** The string's UTF-8, which is good only until the next call. */
function borrowedBytes(text: string): Uint8Array {
  return 3 * text.length > textScratch.length
    ? encodeUtf8(text)
    : textScratch.subarray(0, writeUtf8(text, textScratch, 0));
}

// Values that are equal hash alike: both zeros, and every NaN.

function floatBits(value: number): number {
  scratch.setFloat32(0, value + 0);
  return Number.isNaN(value) ? 0x7fc00000 : scratch.getInt32(0);
}

function doubleBits(value: number): bigint {
  scratch.setFloat64(0, value + 0);
  return Number.isNaN(value) ? 0x7ff8000000000000n : scratch.getBigInt64(0);
}

/** Two's complement, high byte first. */
function shortestBytes(value: Wide): Uint8Array {
  const big = BigInt(value);
  let bits = 8;
  while (BigInt.asIntN(bits, big) !== big) bits += 8;
  return Buffer.from(
    BigInt.asUintN(bits, big)
      .toString(16)
      .padStart(bits / 4, "0"),
    "hex",
  );
}
