import { sharedInts } from "../../columnar/buffers.js";
import type { Vector } from "../../columnar/vector.js";
import type { Code } from "../../compile/code.js";
import type { Value } from "../../compile/value.js";

/**
 * Finds a join's rows by 32-bit integer keys, without hashing. `heads[key - min]` is the first row plus one, for the
 * leading key. If its values are sparse, `heads` has places only for those that occur, and `ranks` finds a key's place.
 */
export interface IntegerIndex {
  readonly kind: "integer";
  /** The position of the leading key. */
  readonly lead: number;
  readonly min: number;
  /** Absent if the leading key counts up from `min`, so that it gives the row itself. */
  readonly heads?: Int32Array;
  readonly range: number;
  /** For each 32 keys, a bit for each that occurs, and then the number of smaller keys that do. */
  readonly ranks?: Int32Array;
  /** The values of the other keys, in their order. */
  readonly others: readonly Int32Array[];
  /** With other keys: from the first row of a chain, that of the next chain with the same leading key, or -1. */
  readonly siblings?: Int32Array;
}

/** A leading key may have this many combinations of the others. */
const MAX_SIBLINGS = 8;

/** Beyond a small range, an index may span this many keys for each row: with a place for each, or with a bit. */
const SMALL_RANGE = 4096;
const PLACES_PER_ROW = 3;
const BITS_PER_ROW = 1024;
const MAX_BITS = 2 ** 28;

/** Indexes the keys if they are integers that suit, and fills `next` with the chains. They are on shared memory. */
export function integerIndex(vectors: readonly Vector[], next: Int32Array): IntegerIndex | undefined {
  const all = vectors.map((vector) => vector.layout === "number" && vector.values);
  if (!all.every((values) => values instanceof Int32Array)) return undefined;
  const bounds = all.map(boundsOf);
  const limit = Math.min(MAX_BITS, BITS_PER_ROW * next.length + SMALL_RANGE);
  const ranges = bounds.map(([min, max]) => (max - min < limit ? max - min + 1 : 0));
  const lead = ranges.indexOf(Math.max(...ranges));
  const [keys, [min], range, others] = [all[lead], bounds[lead], ranges[lead], all.toSpliced(lead, 1)];
  if (range === 0) return undefined;
  const nulls = nullsOfAny(vectors);
  if (range === keys.length && nulls === null && countsUp(keys)) return { kind: "integer", lead, min, range, others };
  const ranks = range > PLACES_PER_ROW * keys.length + SMALL_RANGE ? rankKeys(keys, min, range) : undefined;
  const heads = sharedInts(ranks === undefined ? range : ranks[ranks.length - 1]);
  const siblings = others.length === 0 ? undefined : sharedInts(keys.length);
  const index = { kind: "integer", lead, min, range, heads, ranks, others, siblings } as const;
  return linkRows(index, keys, nulls, next) ? index : undefined;
}

function boundsOf(keys: Int32Array): [number, number] {
  let [min, max] = [keys[0], keys[0]];
  for (let i = 1; i < keys.length; i++) {
    if (keys[i] < min) min = keys[i];
    if (keys[i] > max) max = keys[i];
  }
  return [min, max];
}

function countsUp(keys: Int32Array): boolean {
  for (let i = 1; i < keys.length; i++) if (keys[i] !== keys[i - 1] + 1) return false;
  return true;
}

function nullsOfAny(vectors: readonly Vector[]): Uint8Array | null {
  const masks = vectors.flatMap(({ nulls }) => (nulls === null ? [] : [nulls]));
  return masks.length === 0 ? null : masks.reduce((a, b) => a.map((isNull, i) => isNull | b[i]));
}

/** False if a leading key has too many siblings. Going backwards leaves each chain in the table's order. */
function linkRows(
  index: IntegerIndex & { heads: Int32Array },
  keys: Int32Array,
  nulls: Uint8Array | null,
  next: Int32Array,
): boolean {
  const { min, heads, ranks, others, siblings } = index;
  for (let i = keys.length - 1; i >= 0; i--) {
    if (nulls !== null && nulls[i] === 1) continue;
    const place = ranks === undefined ? keys[i] - min : rankOf(ranks, keys[i] - min);
    let before = -1;
    let same = heads[place] - 1;
    if (siblings !== undefined) {
      for (let count = 1; same >= 0 && !agree(others, same, i); count++) {
        if (count === MAX_SIBLINGS) return false;
        before = same;
        same = siblings[same];
      }
      siblings[i] = same < 0 ? -1 : siblings[same];
      if (before >= 0) siblings[before] = i;
    }
    next[i] = same;
    if (before < 0) heads[place] = i + 1;
  }
  return true;
}

function agree(columns: readonly Int32Array[], a: number, b: number): boolean {
  for (let i = 0; i < columns.length; i++) if (columns[i][a] !== columns[i][b]) return false;
  return true;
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

/** Writes the code that sets the variable `row` to the first row with the keys, none of which is NULL, if there is one. */
export function emitIntegerLookUp(code: Code, index: IntegerIndex, keys: readonly Value[], row: string): void {
  emitLeadLookUp(code, index, keys[index.lead], row);
  if (index.others.length === 0) return;
  const differs = keys
    .toSpliced(index.lead, 1)
    .map((key, i) => `${code.bind(index.others[i], "otherKeys")}[${row}] !== ${code.hold(key)}`);
  const sibling = index.siblings === undefined ? "-1" : `${code.bind(index.siblings, "siblings")}[${row}]`;
  code.line(`while (${row} >= 0 && (${differs.join(" || ")})) ${row} = ${sibling};`);
}

function emitLeadLookUp(code: Code, index: IntegerIndex, key: Value, row: string): void {
  const number = key.magnitude === undefined ? `Number(${key.datum})` : key.datum;
  const offset = code.constant("offset", `${number} - ${code.bind(index.min, "min")}`);
  if (index.heads === undefined) {
    code.line(`if (${offset} >= 0 && ${offset} < ${code.bind(index.range, "range")}) ${row} = ${offset} | 0;`);
    return;
  }
  const heads = code.bind(index.heads, "heads");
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
