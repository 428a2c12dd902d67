import { narrowed, vectorOf } from "../columnar/builders.js";
import { decodeUtf8 } from "../columnar/utf8.js";
import { booleanVector, bytesVector, numberVector, type Vector } from "../columnar/vector.js";
import type { DataType } from "../core/data-types.js";
import { isNested } from "../core/data-types.js";
import { type Datum, type Representation, representationOf } from "../core/datum.js";
import { DATE_LENGTH, storePlainDate, storePlainTimestamp } from "./plain-datetime.js";
import { FORMS, type PlainSpelling, plainSpellingOf } from "./plain-forms.js";
import { PlainNumber } from "./plain-number.js";
import { TextBuffer } from "./text-buffer.js";
import { type ValueParser, valueParser } from "./value-parsers.js";
import type { ValueStyle } from "./value-style.js";

const { TEXT, SCALED, FLOATING, DATE, TIMESTAMP, BOOLEAN } = FORMS;

/**
 * One column of a batch, filled from text. Unlike a builder it is written by row number, and every row is NULL until
 * it is set: so fields may come in any order or twice, and a bad record can be taken back. It is one class for all
 * types, which keeps the readers' calls monomorphic.
 */
export class TextColumn {
  readonly nulls: Uint8Array;
  readonly spelling: PlainSpelling;
  private readonly form: number;
  private readonly representation: Representation;
  private readonly numbers: Float64Array;
  /** Where each row's string starts in `text`, and ends. */
  private readonly spans: Int32Array;
  private readonly text = new TextBuffer();
  /** The values that are neither numbers nor strings. */
  private datums: Datum[] = [];
  private readonly number: PlainNumber;
  private readonly parseText: ValueParser;

  constructor(
    readonly type: DataType,
    style: ValueStyle,
    capacity: number,
  ) {
    this.spelling = plainSpellingOf(type, style);
    this.form = this.spelling.form;
    this.representation = representationOf(type);
    this.nulls = new Uint8Array(capacity).fill(1);
    this.numbers = new Float64Array(this.form === TEXT ? 0 : capacity);
    this.spans = new Int32Array(this.form === TEXT ? 2 * capacity : 0);
    this.number = new PlainNumber(this.spelling.mark);
    this.parseText = isNested(type) ? () => undefined : valueParser(type, style);
  }

  /** Sets a row to the value that `bytes[start..end]`, valid UTF-8, spells. False if they spell none. */
  parse(bytes: Uint8Array, start: number, end: number, row: number): boolean {
    if (this.parsePlain(bytes, start, end, row)) return true;
    const datum = this.parseText(decodeUtf8(bytes, start, end));
    if (datum !== undefined) this.set(row, datum);
    return datum !== undefined;
  }

  /** Like `parse`, but only for the type's usual spelling, which it reads without making a string. */
  parsePlain(bytes: Uint8Array, start: number, end: number, row: number): boolean {
    const { number, numbers, spelling } = this;
    switch (this.form) {
      case TEXT:
        this.spans[2 * row] = this.text.length;
        this.text.pushBytes(bytes, start, end);
        this.spans[2 * row + 1] = this.text.length;
        break;
      case SCALED:
        if (!number.read(bytes, start, end) || !number.storeScaled(spelling.scale, spelling.bound, numbers, row))
          return false;
        break;
      case FLOATING:
        if (!number.read(bytes, start, end) || !number.storeDouble(numbers, row)) return false;
        break;
      case DATE:
        if (end - start !== DATE_LENGTH || !storePlainDate(bytes, start, numbers, row)) return false;
        break;
      case TIMESTAMP:
        if (!storePlainTimestamp(bytes, start, end, spelling.zone, numbers, row)) return false;
        break;
      case BOOLEAN:
        if (!spells(bytes, start, end, end - start === 4 ? "true" : "false")) return false;
        numbers[row] = end - start === 4 ? 1 : 0;
        break;
      default:
        return false;
    }
    this.nulls[row] = 0;
    return true;
  }

  set(row: number, datum: Datum): void {
    this.nulls[row] = datum === null ? 1 : 0;
    if (typeof datum === "string") {
      this.spans[2 * row] = this.text.length;
      this.text.pushText(datum);
      this.spans[2 * row + 1] = this.text.length;
    } else if (typeof datum === "number" || typeof datum === "boolean") {
      this.numbers[row] = Number(datum);
    } else if (datum !== null) {
      this.numbers[row] = Number.NaN;
      this.datums[row] = datum;
    }
  }

  /** The first `rows` rows, in buffers of their own. */
  toVector(rows: number): Vector {
    const mask = this.nulls.slice(0, rows);
    const nulls = mask.includes(1) ? mask : null;
    if (this.form === TEXT) return this.toStrings(rows, nulls);
    const values = this.numbers.subarray(0, rows);
    if (this.datums.length > 0 || this.representation === "nested" || this.representation === "binary") {
      const datumAt = (row: number): Datum => (Number.isNaN(values[row]) ? this.datums[row] : values[row]);
      return vectorOf(
        this.type,
        Array.from(mask, (isNull, row) => (isNull === 1 ? null : datumAt(row))),
      );
    }
    if (nulls !== null) for (let row = 0; row < rows; row++) if (nulls[row] === 1) values[row] = 0;
    if (this.representation === "boolean") return booleanVector(new Uint8Array(values), nulls);
    if (this.representation === "int32") return numberVector(new Int32Array(values), nulls);
    if (this.type.kind === "float") return numberVector(new Float64Array(new Float32Array(values)), nulls);
    const narrow = this.representation === "wide" ? narrowed(values) : values;
    return numberVector(narrow === values ? values.slice() : narrow, nulls);
  }

  /** Makes every row NULL again. */
  clear(): void {
    this.nulls.fill(1);
    this.text.length = 0;
    this.datums = [];
  }

  private toStrings(rows: number, nulls: Uint8Array | null): Vector {
    const { spans } = this;
    const { bytes } = this.text;
    const offsets = new Int32Array(rows + 1);
    let end = 0;
    for (let row = 0; row < rows; row++) {
      if (nulls === null || nulls[row] === 0) {
        // Strings that were replaced or taken back leave gaps.
        if (spans[2 * row] !== end) bytes.copyWithin(end, spans[2 * row], spans[2 * row + 1]);
        end += spans[2 * row + 1] - spans[2 * row];
      }
      offsets[row + 1] = end;
    }
    return bytesVector(true, offsets, bytes.slice(0, end), nulls);
  }
}

/** Whether the bytes are `word`, which is lower-case letters, in any case. */
function spells(bytes: Uint8Array, start: number, end: number, word: string): boolean {
  if (end - start !== word.length) return false;
  for (let i = 0; i < word.length; i++) if ((bytes[start + i] | 0x20) !== word.charCodeAt(i)) return false;
  return true;
}
