import { allocateShared, copyInto } from "./buffers.js";
import { copyWords, MAX_WORDWISE_BYTES, viewOf } from "./byte-words.js";
import { concatVectors } from "./concat.js";
import { borrowInts, giveBack } from "./spares.js";
import { takeVector } from "./take.js";
import {
  type Batch,
  type BytesVector,
  booleanVector,
  bytesVector,
  countRows,
  type DictionaryVector,
  dictionaryVector,
  type NumberVector,
  numberVector,
  type Vector,
} from "./vector.js";

/**
 * A batch for each of `count` parts, with the rows that `parts` gives it, in their order. `parts` has an array for each
 * of the batches, which is given back if it was borrowed. A column is read once, from start to end, and all of its parts lie in one array.
 */
export function scatterBatches(batches: readonly Batch[], parts: readonly Int32Array[], count: number): Batch[] {
  const dealer = new Dealer(parts, count);
  const columns = batches[0].columns.map((_, i) => dealer.deal(batches.map((batch) => batch.columns[i])));
  giveBack(dealer.places, ...parts);
  return dealer.eachPart((start, end, part) => ({ length: end - start, columns: columns.map((each) => each[part]) }));
}

type Fixed = Uint8Array | Int32Array | Float64Array;

class Dealer {
  /** Where each part starts among all the rows, and where the last ends. */
  private readonly starts: Int32Array;
  /** Where each row goes. */
  readonly places: Int32Array;
  private sources: Int32Array | undefined;

  constructor(parts: readonly Int32Array[], count: number) {
    const starts = new Int32Array(count + 1);
    for (const each of parts) tally(each, starts);
    for (let part = 0; part < count; part++) starts[part + 1] += starts[part];
    this.starts = starts;
    this.places = borrowInts(countRows(parts));
    const next = starts.slice();
    this.eachPiece(parts, (each, places) => assignPlaces(each, next, places));
  }

  eachPart<T>(make: (start: number, end: number, part: number) => T): T[] {
    const { starts } = this;
    return Array.from({ length: starts.length - 1 }, (_, part) => make(starts[part], starts[part + 1], part));
  }

  deal(given: readonly Vector[]): Vector[] {
    const pieces = given.every((piece) => isStoredAlike(piece, given[0])) ? given : [concatVectors(given)];
    const [first] = pieces;
    if (first.layout === "bytes") return this.dealBytes(pieces as BytesVector[]);
    if (first.layout === "boolean" || (first.layout === "number" && first.large === null)) {
      const [values, nulls] = [this.dealArrays(pieces as NumberVector[], (p) => p.values), this.dealNulls(pieces)];
      const make = (first.layout === "boolean" ? booleanVector : numberVector) as typeof numberVector;
      return values.map((each, part) => make(each, nulls[part]));
    }
    // A small part must not carry a large dictionary along, which `takeVector` sees to.
    if (first.layout === "dictionary" && first.dictionary.length * (this.starts.length - 1) <= this.places.length) {
      const [codes, nulls] = [this.dealArrays(pieces as DictionaryVector[], (p) => p.codes), this.dealNulls(pieces)];
      return codes.map((each, part) => dictionaryVector(each, first.dictionary, nulls[part]));
    }
    const whole = concatVectors(pieces);
    this.sources ??= inverted(this.places);
    return this.eachPart((start, end) => takeVector(whole, (this.sources as Int32Array).subarray(start, end)));
  }

  private eachPiece<P extends { length: number }>(pieces: readonly P[], use: (piece: P, to: Int32Array) => void): void {
    let at = 0;
    for (const piece of pieces) {
      use(piece, this.places.subarray(at, at + piece.length));
      at += piece.length;
    }
  }

  private dealArrays<P extends Vector, A extends Fixed>(pieces: readonly P[], arrayOf: (piece: P) => A): A[] {
    const target = allocateShared(arrayOf(pieces[0]), this.places.length);
    const put = target instanceof Int32Array ? putInt32 : target instanceof Float64Array ? putFloat64 : putUint8;
    this.eachPiece(pieces, (piece, places) => put(arrayOf(piece) as never, places, target as never));
    return this.eachPart((start, end) => target.subarray(start, end) as A);
  }

