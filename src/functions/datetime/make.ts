import { daysFromCivil, daysInMonth, MICROS_PER_MINUTE } from "../../core/calendar.js";
import { DATE, type DataType, decimalType, INT, STRING, TIMESTAMP, TIMESTAMP_NTZ } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { timeZoneOf } from "../../core/time-zone.js";
import type { Wide } from "../../core/wide.js";
import { joinMicros } from "../../text/datetimes.js";
import { defineFunction, FAILS_IF_ANSI, type SqlFunction } from "../define.js";
import { asCalled } from "../display.js";
import { optional } from "../parameters.js";
import { checkedDatetime, zoneFor } from "./shift.js";

const MAX_YEAR = 999_999_999;

/** An error is made only if it will be thrown, since its stack trace is slow. */
type Fault = () => FiresteelError;

function outside(field: string, value: number, least: number, most: number): Fault | undefined {
  if (value >= least && value <= most) return undefined;
  const detail = `The ${field} is ${value}, but it must be from ${least} to ${most}.`;
  return () => new FiresteelError("DATETIME_FIELD_OUT_OF_BOUNDS", `${detail} Correct it, or filter such rows out.`);
}

function faultOfDate(year: number, month: number, day: number): Fault | undefined {
  return (
    outside("year", year, -MAX_YEAR, MAX_YEAR) ??
    outside("month", month, 1, 12) ??
    outside("day", day, 1, daysInMonth(year, month))
  );
}

/** Second 60 is a leap second, and stands for the start of the next minute. */
function faultOfTime(hour: number, minute: number, micros: number): Fault | undefined {
  const second = Math.floor(micros / 1e6);
  if (second === 60 && micros > MICROS_PER_MINUTE) {
    return () => new FiresteelError("INVALID_FRACTION_OF_SECOND", "Second 60 can have no fraction. Round it down.");
  }
  return outside("hour", hour, 0, 23) ?? outside("minute", minute, 0, 59) ?? outside("second", second, 0, 60);
}

const makeDate = defineFunction({
  name: "make_date",
  summary: "The date with these fields. One that the calendar lacks is an error, or NULL outside ANSI mode.",
  parameters: { year: INT, month: INT, day: INT },
  returns: DATE,
  failure: "sql",
  nullable: FAILS_IF_ANSI.nullable,
  evaluate:
    ({ settings }) =>
    (year: number, month: number, day: number) => {
      const fault = faultOfDate(year, month, day);
      if (fault !== undefined && settings.ansi) throw fault();
      return fault === undefined ? checkedDatetime(daysFromCivil(year, month, day), DATE, "make_date") : null;
    },
  examples: [["make_date(2024, 2, 29)", "2024-02-29"]],
});

function makeTimestamp(name: string, type: DataType, summary: string): SqlFunction {
  const isTry = name.startsWith("try_");
  const fields = { year: INT, month: INT, day: INT, hour: INT, minute: INT, seconds: decimalType(16, 6) };
  return defineFunction({
    name,
    summary,
    parameters: type === TIMESTAMP ? { ...fields, zone: optional(STRING) } : fields,
    display: (call) => asCalled(name === "try_make_timestamp" ? { ...call, texts: call.texts.slice(0, 6) } : call),
    returns: type,
    failure: "sql",
    nullable: ({ settings }) => isTry || !settings.ansi,
    evaluate: ({ settings }) => {
      const usual = zoneFor(type, settings);
      return (year: number, month: number, day: number, hour: number, minute: number, micros: Wide, id?: string) => {
        const zone = id === undefined ? usual : timeZoneOf(id);
        const fault = faultOfTime(hour, minute, Number(micros)) ?? faultOfDate(year, month, day);
        if (fault !== undefined && settings.ansi && !isTry) throw fault();
        if (fault !== undefined) return null;
        const time = (60 * hour + minute) * MICROS_PER_MINUTE + Number(micros);
        return checkedDatetime(zone.toInstant(joinMicros(daysFromCivil(year, month, day), time)), type, name);
      };
    },
    examples: [isTry ? [`${name}(2023, 2, 29, 0, 0, 0)`, "NULL"] : [`${name}(2024, 2, 29, 13, 5, 9.5)`, EXAMPLE]],
  });
}

const EXAMPLE = "2024-02-29 13:05:09.5";

function withTryForm(name: string, type: DataType, summary: string): SqlFunction[] {
  const trySummary = `Like \`${name}\`, but NULL if a field is out of range.`;
  return [makeTimestamp(name, type, summary), makeTimestamp(`try_${name}`, type, trySummary)];
}

export const makeFunctions: readonly SqlFunction[] = [
  makeDate,
  ...withTryForm("make_timestamp", TIMESTAMP, "The instant with these fields in `zone`, or else in the session's."),
  ...withTryForm("make_timestamp_ltz", TIMESTAMP, "The same as `make_timestamp`."),
  ...withTryForm("make_timestamp_ntz", TIMESTAMP_NTZ, "The wall-clock time with these fields."),
];
