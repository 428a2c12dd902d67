import { grown, shared } from "../../columnar/buffers.js";
import { Interner, type InternerState } from "../../columnar/interner.js";
import { borrow, giveBack } from "../../columnar/spares.js";
import type { Code } from "../../compile/code.js";

/** A table's contents, for other threads to look keys up in. */
export interface KeyTableState {
  readonly width: number;
  readonly slots: Int32Array;
  readonly strings: InternerState;
}

/** What a new table starts with room for. */
interface KeyTableSize {
  readonly width: number;
  readonly keys: number;
  readonly expectedStrings?: number;
  readonly allocate?: typeof borrow;
}

const MULTIPLIER = 0x9e3779b1 | 0;

/**
 * A hash table from keys of `width` 32-bit words to numbers, with linear probing. A slot is the number plus one,
 * or 0 if it is free, and then the key, so a look-up touches one cache line. Loops probe it inline.
 */
export class KeyTable {
  readonly width: number;
  /** Gives strings, and other keys too long for a slot, the word that stands for them. */
  readonly strings: Interner;
  slots: Int32Array;
  /** How far to shift a hash to get a slot's position. */
  shift: number;
  private free: number;

  constructor(source: KeyTableState | KeyTableSize) {
    const stride = source.width + 1;
    this.width = source.width;
    this.strings = "strings" in source ? new Interner(source.strings) : new Interner(undefined, source.expectedStrings);
    this.slots =
      "slots" in source
        ? source.slots
        : grown(new Int32Array(0), stride * 2 ** (33 - Math.clz32(source.keys | 1)), source.allocate ?? borrow);
    this.shift = Math.clz32(this.slots.length / stride) + 1;
    this.free = this.slots.length / stride / 2;
  }

  /** Counts a slot that a loop has filled. True if the table has moved, and the loop must read its fields again. */
  added(): boolean {
    if (--this.free > 0) return false;
    const { slots: old, width } = this;
    const stride = width + 1;
    const slots = grown(new Int32Array(0), 2 * old.length, borrow);
    const shift = --this.shift;
    for (let from = 0; from < old.length; from += stride) {
      if (old[from] === 0) continue;
      let hash = 0;
      for (let word = 1; word <= width; word++) hash = Math.imul(hash ^ (hash >>> 15) ^ old[from + word], MULTIPLIER);
      let to = (hash >>> shift) * stride;
      while (slots[to] !== 0) to = to + stride === slots.length ? 0 : to + stride;
      for (let word = 0; word <= width; word++) slots[to + word] = old[from + word];
    }
    this.slots = slots;
    this.free = old.length / stride / 2;
    giveBack(old);
    return true;
  }

  /** The table is then spent. */
  release(): void {
    giveBack(this.slots);
    this.strings.release();
  }

  share(): KeyTableState {
    return { width: this.width, slots: shared(this.slots), strings: this.strings.share() };
  }
}

/** The place that a search ended at. */
export interface Search {
  /** A variable with the key's number, or -1 if the key is not there. */
  readonly found: string;
  /** Writes the code that gives the key another number. */
  replace(number: string): void;
  /** Writes the code that adds the key, which was not found. */
  add(number: string): void;
}

/** Gives a variable with the hash of the key whose words are in the given variables. */
export function emitHash(code: Code, words: readonly string[]): string {
  let hash = code.constant("hash", `Math.imul(${words[0] ?? 0}, ${MULTIPLIER})`);
  for (const word of words.slice(1))
    hash = code.constant("hash", `Math.imul(${hash} ^ (${hash} >>> 15) ^ ${word}, ${MULTIPLIER})`);
  return hash;
}

/** Writes a search for the key whose words are in the given variables. */
export function emitSearch(
  code: Code,
  table: KeyTable,
  words: readonly string[],
  { hash = emitHash(code, words), isReadOnly = false }: { hash?: string; isReadOnly?: boolean } = {},
): Search {
  const self = code.bind(table, "table");
  const keyword = isReadOnly ? "const" : "let";
  const slots = code.hoist("slots", `${self}.slots`, keyword);
  const shift = code.hoist("shift", `${self}.shift | 0`, keyword);
  const stride = table.width + 1;
  const at = code.variable("at", `Math.imul(${hash} >>> ${shift}, ${stride})`);
  const found = code.variable("found", `${slots}[${at}] - 1`);
  const differs = words.map((word, i) => `${slots}[${at} + ${i + 1}] !== ${word}`).join(" || ") || "false";
  code.block(`while (${found} >= 0 && (${differs}))`, () => {
    code.line(`${at} = ${at} + ${stride} === ${slots}.length ? 0 : ${at} + ${stride};`);
    code.line(`${found} = ${slots}[${at}] - 1;`);
  });
  const replace = (number: string): void => code.line(`${slots}[${at}] = ${number} + 1;`);
  const add = (number: string): void => {
    replace(number);
    for (const [i, word] of words.entries()) code.line(`${slots}[${at} + ${i + 1}] = ${word};`);
    code.line(`if (${self}.added()) { ${slots} = ${self}.slots; ${shift} = ${self}.shift | 0; }`);
  };
  return { found, replace, add };
}
