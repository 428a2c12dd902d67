import { civilFromDays, isLeapYear, MICROS_PER_SECOND, validDays } from "../core/calendar.js";
import { findTimeZone, type TimeZone } from "../core/time-zone.js";
import type { Wide } from "../core/wide.js";
import { MONTH_NAMES, type PatternPart, splitPattern } from "./datetime-pattern.js";
import { joinMicros, timestampInRange } from "./datetimes.js";
import { cachedByPattern } from "./pattern-cache.js";
import { zoneOfName } from "./zone-names.js";

/** Each gives `undefined` unless all of the text fits. Fields that the pattern lacks are those of 1970-01-01 00:00. */
export interface DatetimeParser {
  date(text: string): number | undefined;
  /** `zone` applies if the text names none. */
  timestamp(text: string, zone: TimeZone): Wide | undefined;
  /** A zone in the text is ignored. */
  timestampNtz(text: string): Wide | undefined;
}

type Slot = "era" | "year" | "month" | "day" | "dayOfYear" | "half" | "hour" | "hourOfHalf" | "minute" | "second";
type Fields = { [Name in Slot | "fraction"]?: number } & { zone?: TimeZone };

/** One field's share of the regular expression. `store` gives false for a value out of range or in conflict. */
interface FieldReader {
  readonly source: string;
  store(text: string, fields: Fields): boolean;
}

export const datetimeParser: (pattern: string) => DatetimeParser = cachedByPattern((pattern) => {
  const readers: FieldReader[] = [];
  const expression = new RegExp(`^${sourceOf(splitPattern(pattern, "parse"), readers)}$`, "i");

  function parse<T>(text: string, finish: (days: number, micros: number, zone?: TimeZone) => T): T | undefined {
    const match = expression.exec(text);
    const fields: Fields = {};
    if (match === null || !readers.every((r, i) => match[i + 1] === undefined || r.store(match[i + 1], fields))) {
      return undefined;
    }
    const [days, micros] = [resolveDays(fields), resolveTime(fields)];
    return days === undefined || micros === undefined ? undefined : finish(days, micros, fields.zone);
  }

  return {
    date: (text) => parse(text, (days) => days),
    timestamp: (text, fallback) =>
      parse(text, (days, micros, zone = fallback) => timestampInRange(zone.toInstant(joinMicros(days, micros)))),
    timestampNtz: (text) => parse(text, (days, micros) => timestampInRange(joinMicros(days, micros))),
  };
});

function sourceOf(parts: readonly PatternPart[], readers: FieldReader[]): string {
  const sources = parts.map((part, i) => {
    if (part.kind === "Text") return part.text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    if (part.kind === "Optional") return `(?:${sourceOf(part.parts, readers)})?`;
    const reader = readerOf(part.letter, part.count);
    readers.push(reader);
    const takesAll = reader.source.endsWith(",19}") || (part.letter === "y" && part.count >= 4);
    return `(${reader.source})${takesAll ? `(?=\\d{${digitsReserved(parts.slice(i + 1))}}(?!\\d))` : ""}`;
  });
  return sources.join("");
}

/**
 * A number of no fixed width takes every digit, except those that the numbers straight after it need.
 * As in Java, it leaves them none unless all of them have a fixed width, up to any fraction.
 */
function digitsReserved(following: readonly PatternPart[]): number {
  let total = 0;
  for (const part of following) {
    if (part.kind !== "Field" || ("ML".includes(part.letter) && part.count > 2)) break;
    const { letter, count } = part;
    if (!(letter in NUMBERS || letter === "y" || (letter === "S" && count === 1))) break;
    if (count !== (letter === "D" ? 3 : letter === "S" ? 1 : 2)) return 0;
    total += count;
  }
  return total;
}

function assign(fields: Fields, slot: Slot | "fraction", value: number): boolean {
  fields[slot] ??= value;
  return fields[slot] === value;
}

/** The slot, the range, and the value that stands for 0. */
const NUMBERS: Readonly<Record<string, readonly [Slot, number, number, number?]>> = {
  M: ["month", 1, 12],
  L: ["month", 1, 12],
  d: ["day", 1, 31],
  D: ["dayOfYear", 1, 366],
  H: ["hour", 0, 23],
  k: ["hour", 1, 24, 24],
  K: ["hourOfHalf", 0, 11],
  h: ["hourOfHalf", 1, 12, 12],
  m: ["minute", 0, 59],
  s: ["second", 0, 59],
};

