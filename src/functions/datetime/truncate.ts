import {
  civilFromDays,
  daysFromCivil,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MILLI,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  weekdayOf,
} from "../../core/calendar.js";
import { DATE, STRING, TIMESTAMP } from "../../core/data-types.js";
import { timeZoneOf } from "../../core/time-zone.js";
import { floorDivide, multiplyWide, type Wide } from "../../core/wide.js";
import { joinMicros, splitMicros } from "../../text/datetimes.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { text } from "../parameters.js";
import { withWallClock } from "./shift.js";

function toMonths(count: number): (days: number) => number {
  return (days) => {
    const { year, month } = civilFromDays(days);
    return daysFromCivil(year, month - ((month - 1) % count), 1) | 0;
  };
}

const DATE_UNITS: ReadonlyMap<string, (days: number) => number> = new Map([
  ...["YEAR", "YYYY", "YY"].map((unit) => [unit, toMonths(12)] as const),
  ["QUARTER", toMonths(3)],
  ...["MONTH", "MON", "MM"].map((unit) => [unit, toMonths(1)] as const),
  ["WEEK", (days) => (days - weekdayOf(days)) | 0],
]);

const TIME_UNITS: ReadonlyMap<string, number> = new Map([
  ["DAY", MICROS_PER_DAY],
  ["DD", MICROS_PER_DAY],
  ["HOUR", MICROS_PER_HOUR],
  ["MINUTE", MICROS_PER_MINUTE],
  ["SECOND", MICROS_PER_SECOND],
  ["MILLISECOND", MICROS_PER_MILLI],
  ["MICROSECOND", 1],
]);

const trunc = defineFunction({
  name: "trunc",
  summary: "The first day of a date's `YEAR`, `QUARTER`, `MONTH` or `WEEK`. Any other unit gives NULL.",
  parameters: { date: DATE, unit: text(STRING) },
  returns: DATE,
  failure: "none",
  nullable: true,
  evaluate: () => (days: number, unit: string) =>
    (DATE_UNITS.get(unit) ?? DATE_UNITS.get(unit.toUpperCase()))?.(days) ?? null,
  examples: [["trunc('2024-02-29', 'week')", "2024-02-26"]],
});

const dateTrunc = defineFunction({
  name: "date_trunc",
  summary:
    "The start of a timestamp's unit: one of `trunc`'s, or from `DAY` down to `MICROSECOND`. Any other gives NULL.",
  parameters: { unit: text(STRING), timestamp: TIMESTAMP },
  returns: TIMESTAMP,
  failure: "none",
  nullable: true,
  evaluate: ({ settings }) => {
    const zone = timeZoneOf(settings.timeZone);
    return (written: string, instant: Wide) => {
      const [unit, local] = [written.toUpperCase(), zone.toLocal(instant)];
      const size = TIME_UNITS.get(unit);
      if (size !== undefined) return withWallClock(instant, multiplyWide(floorDivide(local, size), size), zone);
      const first = DATE_UNITS.get(unit)?.(splitMicros(local).days);
      return first === undefined ? null : zone.toInstant(joinMicros(first, 0));
    };
  },
  examples: [["date_trunc('hour', '2024-02-29 13:05:09')", "2024-02-29 13:00:00"]],
});

export const truncateFunctions: readonly SqlFunction[] = [trunc, dateTrunc];
