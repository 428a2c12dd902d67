import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE } from "../../core/calendar.js";
import { DATE, type DataType, DOUBLE, decimalType, INT, TINYINT, typeSql } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Wide } from "../../core/wide.js";
import { literal } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { splitMicros } from "../../text/datetimes.js";
import { type CalendarInterval, fieldsOfInterval } from "../../text/intervals.js";
import { remainderWide, truncateDivide } from "../arithmetic/exact.js";
import { asCalendarInterval } from "../arithmetic/interval-calls.js";
import { implicitCast } from "../coerce-arguments.js";
import { buildCall, defineFunction, type RewriteContext, type SqlFunction } from "../define.js";
import { asCalled } from "../display.js";
import { ANY, ANY_TIMESTAMP, isInterval, text } from "../parameters.js";
import { thursdayOfWeek } from "./fields.js";
import { zoneFor } from "./shift.js";

/** Each field's spellings, after the name of the function that gives it, if one does. */
const SPELLINGS: Readonly<Record<string, string>> = {
  year: "YEAR Y YEARS YR YRS",
  yearofweek: "YEAROFWEEK",
  quarter: "QUARTER QTR",
  month: "MONTH MON MONS MONTHS",
  weekofyear: "WEEK W WEEKS",
  day: "DAY D DAYS",
  dayofweek: "DAYOFWEEK DOW",
  isodayofweek: "DAYOFWEEK_ISO DOW_ISO",
  dayofyear: "DOY",
  hour: "HOUR H HOURS HR HRS",
  minute: "MINUTE M MIN MINS MINUTES",
  second: "SECOND S SEC SECONDS SECS",
};

const SECONDS = decimalType(8, 6);

const countOf = (micros: Wide, unit: number, within: number): Wide =>
  truncateDivide(remainderWide(micros, within), unit);

const INTERVAL_PARTS: Readonly<Record<string, readonly [DataType, (interval: CalendarInterval) => Wide]>> = {
  year: [INT, ([months]) => truncateDivide(months, 12)],
  month: [TINYINT, ([months]) => remainderWide(months, 12)],
  day: [INT, ([, days, micros]) => (days + (truncateDivide(micros, MICROS_PER_DAY) as number)) | 0],
  hour: [TINYINT, ([, , micros]) => countOf(micros, MICROS_PER_HOUR, MICROS_PER_DAY)],
  minute: [TINYINT, ([, , micros]) => countOf(micros, MICROS_PER_MINUTE, MICROS_PER_HOUR)],
  second: [SECONDS, ([, , micros]) => remainderWide(micros, MICROS_PER_MINUTE)],
};

const intervalPart = defineFunction({
  name: "interval_part",
  internal: true,
  summary: "The field of an interval that `data` names.",
  parameters: { interval: ANY },
  returns: ({ data }) => INTERVAL_PARTS[data as string][0],
  failure: "none",
  evaluate: ({ args, data }) => {
    const [partsOf, pick] = [asCalendarInterval(args[0].type), INTERVAL_PARTS[data as string][1]];
    return (interval) => pick(partsOf(interval));
  },
});

const exactSecond = defineFunction({
  name: "exact_second",
  internal: true,
  summary: "The second of a timestamp, with its fraction.",
  parameters: { timestamp: ANY_TIMESTAMP },
  returns: SECONDS,
  failure: "none",
  evaluate: ({ args, settings }) => {
    const zone = zoneFor(args[0].type, settings);
    return (micros: Wide) => splitMicros(zone.toLocal(micros)).micros % MICROS_PER_MINUTE;
  },
});

const thursday = defineFunction({
  name: "thursday_of_week",
  internal: true,
  summary: "The Thursday of a date's ISO week.",
  parameters: { date: DATE },
  returns: DATE,
  failure: "none",
  evaluate: () => thursdayOfWeek,
});

function ofDatetime(field: string, source: Expression, { apply, name, settings }: RewriteContext): Expression {
  switch (field) {
    case "second":
      return buildCall(exactSecond, [implicitCast(source, [ANY_TIMESTAMP], settings, name, 1)], settings);
    case "yearofweek":
      return apply("year", buildCall(thursday, [implicitCast(source, [DATE], settings, name, 1)], settings));
    case "isodayofweek":
      return apply("+", apply("weekday", source), literal(1, INT));
    default:
      return apply(field, source);
  }
}

function extractField([written, source]: readonly Expression[], context: RewriteContext): Expression {
  const { name, settings } = context;
  const constant = context.fold(written);
  if (constant.kind !== "Literal" || !["string", "void"].includes(constant.type.kind)) {
    const detail = `The field of \`${name}\` must be a constant string, such as 'YEAR'.`;
    throw new FiresteelError("NON_FOLDABLE_ARGUMENT", detail);
  }
  if (constant.value === null) return literal(null, DOUBLE);
  const { type } = source;
  const fields: readonly string[] =
    "start" in type ? fieldsOfInterval(type) : Object.keys(isInterval(type) ? INTERVAL_PARTS : SPELLINGS);
  const spelt = (constant.value as string).toUpperCase();
  const field = fields.find((known) => SPELLINGS[known].split(" ").includes(spelt));
  if (field === undefined) {
    const known = fields.map((each) => SPELLINGS[each].split(" ")[0]).join(", ");
    throw new FiresteelError("INVALID_EXTRACT_FIELD", `${typeSql(type)} has no field ${spelt}. It has ${known}.`);
  }
  return isInterval(type)
    ? buildCall(intervalPart, [source], settings, { data: field })
    : ofDatetime(field, source, context);
}

const extract = defineFunction({
  name: "extract",
  aliases: ["date_part", "datepart"],
  summary:
    "A field of a date, timestamp or interval: `YEAR`, `YEAROFWEEK`, `QUARTER`, `MONTH`, `WEEK`, `DAY`, `DOW`, `DOW_ISO`, `DOY`, `HOUR`, `MINUTE`, or `SECOND` with its fraction.",
  parameters: { field: text(ANY), source: ANY },
  display: (call) => (call.name === "date_part" ? asCalled(call) : `${call.name}(${call.texts.join(" FROM ")})`),
  rewrite: extractField,
  examples: [
    ["extract(WEEK FROM DATE '2024-02-29')", "9"],
    ["date_part('minute', INTERVAL '1 02:30' DAY TO MINUTE)", "30"],
  ],
});

export const extractFunctions: readonly SqlFunction[] = [extract, intervalPart, exactSecond, thursday];