function readerOf(letter: string, count: number): FieldReader {
  if ("ML".includes(letter) && count > 2) {
    const names = MONTH_NAMES.map((name) => (count === 4 ? name : name.slice(0, 3)));
    return nameReader("month", names, 1);
  }
  if (letter in NUMBERS) {
    const [slot, least, most, zero] = NUMBERS[letter];
    return {
      source: count === 1 ? "\\d{1,19}" : letter === "D" ? `\\d{${count},3}` : "\\d\\d",
      store: (text, fields) => +text >= least && +text <= most && assign(fields, slot, +text === zero ? 0 : +text),
    };
  }
  switch (letter) {
    case "y": {
      const wide = count < 4 ? `-?\\d{${count},19}` : `-?\\d{${count}}|[+-]\\d{${count + 1},9}`;
      const base = count === 2 ? 2000 : 0;
      return { source: count === 2 ? "\\d\\d" : wide, store: (text, fields) => assign(fields, "year", base + +text) };
    }
    case "G":
      return nameReader("era", count === 4 ? ["Before Christ", "Anno Domini"] : ["BC", "AD"], 0);
    case "a":
      return nameReader("half", ["AM", "PM"], 0);
    case "S":
      return {
        source: `\\d{${count}}|\\d{1,${count}}(?!\\d)`,
        store: (text, fields) => assign(fields, "fraction", Number(text.slice(0, 6).padEnd(6, "0"))),
      };
    default:
      return zoneReader(letter, count);
  }
}

function nameReader(slot: Slot, names: readonly string[], first: number): FieldReader {
  const lower = names.map((name) => name.toLowerCase());
  const store = (text: string, fields: Fields): boolean =>
    assign(fields, slot, first + lower.indexOf(text.toLowerCase()));
  return { source: names.join("|"), store };
}

/** By the count of `X` or `x`. */
const OFFSETS = [/\d\d(?:\d\d)?/, /\d{4}/, /\d\d:\d\d/, /\d{4}(?:\d\d)?/, /\d\d:\d\d(?::\d\d)?/];
const ZONE_ID = /(?:UTC|GMT|UT)?[+-]\d\d:\d\d(?::\d\d)?|[a-z]+(?:\/[\w+-]+)*/;

function zoneReader(letter: string, count: number): FieldReader {
  const find =
    letter === "z" ? zoneOfName : letter === "V" ? findTimeZone : (t: string) => findTimeZone(t.toUpperCase());
  return {
    source: zoneSource(letter, count),
    store(text, fields) {
      const zone = find(text);
      // An offset is more exact than a region, so it wins when the text has both.
      if (fields.zone?.fixedOffset === undefined) fields.zone = zone;
      return zone !== undefined;
    },
  };
}

function zoneSource(letter: string, count: number): string {
  if (letter === "z" && count === 4) return `(?:[a-z]+ ){1,4}Time|${ZONE_ID.source}`;
  if (letter === "z" || letter === "V") return ZONE_ID.source;
  if (letter === "O" || (letter === "Z" && count === 4)) {
    return `GMT(?:[+-]${count === 4 ? OFFSETS[4].source : "\\d\\d?(?::\\d\\d){0,2}"})?`;
  }
  const offset = `[+-]${OFFSETS[letter === "Z" && count < 4 ? 1 : count - 1].source}`;
  return letter === "X" || (letter === "Z" && count === 5) ? `Z|${offset}` : offset;
}

function resolveDays({ era, year: shown = 1970, month, day, dayOfYear }: Fields): number | undefined {
  if (era !== undefined && shown < 1) return undefined;
  const year = era === 0 ? 1 - shown : shown;
  if (dayOfYear === undefined) return validDays(year, month ?? 1, day ?? 1);
  const first = validDays(year, 1, 1);
  if (first === undefined || (dayOfYear === 366 && !isLeapYear(year))) return undefined;
  const date = civilFromDays(first + dayOfYear - 1);
  return (month ?? date.month) === date.month && (day ?? date.day) === date.day ? first + dayOfYear - 1 : undefined;
}

function resolveTime({
  half,
  hourOfHalf,
  hour: given,
  minute = 0,
  second = 0,
  fraction = 0,
}: Fields): number | undefined {
  const hour = given ?? 12 * (half ?? 0) + (hourOfHalf ?? 0);
  if ((hourOfHalf ?? hour % 12) !== hour % 12 || (half !== undefined && half !== Math.floor(hour / 12)))
    return undefined;
  return (3600 * hour + 60 * minute + second) * MICROS_PER_SECOND + fraction;
}
