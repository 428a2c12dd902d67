// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { byName, type ColumnArgument, ifGiven } from "../function-arguments.js";

/** The year of a date. */
export function year(date: ColumnArgument): Column {
  return call("year", byName(date));
}

/** The month of a date, from 1 to 12. */
export function month(date: ColumnArgument): Column {
  return call("month", byName(date));
}

/** The day of the month, from 1. */
export function day(date: ColumnArgument): Column {
  return call("day", byName(date));
}

/** The day of the month, from 1. */
export function dayofmonth(date: ColumnArgument): Column {
  return call("dayofmonth", byName(date));
}

/** The hour of a timestamp in the session's time zone, from 0 to 23. */
export function hour(timestamp: ColumnArgument): Column {
  return call("hour", byName(timestamp));
}

/** The minute of a timestamp in the session's time zone, from 0 to 59. */
export function minute(timestamp: ColumnArgument): Column {
  return call("minute", byName(timestamp));
}

/** The second of a timestamp in the session's time zone, from 0 to 59. */
export function second(timestamp: ColumnArgument): Column {
  return call("second", byName(timestamp));
}

/** The date that a string or a timestamp gives. A string is read by `format`, or else as a cast reads it. */
export function to_date(value: ColumnArgument, format?: Operand): Column {
  return call("to_date", byName(value), ...ifGiven(format));
}

/** The date some days later. */
export function date_add(start: ColumnArgument, days: ColumnArgument): Column {
  return call("date_add", byName(start), byName(days));
}

/** The date some days later. */
export function dateadd(start: ColumnArgument, days: ColumnArgument): Column {
  return call("dateadd", byName(start), byName(days));
}

/** The date some days earlier. */
export function date_sub(start: ColumnArgument, days: ColumnArgument): Column {
  return call("date_sub", byName(start), byName(days));
}

/** The number of days from `start` to `end`. */
export function datediff(end: ColumnArgument, start: ColumnArgument): Column {
  return call("datediff", byName(end), byName(start));
}

/** The number of days from `start` to `end`. */
export function date_diff(end: ColumnArgument, start: ColumnArgument): Column {
  return call("date_diff", byName(end), byName(start));
}
