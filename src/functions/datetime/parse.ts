import { MICROS_PER_SECOND } from "../../core/calendar.js";
import {
  BIGINT,
  DATE,
  type DataType,
  isDatetime,
  isNumeric,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import { multiplyWide, type Wide } from "../../core/wide.js";
import { literal } from "../../plan/build-expression.js";
import type { CastMode, Expression } from "../../plan/expression.js";
import { datetimeFormatter } from "../../text/datetime-pattern-format.js";
import { datetimeParser } from "../../text/datetime-pattern-parse.js";
import { joinMicros } from "../../text/datetimes.js";
import { truncateDivide, wrapTo } from "../arithmetic/exact.js";
import { resolveCast } from "../cast/resolve-cast.js";
import { sessionMode } from "../coercion.js";
import { buildCall, defineFunction, type RewriteContext, type SqlFunction } from "../define.js";
import { asCalled } from "../display.js";
import { exactly, NUMERIC, oneOf, optional, type ParameterSpec, text, withDefault } from "../parameters.js";
import { zoneFor } from "./shift.js";

const DEFAULT_FORMAT = "yyyy-MM-dd HH:mm:ss";
const READABLE: readonly DataType[] = [STRING, DATE, TIMESTAMP, TIMESTAMP_NTZ];

const parseTimestamp = defineFunction({
  name: "parse_timestamp",
  internal: true,
  summary: "The timestamp that a string gives under a pattern, which a date or timestamp ignores. `data` is the mode.",
  parameters: { value: oneOf(...READABLE), format: STRING },
  returns: TIMESTAMP,
  failure: "sql",
  nullable: ({ data }) => data !== "ansi",
  evaluate: ({ args, type, data, settings }) => {
    const zone = zoneFor(type, settings);
    if (args[0].type.kind === "date") return (days: number) => zone.toInstant(joinMicros(days, 0));
    if (isDatetime(args[0].type)) return (micros: Wide) => micros;
    return (value: string, format: string) => {
      const parser = datetimeParser(format);
      const micros = type.kind === "timestamp" ? parser.timestamp(value, zone) : parser.timestampNtz(value);
      if (micros !== undefined || data !== "ansi") return micros ?? null;
      const detail = `'${value}' does not fit the pattern '${format}'. Correct one, or use try_to_timestamp to get NULL.`;
      throw new FiresteelError("CANNOT_PARSE_TIMESTAMP", detail);
    };
  },
});

/** As in Spark, a date or timestamp does not look at the format, so even a NULL one is no matter. */
function parsed(
  [value, format]: readonly Expression[],
  type: DataType,
  mode: CastMode,
  settings: Settings,
): Expression {
  const args = [value, value.type.kind === "string" ? format : literal("", STRING)];
  return buildCall(parseTimestamp, args, settings, { type, data: mode });
}

const toDate = defineFunction({
  name: "to_date",
  summary: "The date that a string or a timestamp gives. A string is read by `format`, or else as a cast reads it.",
  parameters: { value: oneOf(...READABLE), format: text(optional(STRING)) },
  rewrite: (args, { settings }) => {
    const mode = sessionMode(settings);
    return resolveCast(args.length === 2 ? parsed(args, TIMESTAMP, mode, settings) : args[0], DATE, mode);
  },
  examples: [["to_date('29/02/2024', 'dd/MM/yyyy')", "2024-02-29"]],
});

function toTimestamp(name: string, type: DataType, format: ParameterSpec, summary: string): SqlFunction {
  const rewrite = ([written, ...rest]: readonly Expression[], { settings }: RewriteContext): Expression => {
    const mode = name.startsWith("try_") ? "try" : sessionMode(settings);
    if (rest.length === 0) return resolveCast(written, type, mode);
    const value = isNumeric(written.type) ? resolveCast(written, STRING, mode) : written;
    return parsed([value, ...rest], type, mode, settings);
  };
  return defineFunction({
    name,
    summary,
    parameters: { value: oneOf(...READABLE, ...(type === TIMESTAMP ? [NUMERIC] : [])), format: optional(format) },
    rewrite,
    examples: [[`${name}('29.2.2024 1pm', 'd.M.y ha')`, "2024-02-29 13:00:00"]],
  });
}

const wholeSeconds = defineFunction({
  name: "whole_seconds",
  internal: true,
  summary: "The seconds from 1970 to an instant, rounded towards zero.",
  parameters: { timestamp: TIMESTAMP },
  returns: BIGINT,
  failure: "none",
  evaluate: () => (micros: Wide) => truncateDivide(micros, MICROS_PER_SECOND),
});

function unixTime(args: readonly Expression[], { settings }: RewriteContext): Expression {
  return buildCall(wholeSeconds, [parsed(args, TIMESTAMP, sessionMode(settings), settings)], settings);
}

const UNIX_FORMAT: ParameterSpec = { ...withDefault(STRING, DEFAULT_FORMAT), accepts: [exactly(STRING)] };

const toUnixTimestamp = defineFunction({
  name: "to_unix_timestamp",
  summary: "The seconds since 1970 of a date, a timestamp, or a string that is read by `format`.",
  parameters: { value: oneOf(...READABLE.map(exactly)), format: UNIX_FORMAT },
  rewrite: unixTime,
  examples: [["to_unix_timestamp('1970-01-02 Z', 'y-M-d X')", "86400"]],
});

const unixTimestamp = defineFunction({
  name: "unix_timestamp",
  summary: "Like `to_unix_timestamp`. With no argument, the seconds from 1970 to the start of the action.",
  parameters: { value: optional(oneOf(...READABLE.map(exactly))), format: text(UNIX_FORMAT) },
  display: (call) =>
    asCalled(call.texts.length === 2 ? call : { ...call, texts: ["current_timestamp()", ...call.texts] }),
  rewrite: (args, context) => unixTime(args.length === 2 ? args : [context.apply("now"), ...args], context),
  examples: [["unix_timestamp(TIMESTAMP '1970-01-01 00:01:00Z')", "60"]],
});

const dateFormat = defineFunction({
  name: "date_format",
  summary: "A timestamp as text, in the session's time zone, by a datetime pattern.",
  parameters: { timestamp: TIMESTAMP, format: text(STRING) },
  returns: STRING,
  failure: "sql",
  evaluate: ({ settings }) => {
    const zone = zoneFor(TIMESTAMP, settings);
    return (micros: Wide, format: string) => datetimeFormatter(format).timestamp(micros, zone);
  },
  examples: [["date_format('2024-02-29', 'EEEE d MMM')", "Thursday 29 Feb"]],
});

const fromUnixtime = defineFunction({
  name: "from_unixtime",
  summary: "The instant some seconds after 1970 as text, in the session's time zone.",
  parameters: { seconds: BIGINT, format: text(withDefault(STRING, DEFAULT_FORMAT)) },
  returns: STRING,
  failure: "sql",
  nullable: true,
  evaluate: ({ settings }) => {
    const zone = zoneFor(TIMESTAMP, settings);
    return (seconds: Wide, format: string) => {
      const micros = multiplyWide(seconds, MICROS_PER_SECOND);
      return datetimeFormatter(format).timestamp(typeof micros === "number" ? micros : wrapTo(BIGINT, micros), zone);
    };
  },
  examples: [["from_unixtime(1709208000, 'MMMM y')", "February 2024"]],
});

export const parseFunctions: readonly SqlFunction[] = [
  toDate,
  toTimestamp(
    "to_timestamp",
    TIMESTAMP,
    text(STRING),
    "The instant that a string, a date or a number of seconds gives. A string is read by `format`, or else as a cast reads it.",
  ),
  toTimestamp("to_timestamp_ltz", TIMESTAMP, STRING, "The same as `to_timestamp`."),
  toTimestamp("to_timestamp_ntz", TIMESTAMP_NTZ, STRING, "Like `to_timestamp`, as a wall-clock time with no zone."),
  toTimestamp("try_to_timestamp", TIMESTAMP, STRING, "Like `to_timestamp`, but NULL for text that does not fit."),
  toUnixTimestamp,
  unixTimestamp,
  dateFormat,
  fromUnixtime,
  parseTimestamp,
  wholeSeconds,
];
