import { DATE, INT, STRING, TIMESTAMP, TIMESTAMP_NTZ } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { timeZoneOf } from "../../core/time-zone.js";
import { datetimeParser } from "../../text/datetime-pattern-parse.js";
import { resolveCast } from "../cast/resolve-cast.js";
import { sessionMode } from "../coercion.js";
import { buildCall, defineFunction, FAILS_IF_ANSI, type SqlFunction } from "../define.js";
import { displayedAs } from "../display.js";
import { oneOf, optional, SMALL_INTEGER, text } from "../parameters.js";

const parseTimestamp = defineFunction({
  name: "parse_timestamp",
  internal: true,
  summary: "The instant that a string gives under a datetime pattern.",
  parameters: { value: STRING, format: STRING },
  returns: TIMESTAMP,
  failure: "sql",
  nullable: FAILS_IF_ANSI.nullable,
  evaluate: ({ settings }) => {
    const zone = timeZoneOf(settings.timeZone);
    return (value: string, format: string) => {
      const micros = datetimeParser(format).timestamp(value, zone);
      if (micros !== undefined || !settings.ansi) return micros ?? null;
      const detail = `'${value}' does not fit the pattern '${format}'. Correct one of them, or filter such values out.`;
      throw new FiresteelError("CANNOT_PARSE_TIMESTAMP", detail);
    };
  },
});

const toDate = defineFunction({
  name: "to_date",
  summary: "The date that a string or a timestamp gives. A string is read by `format`, or else as a cast reads it.",
  parameters: { value: oneOf(STRING, DATE, TIMESTAMP, TIMESTAMP_NTZ), format: text(optional(STRING)) },
  rewrite: (args, { settings }) => {
    const needsParsing = args.length === 2 && args[0].type.kind === "string";
    return resolveCast(needsParsing ? buildCall(parseTimestamp, args, settings) : args[0], DATE, sessionMode(settings));
  },
  examples: [["to_date('29/02/2024', 'dd/MM/yyyy')", "2024-02-29"]],
});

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

export const dateFunctions: readonly SqlFunction[] = [
  toDate,
  byDays("date_add", ["dateadd"], "+", "2024-03-01"),
  byDays("date_sub", [], "-", "2024-02-26"),
  datediff,
  parseTimestamp,
];
