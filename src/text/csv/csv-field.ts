import { encodeUtf8, sameBytes } from "../../columnar/utf8.js";
import type { CsvDialect } from "./csv-dialect.js";
import { BARE, type CsvTokenizer } from "./csv-tokenizer.js";

/** The value of one field at a time, with its escapes undone and `nullValue` and `emptyValue` applied. */
export class CsvField {
  bytes: Uint8Array;
  start = 0;
  end = 0;
  private readonly nullValue: Uint8Array;
  /** What `""` stands for; `null` if that is NULL. */
  private readonly emptyValue: Uint8Array | null;

  constructor(
    private readonly tokenizer: CsvTokenizer,
    { nullValue, emptyValue = "" }: CsvDialect,
  ) {
    this.bytes = tokenizer.bytes;
    this.nullValue = encodeUtf8(nullValue ?? "");
    this.emptyValue = nullValue === emptyValue ? null : encodeUtf8(emptyValue);
  }

  /** Moves to a field of the tokenizer's record. False if it is NULL. */
  select(field: number): boolean {
    const { tokenizer, nullValue } = this;
    const form = tokenizer.forms[field];
    this.bytes = tokenizer.bytes;
    this.start = tokenizer.starts[field];
    this.end = tokenizer.ends[field];
    if (this.start === this.end) {
      if (form === BARE || this.emptyValue === null) return false;
      this.point(this.emptyValue);
      return true;
    }
    if (form > BARE) this.point(tokenizer.bytesOf(field));
    const { length } = nullValue;
    return this.end - this.start !== length || !sameBytes(this.bytes, this.start, nullValue, 0, length);
  }

  /** In any column but a string's, such a field is NULL. */
  isBlank(): boolean {
    for (let at = this.start; at < this.end; at++) if (this.bytes[at] > 0x20) return false;
    return true;
  }

  private point(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.start = 0;
    this.end = bytes.length;
  }
}
