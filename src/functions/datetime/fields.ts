import {
  type CivilDate,
  civilFromDays,
  dayOfYear,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  weekdayOf,
} from "../../core/calendar.js";
import { DATE, INT, STRING } from "../../core/data-types.js";
import type { Wide } from "../../core/wide.js";
import { MONTH_NAMES, WEEKDAY_NAMES } from "../../text/datetime-pattern.js";
import { splitMicros } from "../../text/datetimes.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { ANY_TIMESTAMP } from "../parameters.js";
import { zoneFor } from "./shift.js";

const EXAMPLE = "TIMESTAMP '2024-02-29 13:05:09'";

function dateField(name: keyof CivilDate, aliases: string[], summary: string, result: string): SqlFunction {
  return defineFunction({
    name,
    aliases,
    summary,
    parameters: { date: DATE },
    returns: INT,
    failure: "none",
    emit: (code, [date]) => `${code.bind(civilFromDays)}(${date.datum}).${name}`,
    examples: [[`${name}(${EXAMPLE})`, result]],
  });
}

function timeField(name: string, size: number, count: number, result: string): SqlFunction {
  return defineFunction({
    name,
    summary: `The ${name} of a timestamp in the session's time zone, from 0 to ${count - 1}.`,
    parameters: { timestamp: ANY_TIMESTAMP },
    returns: INT,
    failure: "none",
    evaluate: ({ args, settings }) => {
      const zone = zoneFor(args[0].type, settings);
      return (micros: Wide) => Math.floor(splitMicros(zone.toLocal(micros)).micros / size) % count;
    },
    examples: [[`${name}(${EXAMPLE})`, result]],
  });
}

function ofDate(
  name: string,
  summary: string,
  compute: (days: number) => number | string,
  result: string,
): SqlFunction {
  return defineFunction({
    name,
    summary,
    parameters: { date: DATE },
    returns: typeof compute(0) === "string" ? STRING : INT,
    failure: "none",
    evaluate: () => compute,
    examples: [[`${name}(${EXAMPLE})`, result]],
  });
}

/** An ISO week belongs to the year of its Thursday. */
export function thursdayOfWeek(days: number): number {
  return days - weekdayOf(days) + 3;
}

const quarterOf = (days: number): number => Math.ceil(civilFromDays(days).month / 3);
const weekOf = (days: number): number => Math.ceil(dayOfYear(thursdayOfWeek(days)) / 7);
const dayNameOf = (days: number): string => WEEKDAY_NAMES[weekdayOf(days)].slice(0, 3);
const monthNameOf = (days: number): string => MONTH_NAMES[civilFromDays(days).month - 1].slice(0, 3);

export const fieldFunctions: readonly SqlFunction[] = [
  dateField("year", [], "The year of a date.", "2024"),
  dateField("month", [], "The month of a date, from 1 to 12.", "2"),
  dateField("day", ["dayofmonth"], "The day of the month, from 1.", "29"),
  ofDate("quarter", "The quarter of the year, from 1 to 4.", quarterOf, "1"),
  ofDate("weekofyear", "The ISO week, from 1 to 53. Week 1 holds the year's first Thursday.", weekOf, "9"),
  ofDate("dayofyear", "The day of the year, from 1.", dayOfYear, "60"),
  ofDate(
    "dayofweek",
    "The day of the week, from 1 for Sunday to 7 for Saturday.",
    (days) => weekdayOf(days + 1) + 1,
    "5",
  ),
  ofDate("weekday", "The day of the week, from 0 for Monday to 6 for Sunday.", weekdayOf, "3"),
  ofDate("dayname", "The first three letters of the day of the week.", dayNameOf, "Thu"),
  ofDate("monthname", "The first three letters of the month.", monthNameOf, "Feb"),
  timeField("hour", MICROS_PER_HOUR, 24, "13"),
  timeField("minute", MICROS_PER_MINUTE, 60, "5"),
  timeField("second", MICROS_PER_SECOND, 60, "9"),
];
