import { Buffer } from "node:buffer";
import { grown } from "../../columnar/buffers.js";
import { decodeUtf8, encodeUtf8, sameBytes } from "../../columnar/utf8.js";
import { afterLastLine, CR, endOfLine, isLineBreak, LF, SPACE } from "../ascii.js";
import { TextBuffer } from "../text-buffer.js";
import type { CsvDialect } from "./csv-dialect.js";

/** A field's form is one of these two, or else the character with which it escapes quotes. */
export const BARE = 0;
const QUOTED = -1;

/** Unless `multiLine` is set, a quote that is still open after this many bytes is taken for a stray one. */
const MAX_QUOTED_BYTES = 16 * 2 ** 20;

/**
 * Finds the fields of one record at a time, copying nothing. `bytes` ends in a line break.
 * The innermost loops spell out their characters, since an imported constant costs a load for each byte.
 */
export class CsvTokenizer {
  /** Where the next record starts. */
  position = 0;
  recordStart = 0;
  recordEnd = 0;
  count = 0;
  /** Each field's text, without its quotes. */
  starts: Int32Array = new Int32Array(32);
  ends: Int32Array = new Int32Array(32);
  forms: Int32Array = new Int32Array(32);
  /** The record has a quote that opens a field and is not closed. */
  hasOpenQuote = false;
  /** The search for some closing quote ran out of bytes, so that more of them could give other records. */
  ranOut = false;

  private readonly delimiter: Uint8Array;
  private readonly unescaped = new TextBuffer();

  constructor(
    public bytes: Uint8Array,
    private readonly dialect: CsvDialect,
  ) {
    this.delimiter = encodeUtf8(dialect.delimiter);
  }

  /** Moves to the next record, which may be an empty line, passing over comments. */
  next(): boolean {
    const { bytes, delimiter } = this;
    const { quote, comment, trimsLeading, trimsTrailing } = this.dialect;
    let at = this.position;
    while (at < bytes.length && bytes[at] === comment) at = this.afterLineBreak(endOfLine(bytes, at));
    this.position = at;
    if (at >= bytes.length) return false;
    this.recordStart = at;
    this.hasOpenQuote = false;
    const first = delimiter[0];
    const width = delimiter.length;
    let count = 0;
    for (; ; at += width) {
      if (count === this.starts.length) this.grow();
      if (trimsLeading) at = this.afterBlanks(at);
      let byte = bytes[at];
      if (byte === quote) {
        at = this.readQuoted(at, count);
        byte = bytes[at];
      } else {
        const start = at;
        for (;;) {
          while (byte !== first && byte > 0x0d) byte = bytes[++at];
          if ((byte === first && width === 1) || this.endsField(at)) break;
          byte = bytes[++at];
        }
        let end = at;
        if (trimsTrailing) while (end > start && bytes[end - 1] <= SPACE) end--;
        this.starts[count] = start;
        this.ends[count] = end;
        this.forms[count] = BARE;
      }
      count++;
      if (byte !== first) break;
    }
    this.count = count;
    this.recordEnd = at;
    this.position = this.afterLineBreak(at);
    return true;
  }

  /** Whether the record is a line of nothing but white space. */
  isBlankLine(): boolean {
    return this.count === 1 && this.afterBlanks(this.recordStart) === this.recordEnd;
  }

  /** Whether the record has nothing but delimiters and white space. */
  isBlankRow(): boolean {
    for (let i = 0; i < this.count; i++) {
      if (this.forms[i] !== BARE || this.afterBlanks(this.starts[i]) < this.ends[i]) return false;
    }
    return true;
  }

  /** A field's value. The bytes are valid until the next call. */
  bytesOf(field: number): Uint8Array {
    const { bytes, unescaped } = this;
    const [end, form] = [this.ends[field], this.forms[field]];
    if (form === BARE || form === QUOTED) return bytes.subarray(this.starts[field], end);
    for (let at = this.starts[field]; at < end; at++) {
      if (this.isEscape(at, form)) at++;
      unescaped.pushByte(bytes[at]);
    }
    return unescaped.take();
  }

  textOf(field: number): string {
    const value = this.bytesOf(field);
    return decodeUtf8(value, 0, value.length);
  }

