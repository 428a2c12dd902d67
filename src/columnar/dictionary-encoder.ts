import { Interner } from "./interner.js";
import { type BytesVector, countRows, type DictionaryVector, dictionaryVector, type Vector } from "./vector.js";

/** A column with more distinct strings than this, and than one for every `ROWS_PER_ENTRY` rows, stays as bytes. */
const SMALL_DICTIONARY = 4096;
const ROWS_PER_ENTRY = 8;

/** Gives the pieces of one string column a common dictionary, if its strings repeat enough. */
export class DictionaryEncoder {
  private readonly interner = new Interner();
  private readonly pieces: { codes: Int32Array; nulls: Uint8Array | null }[] = [];
  private readonly maxEntries: number;
  private known: { dictionary: BytesVector; codes: Int32Array } | undefined;

  /** `rows` counts all of the pieces. */
  constructor(rows: number) {
    this.maxEntries = Math.max(SMALL_DICTIONARY, rows / ROWS_PER_ENTRY);
  }

  static encodeAll(pieces: readonly Vector[]): DictionaryVector[] | undefined {
    const encoder = new DictionaryEncoder(countRows(pieces));
    return pieces.every((piece) => encoder.add(piece)) ? encoder.finish() : undefined;
  }

  /** False if the column is not text or has too many strings. The encoder is then of no more use. */
  add(piece: Vector): boolean {
    if (piece.layout !== "dictionary" && !(piece.layout === "bytes" && piece.isText)) return false;
    const codes = new Int32Array(piece.length);
    if (piece.layout === "dictionary") this.recode(piece, codes);
    else
      for (let i = 0; i < codes.length && this.interner.size <= this.maxEntries; i++) codes[i] = this.codeOf(piece, i);
    this.pieces.push({ codes, nulls: piece.nulls });
    return this.interner.size <= this.maxEntries;
  }

  finish(): DictionaryVector[] {
    if (this.interner.size === 0) this.interner.idOfText("", true);
    const dictionary = this.interner.finish();
    return this.pieces.map(({ codes, nulls }) => dictionaryVector(codes, dictionary, nulls));
  }

  private codeOf({ bytes, offsets }: BytesVector, row: number): number {
    return this.interner.idOfBytes(bytes, offsets[row], offsets[row + 1], true);
  }

  private recode({ dictionary, codes }: DictionaryVector, target: Int32Array): void {
    if (this.known?.dictionary !== dictionary) {
      this.known = { dictionary, codes: new Int32Array(dictionary.length).fill(-1) };
    }
    const known = this.known.codes;
    for (let i = 0; i < codes.length; i++) {
      if (known[codes[i]] < 0) known[codes[i]] = this.codeOf(dictionary, codes[i]);
      target[i] = known[codes[i]];
    }
  }
}
