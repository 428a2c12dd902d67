import { allocateShared, grown, shared, trimmed } from "./buffers.js";
import { copyWords, hashWords, sameWords, viewOf } from "./byte-words.js";
import { borrowInts, giveBack } from "./spares.js";
import { writeUtf8 } from "./utf8.js";
import { type BytesVector, bytesVector } from "./vector.js";

/** An interner's contents, for other threads to look strings up in. */
export interface InternerState {
  readonly size: number;
  readonly slots: Int32Array;
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
}

/** The columns of one key take turns at an interner. */
const MAX_SOURCES = 8;

/** Having met this many strings, it takes the expected number seriously, and their mean length with it. */
const SAMPLE_STRINGS = 2048;
const MAX_GUESSED_BYTES = 2 ** 25;

/** Numbers distinct byte strings from 0, in the order first seen. */
export class Interner {
  size: number;
  /** Open addressing; each slot is a hash and an id plus one. */
  private slots: Int32Array;
  private shift: number;
  private offsets: Int32Array;
  private bytes: Uint8Array;
  private view: DataView;
  /** The arrays that strings last came from, and a view of each. */
  private readonly sources: Uint8Array[] = [];
  private readonly views: DataView[] = [];
  private scratch: Uint8Array = new Uint8Array(64);

  /** With no `state`, it gets room for `expected` strings once it has met a few. */
  constructor(
    state?: InternerState,
    private readonly expected = 0,
  ) {
    this.size = state?.size ?? 0;
    this.slots = state?.slots ?? new Int32Array(2 * 64);
    this.shift = Math.clz32(this.slots.length / 2) + 1;
    this.offsets = state?.offsets ?? new Int32Array(32);
    this.bytes = state?.bytes ?? new Uint8Array(256);
    this.view = viewOf(this.bytes);
  }

  /** The id of `source[start..end]`. A new string is added if `adds`, and otherwise gives -1. */
  idOfBytes(source: Uint8Array, start: number, end: number, adds: boolean): number {
    const { slots, offsets } = this;
    const view = source === this.sources[0] ? this.views[0] : this.viewFor(source);
    const length = end - start;
    const hash = hashWords(view, start, length);
    let slot = (hash >>> this.shift) << 1;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & (slots.length - 1)) {
      if (slots[slot] !== hash) continue;
      const id = slots[slot + 1] - 1;
      if (offsets[id + 1] - offsets[id] === length && sameWords(view, start, this.view, offsets[id], length)) {
        return id;
      }
    }
    return adds ? this.add(view, start, length, hash, slot) : -1;
  }

  idOfText(text: string, adds: boolean): number {
    if (3 * text.length > this.scratch.length) this.scratch = new Uint8Array(6 * text.length);
    return this.idOfBytes(this.scratch, 0, writeUtf8(text, this.scratch, 0), adds);
  }

  /** Uses up an id, which no string will have. */
  skipId(): number {
    return this.append(this.view, 0, 0);
  }

  /** The strings, each at its id. None may be added or looked up afterwards. */
  finish(): BytesVector {
    this.release();
    return bytesVector(true, trimmed(this.offsets, this.size + 1), trimmed(this.bytes, this.offsets[this.size]));
  }

  /** The interner is then spent. */
  release(): void {
    giveBack(this.slots);
  }

  share(): InternerState {
    return { size: this.size, slots: shared(this.slots), offsets: shared(this.offsets), bytes: shared(this.bytes) };
  }

  private viewFor(source: Uint8Array): DataView {
    const { sources, views } = this;
    for (let i = 1; i < sources.length; i++) if (sources[i] === source) return views[i];
    sources.unshift(source);
    views.unshift(viewOf(source));
    if (sources.length > MAX_SOURCES) [sources.length, views.length] = [MAX_SOURCES, MAX_SOURCES];
    return views[0];
  }

  private add(source: DataView, start: number, length: number, hash: number, slot: number): number {
    const id = this.append(source, start, length);
    this.slots[slot] = hash;
    this.slots[slot + 1] = id + 1;
    if (4 * this.size > this.slots.length) this.rehash();
    return id;
  }

  private append(source: DataView, start: number, length: number): number {
    const id = this.size++;
    const at = this.offsets[id];
    if (id + 1 === this.offsets.length) this.offsets = grown(this.offsets, this.roomFor(id) + 2);
    if (at + length > this.bytes.length) this.growBytes(at + length);
    copyWords(source, start, length, this.view, at);
    this.offsets[id + 1] = at + length;
    return id;
  }

  private growBytes(needed: number): void {
    const guess = Math.min(Math.ceil(1.1 * (needed / this.size) * this.roomFor(this.size)), MAX_GUESSED_BYTES);
    // What is expected to be the last array may go to another thread as it is.
    this.bytes = grown(this.bytes, Math.max(needed, guess), guess > 2 * needed ? allocateShared : undefined);
    this.view = viewOf(this.bytes);
  }

  private roomFor(strings: number): number {
    return strings < SAMPLE_STRINGS ? strings : Math.max(strings, this.expected);
  }

  private rehash(): void {
    const old = this.slots;
    const slots = borrowInts(2 ** (34 - Math.clz32(this.roomFor(this.size))));
    this.shift = Math.clz32(slots.length / 2) + 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] >>> this.shift) << 1;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
    giveBack(old);
  }
}