  /**
   * Reads a field that starts with a quote, and gives the position of the delimiter or line break after it.
   * The first escape character under which the field is well closed is taken to be its own.
   */
  private readQuoted(opening: number, field: number): number {
    const { bytes } = this;
    const { quote, escapes } = this.dialect;
    const escapeByte = escapes[0];
    let at = opening + 1;
    let byte = bytes[at];
    while (byte !== quote && byte !== escapeByte && byte > 0x0d) byte = bytes[++at];
    if (byte === quote && this.endsField(at + 1)) return this.setField(field, opening + 1, at, QUOTED, at + 1);
    for (let i = 0; i < escapes.length; i++) {
      const candidate = escapes[i];
      const closing = this.closingQuote(opening, candidate, i + 1 < escapes.length);
      const after = closing < 0 ? -1 : this.afterBlanks(closing + 1);
      if (after < 0 || !this.endsField(after)) continue;
      const isEscaped = candidate > 0 && this.holdsEscape(at, closing, candidate);
      return this.setField(field, opening + 1, closing, isEscaped ? candidate : QUOTED, after);
    }
    return this.readStray(opening, field);
  }

  /** -1 if there is none. On trial, so is it if the escape character stands alone: a writer would have doubled it. */
  private closingQuote(opening: number, escapeByte: number, isTrial: boolean): number {
    const { bytes } = this;
    const { quote, multiLine } = this.dialect;
    const limit = multiLine === undefined ? Math.min(bytes.length, opening + MAX_QUOTED_BYTES) : bytes.length;
    for (let at = opening + 1; at < limit; at++) {
      if (this.isEscape(at, escapeByte)) at++;
      else if (bytes[at] === quote) return at;
      else if ((isTrial && bytes[at] === escapeByte) || (multiLine === false && isLineBreak(bytes[at]))) return -1;
    }
    this.ranOut ||= limit === bytes.length;
    return -1;
  }

  /** As Spark does: `"a"b` is kept as it stands, up to the next delimiter; an open quote takes the rest of the line. */
  private readStray(opening: number, field: number): number {
    const { bytes } = this;
    let at = opening + 1;
    while (bytes[at] !== this.dialect.quote && !isLineBreak(bytes[at])) at++;
    if (isLineBreak(bytes[at])) {
      this.hasOpenQuote = this.dialect.multiLine !== false;
      return this.setField(field, opening + 1, at, QUOTED, at);
    }
    while (!this.endsField(at)) at++;
    return this.setField(field, opening, at, BARE, at);
  }

  private setField(field: number, start: number, end: number, form: number, after: number): number {
    this.starts[field] = start;
    this.ends[field] = end;
    this.forms[field] = form;
    return after;
  }

  private isEscape(at: number, escapeByte: number): boolean {
    const { bytes } = this;
    return bytes[at] === escapeByte && (bytes[at + 1] === this.dialect.quote || bytes[at + 1] === escapeByte);
  }

  private holdsEscape(start: number, end: number, escapeByte: number): boolean {
    for (let at = start; at < end; at++) if (this.isEscape(at, escapeByte)) return true;
    return false;
  }

  private endsField(at: number): boolean {
    const { bytes, delimiter } = this;
    if (bytes[at] !== delimiter[0]) return isLineBreak(bytes[at]);
    return delimiter.length === 1 || sameBytes(bytes, at, delimiter, 0, delimiter.length);
  }

  private afterBlanks(start: number): number {
    let at = start;
    while (this.bytes[at] <= SPACE && !this.endsField(at)) at++;
    return at;
  }

  private afterLineBreak(at: number): number {
    const { bytes } = this;
    return bytes[at] === CR && at + 1 < bytes.length && bytes[at + 1] === LF ? at + 2 : at + 1;
  }

  private grow(): void {
    const needed = this.starts.length + 1;
    this.starts = grown(this.starts, needed);
    this.ends = grown(this.ends, needed);
    this.forms = grown(this.forms, needed);
  }
}

/**
 * The length of the whole records at the start of `bytes`, whatever follows them. Only lines with a quote need a look,
 * and the tokenizer itself takes it, so that a cut can never fall where the tokenizer would have read on.
 */
export function wholeCsvRecords(bytes: Uint8Array, dialect: CsvDialect): number {
  const lines = bytes.subarray(0, afterLastLine(bytes));
  if (dialect.multiLine === false || dialect.quote < 0) return lines.length;
  const searchable = Buffer.from(lines.buffer, lines.byteOffset, lines.length);
  const tokenizer = new CsvTokenizer(lines, dialect);
  for (;;) {
    let start = searchable.indexOf(dialect.quote, tokenizer.position);
    if (start < 0) return lines.length;
    while (start > tokenizer.position && !isLineBreak(lines[start - 1])) start--;
    tokenizer.position = start;
    // Quotes come in crowds, and a search costs as much as a short record.
    for (let i = 0; i < 16 && tokenizer.next(); i++) if (tokenizer.ranOut) return tokenizer.recordStart;
  }
}
