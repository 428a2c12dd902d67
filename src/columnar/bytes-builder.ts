import { grown } from "./buffers.js";
import { copyBytes, writeUtf8 } from "./utf8.js";
import { type BytesVector, bytesVector, dictionaryVector, type Vector } from "./vector.js";
import { VectorBuilder } from "./vector-builder.js";

/** Builds STRING and BINARY vectors. While every value is an entry of one dictionary, it keeps only the codes. */
export class BytesBuilder extends VectorBuilder<string | Uint8Array> {
  /** Row `i`'s end offset is at `i + 1`. While `dictionary` is set, its code is there instead. */
  private positions: Int32Array;
  private bytes: Uint8Array = new Uint8Array(64);
  private used = 0;
  private dictionary: BytesVector | null = null;

  constructor(
    private readonly isText: boolean,
    capacity: number,
  ) {
    super();
    this.positions = new Int32Array(capacity + 1);
  }

  push(value: string | Uint8Array): void {
    if (typeof value === "string") {
      this.reserve(3 * value.length);
      this.used = writeUtf8(value, this.bytes, this.used);
      this.pushPosition(this.used);
    } else {
      this.pushBytes(value, 0, value.length);
    }
  }

  /** Appends `source[start..end]`, which for a STRING must be valid UTF-8. */
  pushBytes(source: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    this.used = copyBytes(source, start, end, this.bytes, this.used);
    this.pushPosition(this.used);
  }

  pushEntry(dictionary: BytesVector, code: number): void {
    if (dictionary === this.dictionary) {
      this.pushPosition(code);
    } else if (this.length === 0) {
      this.dictionary = dictionary;
      this.pushPosition(code);
    } else {
      this.pushBytes(dictionary.bytes, dictionary.offsets[code], dictionary.offsets[code + 1]);
    }
  }

  protected pushPlaceholder(): void {
    this.pushPosition(this.dictionary === null ? this.used : 0);
  }

  finish(): Vector {
    // A few rows must not pin, or carry between threads, a large dictionary.
    if (this.dictionary !== null && this.dictionary.length > this.length) this.spellOutCodes(this.dictionary);
    const positions = this.trimmed(this.positions, this.length + 1);
    if (this.dictionary !== null) return dictionaryVector(positions.subarray(1), this.dictionary, this.finishNulls());
    return bytesVector(this.isText, positions, this.trimmed(this.bytes, this.used), this.finishNulls());
  }

  private pushPosition(position: number): void {
    if (++this.length === this.positions.length) this.positions = grown(this.positions, this.length + 1);
    this.positions[this.length] = position;
  }

  private reserve(count: number): void {
    if (this.dictionary !== null) this.spellOutCodes(this.dictionary);
    if (this.used + count > this.bytes.length) this.bytes = grown(this.bytes, this.used + count);
  }

  private spellOutCodes({ bytes, offsets }: BytesVector): void {
    const rows = this.length;
    this.dictionary = null;
    this.length = 0;
    for (let i = 1; i <= rows; i++) this.pushBytes(bytes, offsets[this.positions[i]], offsets[this.positions[i] + 1]);
  }
}
