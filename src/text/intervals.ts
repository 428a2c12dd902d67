import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND } from "../core/calendar.js";
import type { DayTimeField, DayTimeIntervalType, YearMonthField, YearMonthIntervalType } from "../core/data-types.js";
import { fitsInt64, toWide, type Wide } from "../core/wide.js";
import { formatDecimal, trimBlanks } from "./numbers.js";

export type AnsiIntervalType = YearMonthIntervalType | DayTimeIntervalType;
export type CalendarInterval = readonly [months: number, days: number, micros: Wide];
type IntervalField = YearMonthField | DayTimeField;

export const YEAR_MONTH_FIELDS: readonly YearMonthField[] = ["year", "month"];
export const DAY_TIME_FIELDS: readonly DayTimeField[] = ["day", "hour", "minute", "second"];

/** In months, or in microseconds. */
export const FIELD_SIZES: Readonly<Record<IntervalField, number>> = {
  year: 12,
  month: 1,
  day: MICROS_PER_DAY,
  hour: MICROS_PER_HOUR,
  minute: MICROS_PER_MINUTE,
  second: MICROS_PER_SECOND,
};

/** What comes before a field that is not the first. */
const SEPARATORS: Partial<Record<IntervalField, string>> = { month: "-", hour: " ", minute: ":", second: ":" };

export function fieldsOfInterval({ kind, start, end }: AnsiIntervalType): readonly IntervalField[] {
  const all: readonly IntervalField[] = kind === "year_month_interval" ? YEAR_MONTH_FIELDS : DAY_TIME_FIELDS;
  return all.slice(all.indexOf(start), all.indexOf(end) + 1);
}

function qualifierOf({ start, end }: AnsiIntervalType): string {
  return (start === end ? start : `${start} to ${end}`).toUpperCase();
}

function formatSeconds(micros: bigint): string {
  return formatDecimal(micros, 6).replace(/\.?0+$/, "");
}

/** `INTERVAL '1-2' YEAR TO MONTH`, `INTERVAL '-1 02:03:04.5' DAY TO SECOND`. */
export function formatAnsiInterval(value: Wide, type: AnsiIntervalType): string {
  let rest = BigInt(value < 0 ? -value : value);
  const parts = fieldsOfInterval(type).map((field, i) => {
    const size = BigInt(FIELD_SIZES[field]);
    const count = rest / size;
    const digits = field === "second" ? formatSeconds(rest) : String(count);
    rest %= size;
    const isPadded = count < 10n && type.kind === "day_time_interval" && field !== "day";
    return (i === 0 ? "" : SEPARATORS[field]) + (isPadded ? "0" : "") + digits;
  });
  return `INTERVAL '${value < 0 ? "-" : ""}${parts.join("")}' ${qualifierOf(type)}`;
}

/** `1 years 2 months 3 days 4.5 seconds`. */
export function formatCalendarInterval([months, days, micros]: CalendarInterval): string {
  const [time, hour, minute] = [micros, MICROS_PER_HOUR, MICROS_PER_MINUTE].map(BigInt);
  const counts = {
    years: Math.trunc(months / 12),
    months: months % 12,
    days,
    hours: time / hour,
    minutes: (time % hour) / minute,
    seconds: formatSeconds(time % minute),
  };
  const parts = Object.entries(counts).flatMap(([unit, count]) => (Number(count) === 0 ? [] : [`${count} ${unit}`]));
  return parts.join(" ") || "0 seconds";
}

const WHOLE_LITERAL = /^interval\s+([+-]?)'([^']*)'\s+([a-z\s]+)$/i;
const FIELD_VALUES = /^([+-]?)(\d+(?:[- :]\d{1,2})*)(?:\.(\d{1,9}))?$/;

/** The months or microseconds of `1-2` or `-1 02:03:04.5`, or of a whole literal, with just the fields of `type`. */
export function parseAnsiInterval(text: string, type: AnsiIntervalType): Wide | undefined {
  const trimmed = trimBlanks(text);
  const [, outerSign, body = trimmed, qualifier] = WHOLE_LITERAL.exec(trimmed) ?? [];
  if (qualifier !== undefined && qualifier.toUpperCase().replace(/\s+/g, " ") !== qualifierOf(type)) return undefined;
  const [, sign, numbers, fraction] = FIELD_VALUES.exec(body) ?? [];
  if (numbers === undefined || (fraction !== undefined && type.end !== "second")) return undefined;
  const fields = fieldsOfInterval(type);
  const separators = fields.slice(1).map((field) => SEPARATORS[field]);
  if (numbers.replace(/\d/g, "") !== separators.join("")) return undefined;
  const amounts = numbers.split(/\D/).map((digits, i) => BigInt(digits) * BigInt(FIELD_SIZES[fields[i]]));
  if (amounts.some((amount, i) => i > 0 && amount >= FIELD_SIZES[fields[i - 1]])) return undefined;
  const size = amounts.reduce((sum, amount) => sum + amount, microsOfFraction(fraction));
  const value = (sign === "-") === (outerSign === "-") ? size : -size;
  return BigInt.asIntN(type.kind === "year_month_interval" ? 32 : 64, value) === value ? toWide(value) : undefined;
}

function microsOfFraction(digits = ""): bigint {
  return BigInt(digits.slice(0, 6).padEnd(6, "0"));
}

/** The part of a calendar interval that a unit adds to, and how much. */
export type IntervalUnit = readonly [part: number, size: number];

export const INTERVAL_UNITS: ReadonlyMap<string, IntervalUnit> = new Map([
  ["year", [0, 12]],
  ["month", [0, 1]],
  ["week", [1, 7]],
  ["day", [1, 1]],
  ["hour", [2, MICROS_PER_HOUR]],
  ["minute", [2, MICROS_PER_MINUTE]],
  ["second", [2, MICROS_PER_SECOND]],
  ["millisecond", [2, 1000]],
  ["microsecond", [2, 1]],
]);

/** `interval 1 year -2 days 3.5 seconds`. The first word may be left out. */
export function parseCalendarInterval(text: string): CalendarInterval | undefined {
  const terms = trimBlanks(text)
    .toLowerCase()
    .replace(/^interval\s+/, "");
  const term = /([+-]?)\s*(?=\.?\d)(\d*)(?:\.(\d{0,9}))?\s+([a-z]+?)s?(?:\s+|$)/y;
  const parts = [0n, 0n, 0n];
  do {
    const [, sign, whole, fraction, name] = term.exec(terms) ?? [];
    const unit = INTERVAL_UNITS.get(name);
    if (unit === undefined || (fraction !== undefined && name !== "second")) return undefined;
    const amount = BigInt(whole) * BigInt(unit[1]) + microsOfFraction(fraction);
    parts[unit[0]] += sign === "-" ? -amount : amount;
  } while (term.lastIndex < terms.length);
  return calendarInterval(toWide(parts[0]), toWide(parts[1]), toWide(parts[2]));
}

/** The interval, if each part is in range. */
export function calendarInterval(months: Wide, days: Wide, micros: Wide): CalendarInterval | undefined {
  const isInt32 = (value: Wide): value is number => typeof value === "number" && (value | 0) === value;
  return isInt32(months) && isInt32(days) && fitsInt64(micros) ? [months, days, micros] : undefined;
}
