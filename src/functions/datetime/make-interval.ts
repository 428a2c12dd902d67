import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE } from "../../core/calendar.js";
import { CALENDAR_INTERVAL, DAY_TO_SECOND, decimalType, INT, YEAR_TO_MONTH } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { addWide, multiplyWide, type Wide } from "../../core/wide.js";
import { calendarInterval } from "../../text/intervals.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { withDefault } from "../parameters.js";
import { checkedDatetime } from "./shift.js";

const COUNT = withDefault(INT, 0);
const TIME = { hours: COUNT, minutes: COUNT, seconds: withDefault(decimalType(18, 6), 0) };
const OVERFLOW = "INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION";

function microsOf(hours: number, minutes: number, micros: Wide): Wide {
  return addWide(addWide(multiplyWide(hours, MICROS_PER_HOUR), multiplyWide(minutes, MICROS_PER_MINUTE)), micros);
}

function makeInterval(name: string, summary: string, example: readonly [string, string]): SqlFunction {
  const isTry = name.startsWith("try_");
  return defineFunction({
    name,
    summary,
    parameters: { years: isTry ? INT : COUNT, months: COUNT, weeks: COUNT, days: COUNT, ...TIME },
    returns: CALENDAR_INTERVAL,
    failure: ({ settings }) => (settings.ansi && !isTry ? "sql" : "none"),
    nullable: ({ settings }) => isTry || !settings.ansi,
    evaluate:
      ({ settings }) =>
      (years: number, months: number, weeks: number, days: number, hours: number, minutes: number, micros: Wide) => {
        const interval = calendarInterval(12 * years + months, 7 * weeks + days, microsOf(hours, minutes, micros));
        if (interval !== undefined || isTry || !settings.ansi) return interval ?? null;
        throw new FiresteelError(
          "ARITHMETIC_OVERFLOW",
          "This interval is too long. Use try_make_interval to get NULL.",
        );
      },
    examples: [example],
  });
}

const makeYearMonthInterval = defineFunction({
  name: "make_ym_interval",
  summary: "The year-month interval with these parts.",
  parameters: { years: COUNT, months: COUNT },
  returns: YEAR_TO_MONTH,
  failure: "sql",
  evaluate: () => (years: number, months: number) =>
    checkedDatetime(12 * years + months, YEAR_TO_MONTH, "make_ym_interval", OVERFLOW),
  examples: [["make_ym_interval(1, 14)", "INTERVAL '2-2' YEAR TO MONTH"]],
});

const makeDayTimeInterval = defineFunction({
  name: "make_dt_interval",
  summary: "The day-time interval with these parts.",
  parameters: { days: COUNT, ...TIME },
  returns: DAY_TO_SECOND,
  failure: "sql",
  evaluate: () => (days: number, hours: number, minutes: number, micros: Wide) => {
    const total = addWide(multiplyWide(days, MICROS_PER_DAY), microsOf(hours, minutes, micros));
    return checkedDatetime(total, DAY_TO_SECOND, "make_dt_interval", OVERFLOW);
  },
  examples: [["make_dt_interval(1, 25)", "INTERVAL '2 01:00:00' DAY TO SECOND"]],
});

export const intervalFunctions: readonly SqlFunction[] = [
  makeInterval("make_interval", "The calendar interval with these parts, which may mix months with days.", [
    "make_interval(0, 14, 1)",
    "1 years 2 months 7 days",
  ]),
  makeInterval("try_make_interval", "Like `make_interval`, but NULL if it is too long.", [
    "try_make_interval(200000000)",
    "NULL",
  ]),
  makeYearMonthInterval,
  makeDayTimeInterval,
];
