import {
  civilFromDays,
  daysFromCivil,
  daysInMonth,
  MICROS_PER_SECOND,
  SECONDS_PER_DAY,
  weekdayOf,
} from "../../core/calendar.js";
import { BOOLEAN, DATE, DOUBLE, INT, STRING, TIMESTAMP } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { type TimeZone, timeZoneOf } from "../../core/time-zone.js";
import { subtractWide, type Wide } from "../../core/wide.js";
import { WEEKDAY_NAMES } from "../../text/datetime-pattern.js";
import { joinMicros, splitMicros } from "../../text/datetimes.js";
import { defineFunction, FAILS_IF_ANSI, type SqlFunction } from "../define.js";
import { displayedAs } from "../display.js";
import { SMALL_INTEGER, text, withDefault } from "../parameters.js";
import { addMonths, checkedDatetime } from "./shift.js";

function byDays(name: string, aliases: string[], operator: "+" | "-", result: string): SqlFunction {
  return defineFunction({
    name,
    aliases,
    summary: `The date some days ${operator === "+" ? "later" : "earlier"}.`,
    parameters: { start: DATE, days: SMALL_INTEGER },
    display: displayedAs(name),
    returns: DATE,
    failure: "none",
    emit: (_code, [start, days]) => `(${start.datum} ${operator} ${days.datum}) | 0`,
    examples: [[`${name}('2024-02-28', 2)`, result]],
  });
}

const datediff = defineFunction({
  name: "datediff",
  aliases: ["date_diff"],
  summary: "The number of days from `start` to `end`.",
  parameters: { end: DATE, start: DATE },
  returns: INT,
  failure: "none",
  emit: (_code, [end, start]) => `(${end.datum} - ${start.datum}) | 0`,
  examples: [["datediff('2024-03-01', '2024-02-01')", "29"]],
});

const addMonthsFunction = defineFunction({
  name: "add_months",
  summary: "The date some months later. A day that the new month lacks becomes its last.",
  parameters: { start: DATE, months: INT },
  returns: DATE,
  failure: "sql",
  evaluate: () => (start: number, months: number) => checkedDatetime(addMonths(start, months), DATE, "add_months"),
  examples: [["add_months('2024-01-31', 1)", "2024-02-29"]],
});

const lastDay = defineFunction({
  name: "last_day",
  summary: "The last day of the date's month.",
  parameters: { date: DATE },
  returns: DATE,
  failure: "none",
  evaluate: () => (days: number) => {
    const { year, month } = civilFromDays(days);
    return daysFromCivil(year, month, daysInMonth(year, month)) | 0;
  },
  examples: [["last_day('2024-02-10')", "2024-02-29"]],
});

const WEEKDAYS: ReadonlyMap<string, number> = new Map(
  WEEKDAY_NAMES.flatMap((name, i) =>
    [2, 3, name.length].map((size) => [name.slice(0, size).toUpperCase(), i] as const),
  ),
);

const nextDay = defineFunction({
  name: "next_day",
  summary: "The first date after `start` that is the given day of the week, written as `Mo`, `Mon` or `Monday`.",
  parameters: { start: DATE, dayOfWeek: text(STRING) },
  returns: DATE,
  ...FAILS_IF_ANSI,
  nullable: true,
  evaluate:
    ({ settings }) =>
    (start: number, name: string) => {
      const weekday = WEEKDAYS.get(name.toUpperCase());
      if (weekday !== undefined) return (start + 1 + ((weekday - weekdayOf(start) + 6) % 7)) | 0;
      if (!settings.ansi) return null;
      throw new FiresteelError("ILLEGAL_DAY_OF_WEEK", `'${name}' is no day of the week. Write 'Mon' or 'Monday'.`);
    },
  examples: [["next_day('2024-02-29', 'Mon')", "2024-03-04"]],
});

function placeInMonth(
  instant: Wide,
  zone: TimeZone,
): { months: number; day: number; isLast: boolean; seconds: number } {
  const { days } = splitMicros(zone.toLocal(instant));
  const { year, month, day } = civilFromDays(days);
  const sinceMidnight = Number(subtractWide(instant, zone.toInstant(joinMicros(days, 0))));
  const seconds = day * SECONDS_PER_DAY + Math.trunc(sinceMidnight / MICROS_PER_SECOND);
  return { months: 12 * year + month, day, isLast: day === daysInMonth(year, month), seconds };
}

const monthsBetween = defineFunction({
  name: "months_between",
  summary:
    "The months from `start` to `end`: whole if both are on one day of the month or both on the last, and else with 31 days to a month. `roundOff` keeps 8 decimals.",
  parameters: { end: TIMESTAMP, start: TIMESTAMP, roundOff: withDefault(BOOLEAN, true) },
  returns: DOUBLE,
  failure: "none",
  evaluate: ({ settings }) => {
    const zone = timeZoneOf(settings.timeZone);
    return (end: Wide, start: Wide, roundOff: boolean) => {
      const [a, b] = [placeInMonth(end, zone), placeInMonth(start, zone)];
      if (a.day === b.day || (a.isLast && b.isLast)) return a.months - b.months;
      const months = a.months - b.months + (a.seconds - b.seconds) / (31 * SECONDS_PER_DAY);
      return roundOff ? (Math.round(months * 1e8) + 0) / 1e8 : months;
    };
  },
  examples: [["months_between('2024-03-16', '2024-01-01')", "2.48387097"]],
});

export const dateFunctions: readonly SqlFunction[] = [
  byDays("date_add", ["dateadd"], "+", "2024-03-01"),
  byDays("date_sub", [], "-", "2024-02-26"),
  datediff,
  addMonthsFunction,
  lastDay,
  nextDay,
  monthsBetween,
];
