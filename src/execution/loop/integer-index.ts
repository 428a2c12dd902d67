import { sharedInts } from "../../columnar/buffers.js";
import type { Code } from "../../compile/code.js";
import type { Value } from "../../compile/value.js";

/**
 * Finds a join's rows by one 32-bit integer key, without hashing. `heads[key - min]` is the first row plus one. If the
 * keys are sparse, `heads` has places only for those that occur, and `ranks` finds a key's place.
 */
export interface IntegerIndex {
  readonly kind: "integer";
  readonly min: number;
  readonly heads: Int32Array;
  /** For each 32 keys, a bit for each that occurs, and then the number of smaller keys that do. */
  readonly ranks?: Int32Array;
}

/** Beyond a small range, an index may span this many keys for each row: with a place for each, or with a bit. */
const SMALL_RANGE = 4096;
const PLACES_PER_ROW = 3;
const BITS_PER_ROW = 1024;
const MAX_BITS = 2 ** 28;

/** Indexes the keys unless their range is too wide, and fills `next` with the chains. */
export function integerIndex(keys: Int32Array, nulls: Uint8Array | null, next: Int32Array): IntegerIndex | undefined {
  let [min, max] = [keys[0], keys[0]];
  for (let i = 1; i < keys.length; i++) {
    if (keys[i] < min) min = keys[i];
    if (keys[i] > max) max = keys[i];
  }
  const range = max - min + 1;
  if (!(range <= Math.min(MAX_BITS, BITS_PER_ROW * keys.length + SMALL_RANGE))) return undefined;
  const ranks = range > PLACES_PER_ROW * keys.length + SMALL_RANGE ? rankKeys(keys, min, range) : undefined;
  const heads = sharedInts(ranks === undefined ? range : ranks[ranks.length - 1]);
  for (let i = keys.length - 1; i >= 0; i--) {
    if (nulls !== null && nulls[i] === 1) continue;
    const place = ranks === undefined ? keys[i] - min : rankOf(ranks, keys[i] - min);
    next[i] = heads[place] - 1;
    heads[place] = i + 1;
  }
  return { kind: "integer", min, heads, ranks };
}

/** The last pair has no bits, so it ends in the number of keys. */
function rankKeys(keys: Int32Array, min: number, range: number): Int32Array {
  const ranks = sharedInts(2 * Math.ceil(range / 32) + 2);
  for (let i = 0; i < keys.length; i++) ranks[((keys[i] - min) >> 5) << 1] |= 1 << (keys[i] - min);
  for (let at = 2; at < ranks.length; at += 2) ranks[at + 1] = ranks[at - 1] + countBits(ranks[at - 2]);
  return ranks;
}

function rankOf(ranks: Int32Array, offset: number): number {
  const at = (offset >> 5) << 1;
  return (ranks[at + 1] + countBits(ranks[at] & ~(-1 << offset))) | 0;
}

function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = ((pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)) | 0;
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Writes the code that sets the variable `row` to the first row with the key, which is not NULL, if there is one. */
export function emitIntegerLookUp(code: Code, index: IntegerIndex, key: Value, row: string): void {
  const heads = code.bind(index.heads, "heads");
  const number = key.magnitude === undefined ? `Number(${key.datum})` : key.datum;
  const offset = code.constant("offset", `${number} - ${code.bind(index.min, "min")}`);
  if (index.ranks === undefined) {
    code.line(`if (${offset} >= 0 && ${offset} < ${heads}.length) ${row} = ${heads}[${offset} | 0] - 1;`);
    return;
  }
  const ranks = code.bind(index.ranks, "ranks");
  const isInRange = `${offset} >= 0 && ${offset} < ${code.bind(16 * index.ranks.length, "range")}`;
  code.block(`if (${isInRange} && (${ranks}[(${offset} >> 5) << 1] >> ${offset} & 1) !== 0)`, () =>
    code.line(`${row} = ${heads}[${code.bind(rankOf)}(${ranks}, ${offset} | 0)] - 1;`),
  );
}
