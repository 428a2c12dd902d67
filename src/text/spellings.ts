/** Numbers and dates as people and spreadsheets write them, put into the forms that Spark's parsers take. */
import { MONTH_NAMES } from "./datetime-pattern.js";

export type DecimalMark = "." | ",";
export type DateOrder = "dayFirst" | "monthFirst";

const NUMBERS: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^([+\u2212-]?)(?=\.?\d)(\d*|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d{0,2}(?:[\u00a0\u202f]\d{3})+)(\.\d*)?(e[+-]?\d+)?$/i,
  ",": /^([+\u2212-]?)(\d+|[1-9]\d{0,2}(?:\.\d{3})+|[1-9]\d{0,2}(?:[ \u00a0\u202f]\d{3})+)(,\d+)?(e[+-]?\d+)?$/i,
};

/**
 * The number with a decimal point and no thousands separators, or `undefined` if it is none under `mark`.
 * With no mark known a point is assumed, but `1,234`, which reads both ways, is refused.
 */
export function respellNumber(text: string, mark: DecimalMark | undefined): string | undefined {
  const match = NUMBERS[mark ?? "."].exec(text);
  if (match === null || (mark === undefined && text.includes(",") && NUMBERS[","].test(text))) return undefined;
  const [, sign, whole, fraction = "", exponent = ""] = match;
  return (sign === "\u2212" ? "-" : sign) + whole.replace(/\D/g, "") + fraction.replace(",", ".") + exponent;
}

/** The marks under which the text is a number. */
export function marksOf(text: string): DecimalMark[] {
  return ([".", ","] as const).filter((mark) => NUMBERS[mark].test(text));
}

const YEAR_FIRST = /^(\d{4})([/.-]?)(\d\d?)\2(\d\d?)(?=$|[ T])/;
const YEAR_LAST = /^(\d\d?)([/.-])(\d\d?)\2(\d{4})(?=$|[ T,])/;
const DAY_THEN_NAME = /^(\d\d?)[ -]([a-z]{3,9})\.?[ -](\d{4})(?=$|[ ,])/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.? (\d\d?),? (\d{4})(?=$|[ ,])/i;
const CLOCK = /^(?:T|,? +)(\d\d?)(:\d\d?)(:\d\d?(?:\.\d*)?)?(?:[ \u202f]?([AP])M\b)?(.*)$/i;

/** A full date, with its time if it has one, as `2024-3-14 9:30:00`. `03/04/2024` needs an `order`. */
export function respellDatetime(text: string, order: DateOrder | undefined): string | undefined {
  const date = readDate(text, order);
  if (date === undefined) return undefined;
  const [spelled, year, month, day] = date;
  if (spelled.length === text.length) return `${year}-${month}-${day}`;
  const clock = CLOCK.exec(text.slice(spelled.length));
  if (clock === null) return undefined;
  const [, hour, minute, second = ":00", half, zone] = clock;
  if (half !== undefined && Number(hour) > 12) return undefined;
  const fullHour = half === undefined ? hour : (Number(hour) % 12) + (half.toUpperCase() === "P" ? 12 : 0);
  return `${year}-${month}-${day} ${fullHour}${minute}${second}${zone}`;
}

type SpelledDate = [spelled: string, year: string, month: string | number, day: string];

function readDate(text: string, order: DateOrder | undefined): SpelledDate | undefined {
  let match = YEAR_FIRST.exec(text);
  if (match !== null) return match[0].length >= 8 ? [match[0], match[1], match[3], match[4]] : undefined;
  match = YEAR_LAST.exec(text);
  if (match !== null) {
    const [spelled, first, separator, second, year] = match;
    const chosen = separator === "." || +first === +second ? "dayFirst" : (order ?? orderOf(+first, +second));
    if (chosen === undefined) return undefined;
    return chosen === "dayFirst" ? [spelled, year, second, first] : [spelled, year, first, second];
  }
  match = DAY_THEN_NAME.exec(text);
  if (match !== null) return [match[0], match[3], monthOfName(match[2]), match[1]];
  match = NAME_THEN_DAY.exec(text);
  return match === null ? undefined : [match[0], match[3], monthOfName(match[1]), match[2]];
}

/** 0, which no date has, for an unknown name. */
function monthOfName(name: string): number {
  return MONTH_NAMES.findIndex((month) => month.toLowerCase().startsWith(name.toLowerCase())) + 1;
}

/** The order of a date that starts with these two numbers, if they show it. */
export function orderOf(first: number, second: number): DateOrder | undefined {
  if (first > 12 === second > 12 || Math.max(first, second) > 31) return undefined;
  return first > 12 ? "dayFirst" : "monthFirst";
}

/** The patterns that would read a date such as `03/04/2024`, day first and month first. */
export function patternsOfAmbiguousDate(text: string): [string, string] | undefined {
  const match = YEAR_LAST.exec(text);
  if (match === null || match[2] === "." || +match[1] > 12 || +match[3] > 12) return undefined;
  const clock = CLOCK.exec(text.slice(match[0].length));
  const time = clock === null ? "" : ` ${clock[4] ? "h" : "H"}:mm${clock[3] ? ":ss" : ""}${clock[4] ? " a" : ""}`;
  return [["d", "M", "yyyy"].join(match[2]) + time, ["M", "d", "yyyy"].join(match[2]) + time];
}

/** The same for names that differ only in letter case, padding, or how their accents are encoded. */
export function foldName(name: string): string {
  return name.trim().normalize().toLowerCase();
}
