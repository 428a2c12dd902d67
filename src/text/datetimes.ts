import { civilFromDays, MICROS_PER_DAY, MICROS_PER_MILLI, MICROS_PER_SECOND, validDays } from "../core/calendar.js";
import { findTimeZone, type TimeZone } from "../core/time-zone.js";
import { addWide, fitsInt64, floorDivide, multiplyWide, subtractWide, type Wide } from "../core/wide.js";
import { trimBlanks } from "./numbers.js";

/** A wall-clock time, as its day and the microseconds since that day's midnight. */
export interface DayAndTime {
  readonly days: number;
  readonly micros: number;
}

export function splitMicros(localMicros: Wide): DayAndTime {
  const days = floorDivide(localMicros, MICROS_PER_DAY) as number;
  return { days, micros: subtractWide(localMicros, multiplyWide(days, MICROS_PER_DAY)) as number };
}

export function joinMicros(days: number, micros: number): Wide {
  return addWide(multiplyWide(days, MICROS_PER_DAY), micros);
}

const TWO_DIGITS = Array.from({ length: 100 }, (_, n) => String(n).padStart(2, "0"));

/** A number that is not negative, with zeros in front up to `width` digits. */
export function padDigits(value: number, width: number): string {
  return width === 2 && value < 100 ? TWO_DIGITS[value] : String(value).padStart(width, "0");
}

/** `2024-02-29`. Years outside 0 to 9999 have a sign. */
export function formatDate(days: number): string {
  const { year, month, day } = civilFromDays(days);
  const sign = year < 0 ? "-" : year > 9999 ? "+" : "";
  return `${sign}${padDigits(Math.abs(year), 4)}-${padDigits(month, 2)}-${padDigits(day, 2)}`;
}

/** `2024-02-29 13:05:00.25`, with no zeros at the end of the fraction. */
export function formatTimestamp(localMicros: Wide): string {
  const { days, micros } = splitMicros(localMicros);
  const seconds = Math.floor(micros / MICROS_PER_SECOND);
  const clock = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60].map((n) => padDigits(n, 2));
  const fraction = micros % MICROS_PER_SECOND;
  return `${formatDate(days)} ${clock.join(":")}${fraction === 0 ? "" : `.${padDigits(fraction, 6).replace(/0+$/, "")}`}`;
}

const DATE = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T].*)?)?)?$/s;

/** A year, a year and month, or a date; after a date, whatever follows a space or a `T` is ignored. */
export function parseDate(text: string): number | undefined {
  const match = DATE.exec(trimBlanks(text));
  return match === null ? undefined : daysOf(match);
}

function daysOf([, year, month = "1", day = "1"]: RegExpExecArray): number | undefined {
  return validDays(Number(year), Number(month), Number(day));
}

const DATE_THEN_TIME = /^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](.*))?)?)?$/s;
const TIME_ALONE = /^(?:T|(?=\d\d?:))(.*)$/s;
const TIME = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?(\D.*)?)?)?$/s;

/** What a timestamp's text says. It has no `days` if it is a time alone. */
export interface TimestampParts {
  readonly days: number | undefined;
  readonly micros: number;
  readonly zone: TimeZone | undefined;
}

export function parseTimestampParts(text: string): TimestampParts | undefined {
  const trimmed = trimBlanks(text);
  const date = DATE_THEN_TIME.exec(trimmed);
  const days = date === null ? undefined : daysOf(date);
  if (date !== null && days === undefined) return undefined;
  const time = TIME.exec(date === null ? (TIME_ALONE.exec(trimmed)?.[1] ?? "") : (date[4] ?? "0"));
  if (time === null) return undefined;
  const [hour, minute, second] = [Number(time[1]), Number(time[2] ?? 0), Number(time[3] ?? 0)];
  const zone = time[5] === undefined ? undefined : findTimeZone(time[5].trim());
  if (hour > 23 || minute > 59 || second > 59 || (time[5] !== undefined && zone === undefined)) return undefined;
  const fraction = Number((time[4] ?? "").slice(0, 6).padEnd(6, "0"));
  return { days, micros: (3600 * hour + 60 * minute + second) * MICROS_PER_SECOND + fraction, zone };
}

/** An instant. `zone` applies if the text names none. A time alone is on today's date. */
export function parseTimestamp(text: string, zone: TimeZone): Wide | undefined {
  const parts = parseTimestampParts(text);
  if (parts === undefined) return undefined;
  const where = parts.zone ?? zone;
  const days = parts.days ?? splitMicros(where.toLocal(Date.now() * MICROS_PER_MILLI)).days;
  return timestampInRange(where.toInstant(joinMicros(days, parts.micros)));
}

/** A wall-clock time. A zone in the text is ignored. */
export function parseTimestampNtz(text: string): Wide | undefined {
  const parts = parseTimestampParts(text);
  return parts?.days === undefined ? undefined : timestampInRange(joinMicros(parts.days, parts.micros));
}

export function timestampInRange(micros: Wide): Wide | undefined {
  return fitsInt64(micros) ? micros : undefined;
}
