import { DATE, type DataType, STRING, TIMESTAMP, TIMESTAMP_NTZ } from "../../core/data-types.js";
import { timeZoneOf } from "../../core/time-zone.js";
import { literal } from "../../plan/build-expression.js";
import { specialDatetime } from "../cast/to-datetime.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { asCalled, displayedAs } from "../display.js";

function current(name: string, aliases: string[], type: DataType, summary: string): SqlFunction {
  return defineFunction({
    name,
    aliases,
    summary,
    parameters: {},
    display: type === DATE ? displayedAs(name) : asCalled,
    rewrite: (_args, { settings }) => literal(specialDatetime("now", type, settings) ?? null, type),
    examples: [[`${name}() > '2024-01-01'`, "true"]],
  });
}

const currentTimezone = defineFunction({
  name: "current_timezone",
  summary: "The session's time zone.",
  parameters: {},
  rewrite: (_args, { settings }) => literal(timeZoneOf(settings.timeZone).id, STRING),
  examples: [["current_timezone() IS NULL", "false"]],
});

export const currentFunctions: readonly SqlFunction[] = [
  current("current_date", ["curdate"], DATE, "The date on which the action started, in the session's time zone."),
  current("current_timestamp", ["now"], TIMESTAMP, "The instant at which the action started."),
  current("localtimestamp", [], TIMESTAMP_NTZ, "The wall-clock time at which the action started."),
  currentTimezone,
];
