import { readDatum } from "../../columnar/read.js";
import { encodeUtf8 } from "../../columnar/utf8.js";
import type { BytesVector, Vector } from "../../columnar/vector.js";
import { type DataType, isIntegral } from "../../core/data-types.js";
import { CR, LF, SPACE } from "../ascii.js";
import type { OptionReader } from "../options.js";
import { TextBuffer } from "../text-buffer.js";
import { type ValuePrinter, valuePrinter } from "../value-printers.js";
import type { ValueStyle } from "../value-style.js";
import { type CsvDialect, csvDialectOf } from "./csv-dialect.js";

/** What a byte in a value calls for. */
const QUOTES = 1;
const ESCAPE = 2;

const NUMBER_SIGN = 0x23;
/** The first byte of a byte-order mark, which a reader would drop from the start of a file. */
const MARK_LEAD = 0xef;
const FORMULA_STARTS = encodeUtf8("=+-@\t\r");

/** Prints rows as Spark does, without the line break. */
export class CsvPrinter {
  private readonly dialect: CsvDialect;
  private readonly delimiter: Uint8Array;
  private readonly needs = new Uint8Array(256);
  private readonly isExact: boolean;
  private readonly quotesAll: boolean;
  private readonly escapesFormulas: boolean;
  private readonly printers: ValuePrinter[];
  /** For each column, whether its numbers can be copied out as bare digits. */
  private readonly isPlainInteger: boolean[];
  /** For each column, whether it is BINARY and written in hexadecimal. */
  private readonly showsBytes: boolean[];
  private readonly scratch = new TextBuffer();

  constructor(types: readonly DataType[], options: OptionReader, style: ValueStyle) {
    this.dialect = csvDialectOf(options, "format");
    const { delimiter, quote, escapes } = this.dialect;
    this.delimiter = encodeUtf8(delimiter);
    this.isExact = style.isExact;
    this.quotesAll = options.flag("quoteAll") ?? false;
    this.escapesFormulas = options.flag("escapeFormulas") ?? false;
    for (const byte of [CR, LF, this.delimiter[0]]) this.needs[byte] = QUOTES;
    if (escapes[0] > 0) this.needs[escapes[0]] |= ESCAPE;
    if (quote > 0) this.needs[quote] = options.flag("escapeQuotes") === false ? ESCAPE : ESCAPE | QUOTES;
    this.printers = types.map((type) => valuePrinter(type, style));
    this.showsBytes = types.map(({ kind }) => kind === "binary");
    this.isPlainInteger = types.map((type) => isIntegral(type) && !this.quotesAll && !/[\d-]/.test(delimiter));
  }

  printHeader(names: readonly string[], out: TextBuffer): void {
    names.forEach((name, i) => {
      if (i > 0) out.pushBytes(this.delimiter);
      const bytes = encodeUtf8(name);
      this.printString(bytes, 0, bytes.length, i === 0, out);
    });
  }

  printRow(columns: readonly Vector[], row: number, out: TextBuffer): void {
    for (let i = 0; i < columns.length; i++) {
      const vector = columns[i];
      if (i > 0) out.pushBytes(this.delimiter);
      if (vector.nulls !== null && vector.nulls[row] === 1) {
        // In a file an empty NULL stays bare even under `quoteAll`, since `""` is the empty string.
        if (this.dialect.nullValue || this.isExact) this.printText(this.dialect.nullValue ?? "", i === 0, out);
      } else if (vector.layout === "bytes" && !this.showsBytes[i]) {
        this.printEntry(vector, row, i === 0, out);
      } else if (vector.layout === "dictionary") {
        this.printEntry(vector.dictionary, vector.codes[row], i === 0, out);
      } else if (this.isPlainInteger[i] && vector.layout === "number" && vector.values instanceof Int32Array) {
        out.pushInt32(vector.values[row]);
      } else {
        this.printText(this.printers[i](readDatum(vector, row)), i === 0, out);
      }
    }
  }

  private printEntry({ bytes, offsets }: BytesVector, row: number, isFirst: boolean, out: TextBuffer): void {
    this.printString(bytes, offsets[row], offsets[row + 1], isFirst, out);
  }

  private printString(bytes: Uint8Array, from: number, to: number, isFirst: boolean, out: TextBuffer): void {
    const { trimsLeading, trimsTrailing, emptyValue, quote } = this.dialect;
    let start = from;
    let end = to;
    if (trimsLeading) while (start < end && bytes[start] <= SPACE) start++;
    if (trimsTrailing) while (start < end && bytes[end - 1] <= SPACE) end--;
    if (start === end) {
      out.pushText(emptyValue ?? (quote < 0 ? "" : String.fromCharCode(quote, quote)));
    } else if (this.escapesFormulas && FORMULA_STARTS.includes(bytes[start])) {
      this.scratch.length = 0;
      this.scratch.pushText("'");
      this.scratch.pushBytes(bytes, start, end);
      this.printField(this.scratch.bytes, 0, this.scratch.length, isFirst, out);
    } else {
      this.printField(bytes, start, end, isFirst, out);
    }
  }

  private printText(text: string, isFirst: boolean, out: TextBuffer): void {
    this.scratch.length = 0;
    this.scratch.pushText(text);
    this.printField(this.scratch.bytes, 0, this.scratch.length, isFirst, out);
  }

  private printField(bytes: Uint8Array, start: number, end: number, isFirst: boolean, out: TextBuffer): void {
    const { needs } = this;
    const { quote, escapes, comment } = this.dialect;
    const lead = start < end ? bytes[start] : SPACE;
    const isMisleading =
      lead === quote || (isFirst && (lead === comment || lead === NUMBER_SIGN || lead === MARK_LEAD));
    let need = this.quotesAll || isMisleading ? QUOTES : 0;
    for (let at = start; at < end; at++) need |= needs[bytes[at]];
    if ((need & QUOTES) === 0 || quote < 0) {
      out.pushBytes(bytes, start, end);
      return;
    }
    out.pushByte(quote);
    for (let at = start; at < end; at++) {
      if ((needs[bytes[at]] & ESCAPE) !== 0) out.pushByte(escapes[0] > 0 ? escapes[0] : quote);
      out.pushByte(bytes[at]);
    }
    out.pushByte(quote);
  }
}
