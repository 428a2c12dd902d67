import { MICROS_PER_DAY } from "../../core/calendar.js";
import { BIGINT, type DataType, isFloating, typeSql } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import { addWide, divideHalfUp, multiplyWide, negateWide, powerOfTen, type Wide } from "../../core/wide.js";
import { joinMicros, splitMicros } from "../../text/datetimes.js";
import { type CalendarInterval, calendarInterval } from "../../text/intervals.js";
import { addMonths, addToInstant, splitDays, zoneFor } from "../datetime/shift.js";
import { type ComputedFunction, defineFunction, type TypedCall, typeOfFirst } from "../define.js";
import { ANY, repeated } from "../parameters.js";
import { scaleOf } from "./decimal-types.js";
import { inRangeOf, saturating, truncateDouble } from "./exact.js";
import { overflowError } from "./overflow.js";

// What the arithmetic operators become for dates, timestamps and intervals. A call's `data` is its `CastMode`.

/** `compute` gives the result, or what stands in for one that is out of range (`undefined`) or has no meaning. */
function intervalCall(
  name: string,
  compute: (call: TypedCall) => (a: never, b: never) => Datum | undefined | FiresteelError,
): ComputedFunction {
  return defineFunction({
    name,
    internal: true,
    summary: "Arithmetic with an interval.",
    parameters: { operands: repeated(ANY) },
    returns: typeOfFirst,
    failure: ({ data }) => (data === "try" ? "none" : "sql"),
    nullable: ({ data, type }) => data === "try" || (data === "legacy" && type.kind === "interval"),
    evaluate: (call) => {
      const run = compute(call);
      return (a, b) => {
        const result = run(a, b);
        if (result !== undefined && !(result instanceof FiresteelError)) return result;
        if (call.data === "try") return null;
        throw result ?? overflowError(name, call.type);
      };
    },
  });
}

/** The parts of an interval of any kind. */
export function asCalendarInterval(type: DataType): (datum: never) => CalendarInterval {
  if (type.kind === "interval") return (interval: CalendarInterval) => interval;
  if (type.kind === "year_month_interval") return (months: number) => [months, 0, 0];
  return splitDays;
}

/** A date or timestamp plus an interval of any kind. */
export const datetimeShift: ComputedFunction = intervalCall("add_interval", ({ args, type, data, settings }) => {
  const partsOf = asCalendarInterval(args[1].type);
  const zone = zoneFor(type, settings);
  const inRange = inRangeOf(type);
  if (type.kind !== "date") return (micros: Wide, interval) => inRange(addToInstant(micros, partsOf(interval), zone));
  return (date: number, interval) => {
    const parts = partsOf(interval);
    if (parts[2] === 0) return inRange(addMonths(date, parts[0]) + parts[1]);
    if (data === "legacy") {
      return inRange(splitMicros(zone.toLocal(addToInstant(zone.toInstant(joinMicros(date, 0)), parts, zone))).days);
    }
    const detail = "An interval with hours, minutes or seconds cannot be added to a DATE. Cast it to TIMESTAMP first.";
    return new FiresteelError("INVALID_INTERVAL_WITH_MICROSECONDS_ADDITION", detail);
  };
});

export const calendarAddition: ComputedFunction = intervalCall(
  "add_intervals",
  () => (a: CalendarInterval, b: CalendarInterval) => calendarInterval(a[0] + b[0], a[1] + b[1], addWide(a[2], b[2])),
);

export const calendarNegation: ComputedFunction = intervalCall(
  "negate_interval",
  () =>
    ([months, days, micros]: CalendarInterval) =>
      calendarInterval(0 - months, 0 - days, negateWide(micros)),
);

function dividedByZero(type: DataType): FiresteelError {
  const detail = `An ${typeSql(type)} was divided by zero. Use try_divide to get NULL instead.`;
  return new FiresteelError("INTERVAL_DIVIDED_BY_ZERO", detail);
}

type Scaling = (interval: never, factor: never) => Datum | undefined;

/** Rounds half up. */
function scaleAnsiInterval(operator: "*" | "/", { args, type }: TypedCall): Scaling {
  const inRange = inRangeOf(type);
  if (isFloating(args[1].type)) {
    return (interval: Wide, factor: number) => {
      const result = operator === "*" ? Number(interval) * factor : Number(interval) / factor;
      if (!Number.isFinite(result)) return undefined;
      return inRange(truncateDouble(Math.sign(result) * Math.round(Math.abs(result))));
    };
  }
  const one = powerOfTen(scaleOf(args[1].type));
  return operator === "*"
    ? (interval: Wide, factor: Wide) => inRange(divideHalfUp(multiplyWide(interval, factor), one))
    : (interval: Wide, factor: Wide) => inRange(divideHalfUp(multiplyWide(interval, one), factor));
}

/** A fraction of a month is dropped. That of a day becomes microseconds. */
function scaleCalendarInterval(operator: "*" | "/"): Scaling {
  const whole = saturating(BIGINT);
  return (interval: CalendarInterval, factor: number) => {
    const [months, days, micros] = interval.map((part) =>
      operator === "*" ? Number(part) * factor : Number(part) / factor,
    );
    return calendarInterval(whole(months), whole(days), whole(Math.round(micros + MICROS_PER_DAY * (days % 1))));
  };
}

function scaling(name: string, operator: "*" | "/"): ComputedFunction {
  return intervalCall(name, (call) => {
    const isCalendar = call.type.kind === "interval";
    const scale = isCalendar ? scaleCalendarInterval(operator) : scaleAnsiInterval(operator, call);
    return (interval, factor) => {
      if (operator === "*" || factor !== 0) return scale(interval, factor);
      return isCalendar && call.data === "legacy" ? null : dividedByZero(call.type);
    };
  });
}

export const intervalMultiplication: ComputedFunction = scaling("multiply_interval", "*");
export const intervalDivision: ComputedFunction = scaling("divide_interval", "/");