  private dealNulls(pieces: readonly Vector[]): (Uint8Array | null)[] {
    if (pieces.every(({ nulls }) => nulls === null)) return this.eachPart(() => null);
    const parts = this.dealArrays(pieces, ({ nulls, length }) => nulls ?? new Uint8Array(length));
    return parts.map((nulls) => (nulls.includes(1) ? nulls : null));
  }

  private dealBytes(pieces: readonly BytesVector[]): Vector[] {
    const ends = borrowInts(this.places.length + 1);
    this.eachPiece(pieces, ({ offsets }, places) => putLengths(offsets, places, ends));
    const bytes = allocateShared(pieces[0].bytes, accumulate(ends));
    this.eachPiece(pieces, (piece, places) => putBytes(piece, places, ends, bytes));
    const offsets = allocateShared(ends, ends.length + this.starts.length);
    const nulls = this.dealNulls(pieces);
    const vectors = this.eachPart((start, end, part) => {
      const own = rebased(ends.subarray(start, end + 1), offsets.subarray(start + part, end + part + 1));
      return bytesVector(pieces[0].isText, own, bytes.subarray(ends[start], ends[end]), nulls[part]);
    });
    giveBack(ends);
    return vectors;
  }
}

function isStoredAlike(a: Vector, b: Vector): boolean {
  if (a.layout === "dictionary") return b.layout === "dictionary" && a.dictionary === b.dictionary;
  if (a.layout !== "number" || b.layout !== "number") return a.layout === b.layout;
  return a.values.constructor === b.values.constructor && (a.large === null) === (b.large === null);
}

// Each loop is a function of its own, which V8 compiles once and for one kind of array.

function tally(parts: Int32Array, counts: Int32Array): void {
  for (let i = 0; i < parts.length; i++) counts[parts[i] + 1]++;
}

function assignPlaces(parts: Int32Array, next: Int32Array, places: Int32Array): void {
  for (let i = 0; i < parts.length; i++) places[i] = next[parts[i]]++;
}

function inverted(places: Int32Array): Int32Array {
  const rows = new Int32Array(places.length);
  for (let i = 0; i < places.length; i++) rows[places[i]] = i;
  return rows;
}

function putUint8(source: Uint8Array, places: Int32Array, target: Uint8Array): void {
  for (let i = 0; i < places.length; i++) target[places[i]] = source[i];
}

function putInt32(source: Int32Array, places: Int32Array, target: Int32Array): void {
  for (let i = 0; i < places.length; i++) target[places[i]] = source[i];
}

function putFloat64(source: Float64Array, places: Int32Array, target: Float64Array): void {
  for (let i = 0; i < places.length; i++) target[places[i]] = source[i];
}

function putLengths(offsets: Int32Array, places: Int32Array, ends: Int32Array): void {
  for (let i = 0; i < places.length; i++) ends[places[i] + 1] = offsets[i + 1] - offsets[i];
}

/** Turns lengths into ends, and gives the last, which may be too large for them. */
function accumulate(lengths: Int32Array): number {
  let total = 0;
  for (let i = 1; i < lengths.length; i++) lengths[i] = total += lengths[i];
  return total;
}

function putBytes({ bytes, offsets }: BytesVector, places: Int32Array, ends: Int32Array, target: Uint8Array): void {
  const [from, to] = [viewOf(bytes), viewOf(target)];
  for (let i = 0; i < places.length; i++) {
    const length = offsets[i + 1] - offsets[i];
    if (length > MAX_WORDWISE_BYTES) copyInto(target, ends[places[i]], bytes.subarray(offsets[i], offsets[i + 1]));
    else copyWords(from, offsets[i], length, to, ends[places[i]]);
  }
}

function rebased(offsets: Int32Array, target: Int32Array): Int32Array {
  for (let i = 0; i < offsets.length; i++) target[i] = offsets[i] - offsets[0];
  return target;
}
