import {
  type CivilDate,
  civilFromDays,
  dayOfYear,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  weekdayOf,
} from "../core/calendar.js";
import { FiresteelError } from "../core/errors.js";
import { formatOffset, type TimeZone } from "../core/time-zone.js";
import type { Wide } from "../core/wide.js";
import { MONTH_NAMES, type PatternPart, splitPattern, WEEKDAY_NAMES } from "./datetime-pattern.js";
import { type DayAndTime, padDigits, splitMicros } from "./datetimes.js";
import { cachedByPattern } from "./pattern-cache.js";
import { zoneName } from "./zone-names.js";

/** Prints in English. An optional section is left out if the value lacks one of its fields. */
export interface DatetimeFormatter {
  date(days: number): string;
  timestamp(micros: Wide, zone: TimeZone): string;
  timestampNtz(localMicros: Wide): string;
}

interface Moment extends DayAndTime {
  readonly date: CivilDate;
  readonly instant: Wide;
  readonly zone: TimeZone | undefined;
}

type Printer = (moment: Moment) => string;

const DATE_LETTERS = "GyMLdDEFQq";
const LOCAL_LETTERS = `${DATE_LETTERS}ahKkHmsS`;
const ALL_LETTERS = `${LOCAL_LETTERS}VzOXxZ`;

export const datetimeFormatter: (pattern: string) => DatetimeFormatter = cachedByPattern((pattern) => {
  const parts = splitPattern(pattern, "format");
  const hasEra = hasLetter(parts, "G");
  const lacking = (type: string) => (): never => {
    const reason = `The datetime pattern "${pattern}" has fields that a ${type} lacks.`;
    throw new FiresteelError("INVALID_DATETIME_PATTERN.WITH_SUGGESTION", `${reason} Remove them, or put them in [].`);
  };
  const date = printerOf(parts, DATE_LETTERS, hasEra) ?? lacking("DATE");
  const local = printerOf(parts, LOCAL_LETTERS, hasEra) ?? lacking("TIMESTAMP_NTZ");
  const zoned = printerOf(parts, ALL_LETTERS, hasEra) as Printer;
  return {
    date: (days) => date(momentOf({ days, micros: 0 }, 0, undefined)),
    timestamp: (micros, zone) => zoned(momentOf(splitMicros(zone.toLocal(micros)), micros, zone)),
    timestampNtz: (micros) => local(momentOf(splitMicros(micros), 0, undefined)),
  };
});

function momentOf({ days, micros }: DayAndTime, instant: Wide, zone: TimeZone | undefined): Moment {
  return { days, micros, date: civilFromDays(days), instant, zone };
}

function hasLetter(parts: readonly PatternPart[], letter: string): boolean {
  return parts.some((p) => (p.kind === "Optional" ? hasLetter(p.parts, letter) : "letter" in p && p.letter === letter));
}

function printerOf(parts: readonly PatternPart[], letters: string, hasEra: boolean): Printer | undefined {
  if (parts.some((part) => part.kind === "Field" && !letters.includes(part.letter))) return undefined;
  const printers = parts.map((part): Printer => {
    if (part.kind === "Text") return () => part.text;
    if (part.kind === "Optional") return printerOf(part.parts, letters, hasEra) ?? (() => "");
    if (part.letter === "y") return ({ date }) => printYear(date.year, part.count, hasEra);
    return fieldPrinter(part.letter, part.count);
  });
  return (moment) => {
    let text = "";
    for (const print of printers) text += print(moment);
    return text;
  };
}

function printYear(year: number, count: number, hasEra: boolean): string {
  const shown = hasEra && year < 1 ? 1 - year : year;
  if (count === 2) return padDigits(Math.abs(shown) % 100, 2);
  const digits = padDigits(Math.abs(shown), count);
  return (shown < 0 ? "-" : count >= 4 && digits.length > count ? "+" : "") + digits;
}

const ORDINALS = ["1st", "2nd", "3rd", "4th"];

const hourOf = ({ micros }: Moment): number => Math.floor(micros / MICROS_PER_HOUR);
const quarterOf = ({ date }: Moment): number => Math.ceil(date.month / 3);

const NUMBERS: Readonly<Record<string, (moment: Moment) => number>> = {
  M: ({ date }) => date.month,
  L: ({ date }) => date.month,
  d: ({ date }) => date.day,
  D: ({ days }) => dayOfYear(days),
  F: ({ date }) => ((date.day - 1) % 7) + 1,
  Q: quarterOf,
  q: quarterOf,
  H: hourOf,
  k: (moment) => hourOf(moment) || 24,
  K: (moment) => hourOf(moment) % 12,
  h: (moment) => hourOf(moment) % 12 || 12,
  m: ({ micros }) => Math.floor(micros / MICROS_PER_MINUTE) % 60,
  s: ({ micros }) => Math.floor(micros / MICROS_PER_SECOND) % 60,
};

function fieldPrinter(letter: string, count: number): Printer {
  const cut = (name: string): string => (count === 4 ? name : name.slice(0, 3));
  if ("ML".includes(letter) && count > 2) return ({ date }) => cut(MONTH_NAMES[date.month - 1]);
  if ("Qq".includes(letter) && count === 3) return (moment) => `Q${quarterOf(moment)}`;
  if ("Qq".includes(letter) && count === 4) return (moment) => `${ORDINALS[quarterOf(moment) - 1]} quarter`;
  const numberOf = NUMBERS[letter];
  if (numberOf !== undefined) return (moment) => padDigits(numberOf(moment), count);
  switch (letter) {
    case "G":
      return ({ date }) => (count === 4 ? ["Before Christ", "Anno Domini"] : ["BC", "AD"])[date.year > 0 ? 1 : 0];
    case "E":
      return ({ days }) => cut(WEEKDAY_NAMES[weekdayOf(days)]);
    case "a":
      return (moment) => (hourOf(moment) < 12 ? "AM" : "PM");
    case "S":
      return ({ micros }) => `${padDigits(micros % MICROS_PER_SECOND, 6)}000`.slice(0, count);
    default:
      return ({ zone, instant }) => printZone(letter, count, zone as TimeZone, instant);
  }
}

function printZone(letter: string, count: number, zone: TimeZone, instant: Wide): string {
  if (letter === "V") return zone.id;
  if (letter === "z") return zoneName(zone, instant, count === 4 ? "long" : "short");
  const seconds = zone.offsetSeconds(instant);
  const full = formatOffset(seconds);
  if (letter === "O" || (letter === "Z" && count === 4)) {
    if (seconds === 0) return "GMT";
    return `GMT${count === 4 ? full : full.replace(/^(.)0/, "$1").replace(/:00$/, "")}`;
  }
  if (seconds === 0 && (letter === "X" || (letter === "Z" && count === 5))) return "Z";
  const form = letter === "Z" && count < 4 ? 2 : count;
  const shown = form >= 4 ? full : full.slice(0, form === 1 && full.startsWith(":00", 3) ? 3 : 6);
  return form === 3 || form === 5 ? shown : shown.replaceAll(":", "");
}
