import { decodeUtf8 } from "../../columnar/utf8.js";
import {
  BIGINT,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  INT,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
} from "../../core/data-types.js";
import { isDigit, MINUS, ZERO } from "../ascii.js";
import { respellDatetime, respellNumber } from "../spellings.js";
import { TextColumn } from "../text-column.js";
import type { ValueStyle } from "../value-style.js";

/** What a value can look like, one bit each. */
export const Looks = {
  int: 1,
  bigint: 2,
  decimal: 4,
  double: 8,
  date: 16,
  timestamp: 32,
  boolean: 64,
  /** Digits with a zero in front, which a number would lose. */
  code: 128,
  text: 256,
} as const;

const NUMBERS = Looks.int | Looks.bigint | Looks.decimal | Looks.double;
const DATETIMES = Looks.date | Looks.timestamp;

/** The narrowest type for values with all of these looks, whose longest integer has `digits` digits. */
export function typeOfLooks(looks: number, digits: number): DataType {
  if (looks === Looks.boolean) return BOOLEAN;
  if (looks === Looks.date) return DATE;
  if (looks === 0) return STRING;
  if ((looks & ~DATETIMES) === 0) return TIMESTAMP;
  if ((looks & ~NUMBERS) !== 0) return STRING;
  if (looks >= Looks.double) return DOUBLE;
  return looks >= Looks.decimal ? decimalType(digits, 0) : looks >= Looks.bigint ? BIGINT : INT;
}

/** Tells what values look like by reading them as the reader will, so that an inferred type always fits. */
export class CsvClassifier {
  /** Of the last value that looked like a decimal. */
  digits = 0;
  private readonly int: TextColumn;
  private readonly bigint: TextColumn;
  private readonly double: TextColumn;
  private readonly date: TextColumn;
  private readonly timestamp: TextColumn;
  private readonly boolean: TextColumn;

  constructor(private readonly style: ValueStyle) {
    const columns = [INT, BIGINT, DOUBLE, DATE, TIMESTAMP, BOOLEAN].map((type) => new TextColumn(type, style, 1));
    [this.int, this.bigint, this.double, this.date, this.timestamp, this.boolean] = columns;
  }

  /** `seen` is what the column's values have looked like so far; a look that they include may stand for a narrower. */
  classify(bytes: Uint8Array, start: number, end: number, seen: number): number {
    const lead = bytes[start] === MINUS ? start + 1 : start;
    if (seen !== 0 && !(lead + 1 < end && bytes[lead] === ZERO && isDigit(bytes[lead + 1]))) {
      if ((seen & Looks.double) !== 0 && this.double.parsePlain(bytes, start, end, 0)) return Looks.double;
      if (seen === Looks.int && this.int.parsePlain(bytes, start, end, 0)) return Looks.int;
      if ((seen & Looks.bigint) !== 0 && this.bigint.parsePlain(bytes, start, end, 0)) return Looks.bigint;
      if (seen === Looks.date && this.date.parsePlain(bytes, start, end, 0)) return Looks.date;
      if ((seen & Looks.timestamp) !== 0 && this.timestamp.parsePlain(bytes, start, end, 0)) return Looks.timestamp;
      if (seen === Looks.boolean && this.boolean.parsePlain(bytes, start, end, 0)) return Looks.boolean;
    }
    const fits = (column: TextColumn): boolean => column.parse(bytes, start, end, 0);
    const text = decodeUtf8(bytes, start, end).trim();
    const number = respellNumber(text, this.style.decimalMark);
    if (number !== undefined && /^[+-]?0\d/.test(number)) return Looks.code;
    if (number !== undefined && /^[+-]?\d+$/.test(number)) {
      if (fits(this.bigint)) return fits(this.int) ? Looks.int : Looks.bigint;
      this.digits = number.replace(/\D/, "").length;
      return this.digits <= MAX_PRECISION ? Looks.decimal : Looks.double;
    }
    if (fits(this.double)) return Looks.double;
    if (fits(this.boolean)) return Looks.boolean;
    // Without a pattern only a full date counts: 2024-03 and 1234-5 may as well be codes.
    const standard = respellDatetime(text, this.style.dateOrder) ?? (/^[+-]\d{4,}-\d\d-\d\d/.test(text) ? text : "");
    const isDate = this.style.dateFormat !== undefined || /^[^ T]+$/.test(standard);
    if (isDate && fits(this.date)) return Looks.date;
    const isTimestamp = this.style.timestampFormat !== undefined || standard !== "";
    return isTimestamp && fits(this.timestamp) ? Looks.timestamp : Looks.text;
  }
}
