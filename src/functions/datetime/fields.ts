import {
  type CivilDate,
  civilFromDays,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
} from "../../core/calendar.js";
import { DATE, INT } from "../../core/data-types.js";
import { timeZoneOf } from "../../core/time-zone.js";
import type { Wide } from "../../core/wide.js";
import { splitMicros } from "../../text/datetimes.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { ANY_TIMESTAMP } from "../parameters.js";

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
      const zone = timeZoneOf(args[0].type.kind === "timestamp" ? settings.timeZone : "Z");
      return (micros: Wide) => Math.floor(splitMicros(zone.toLocal(micros)).micros / size) % count;
    },
    examples: [[`${name}(${EXAMPLE})`, result]],
  });
}

export const fieldFunctions: readonly SqlFunction[] = [
  dateField("year", [], "The year of a date.", "2024"),
  dateField("month", [], "The month of a date, from 1 to 12.", "2"),
  dateField("day", ["dayofmonth"], "The day of the month, from 1.", "29"),
  timeField("hour", MICROS_PER_HOUR, 24, "13"),
  timeField("minute", MICROS_PER_MINUTE, 60, "5"),
  timeField("second", MICROS_PER_SECOND, 60, "9"),
];
