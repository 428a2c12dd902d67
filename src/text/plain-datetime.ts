/** Reads ISO 8601's usual forms from bytes. Like `PlainNumber`, these turn down whatever is less usual. */
import { daysFromCivil, daysInMonth, MICROS_PER_SECOND, SECONDS_PER_DAY } from "../core/calendar.js";
import type { TimeZone } from "../core/time-zone.js";
import { COLON, isDigit, MINUS, PLUS, POINT, SPACE, ZERO } from "./ascii.js";

export const DATE_LENGTH = "2024-03-14".length;
const TIMESTAMP_LENGTH = "2024-03-14 09:30:00".length;
const LETTER_T = 0x54;
const LETTER_Z = 0x5a;

/** Far outside every field's range, so that one test of the range also finds a character that is no digit. */
const NOT_DIGITS = 10_000;

function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return tens >>> 0 <= 9 && ones >>> 0 <= 9 ? 10 * tens + ones : NOT_DIGITS;
}

/** Stores the days of the ten bytes from `start`. */
export function storePlainDate(bytes: Uint8Array, start: number, target: Float64Array, at: number): boolean {
  const year = 100 * twoDigits(bytes, start) + twoDigits(bytes, start + 2);
  const month = twoDigits(bytes, start + 5);
  const day = twoDigits(bytes, start + 8);
  if (bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS || year > 9999 || month < 1 || month > 12) return false;
  if (day < 1 || (day > 28 && day > daysInMonth(year, month))) return false;
  target[at] = daysFromCivil(year, month, day);
  return true;
}

/** Stores an instant; or, with no `zone`, the wall-clock time. */
export function storePlainTimestamp(
  bytes: Uint8Array,
  start: number,
  end: number,
  zone: TimeZone | undefined,
  target: Float64Array,
  at: number,
): boolean {
  const hasTime = end - start >= TIMESTAMP_LENGTH;
  if ((!hasTime && end - start !== DATE_LENGTH) || !storePlainDate(bytes, start, target, at)) return false;
  const seconds = hasTime ? secondsOfClock(bytes, start + DATE_LENGTH) : 0;
  let next = hasTime ? start + TIMESTAMP_LENGTH : end;
  let fraction = 0;
  if (next < end && bytes[next] === POINT) {
    let unit = MICROS_PER_SECOND;
    for (next++; next < end && isDigit(bytes[next]); next++) {
      unit = (unit / 10) | 0;
      fraction += unit * (bytes[next] - ZERO);
    }
  }
  const local = (target[at] * SECONDS_PER_DAY + seconds) * MICROS_PER_SECOND + fraction;
  const offset = next === end ? 0 : secondsOfOffset(bytes, next, end);
  if (seconds < 0 || Math.abs(offset) > 18 * 3600 || Math.abs(local) > 9e15) return false;
  if (zone === undefined) target[at] = local;
  else target[at] = next === end ? (zone.toInstant(local) as number) : local - offset * MICROS_PER_SECOND;
  return true;
}

/** Of ` 09:30:00` or `T09:30:00`; else -1. */
function secondsOfClock(bytes: Uint8Array, at: number): number {
  if ((bytes[at] !== SPACE && bytes[at] !== LETTER_T) || bytes[at + 3] !== COLON || bytes[at + 6] !== COLON) return -1;
  const hour = twoDigits(bytes, at + 1);
  const minute = twoDigits(bytes, at + 4);
  const second = twoDigits(bytes, at + 7);
  return hour > 23 || minute > 59 || second > 59 ? -1 : 3600 * hour + 60 * minute + second;
}

/** Of `Z` or `+01:00`; else a whole day. */
function secondsOfOffset(bytes: Uint8Array, at: number, end: number): number {
  if (end - at === 1 && bytes[at] === LETTER_Z) return 0;
  if (end - at !== 6 || (bytes[at] !== PLUS && bytes[at] !== MINUS) || bytes[at + 3] !== COLON) return SECONDS_PER_DAY;
  const minutes = twoDigits(bytes, at + 4);
  const size = minutes > 59 ? SECONDS_PER_DAY : 3600 * twoDigits(bytes, at + 1) + 60 * minutes;
  return bytes[at] === PLUS ? size : 0 - size;
}
