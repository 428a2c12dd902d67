// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { byName, type ColumnArgument, ifGiven } from "../function-arguments.js";

/** The date on which the action started, in the session's time zone. */
export function current_date(): Column {
  return call("current_date");
}

/** The date on which the action started, in the session's time zone. */
export function curdate(): Column {
  return call("curdate");
}

/** The instant at which the action started. */
export function current_timestamp(): Column {
  return call("current_timestamp");
}

/** The instant at which the action started. */
export function now(): Column {
  return call("now");
}

/** The wall-clock time at which the action started. */
export function localtimestamp(): Column {
  return call("localtimestamp");
}

/** The session's time zone. */
export function current_timezone(): Column {
  return call("current_timezone");
}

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

/** The quarter of the year, from 1 to 4. */
export function quarter(date: ColumnArgument): Column {
  return call("quarter", byName(date));
}

/** The ISO week, from 1 to 53. Week 1 holds the year's first Thursday. */
export function weekofyear(date: ColumnArgument): Column {
  return call("weekofyear", byName(date));
}

/** The day of the year, from 1. */
export function dayofyear(date: ColumnArgument): Column {
  return call("dayofyear", byName(date));
}

/** The day of the week, from 1 for Sunday to 7 for Saturday. */
export function dayofweek(date: ColumnArgument): Column {
  return call("dayofweek", byName(date));
}

/** The day of the week, from 0 for Monday to 6 for Sunday. */
export function weekday(date: ColumnArgument): Column {
  return call("weekday", byName(date));
}

/** The first three letters of the day of the week. */
export function dayname(date: ColumnArgument): Column {
  return call("dayname", byName(date));
}

/** The first three letters of the month. */
export function monthname(date: ColumnArgument): Column {
  return call("monthname", byName(date));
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

/** A field of a date, timestamp or interval: `YEAR`, `YEAROFWEEK`, `QUARTER`, `MONTH`, `WEEK`, `DAY`, `DOW`, `DOW_ISO`, `DOY`, `HOUR`, `MINUTE`, or `SECOND` with its fraction. */
export function extract(field: Operand, source: ColumnArgument): Column {
  return call("extract", field, byName(source));
}

/** A field of a date, timestamp or interval: `YEAR`, `YEAROFWEEK`, `QUARTER`, `MONTH`, `WEEK`, `DAY`, `DOW`, `DOW_ISO`, `DOY`, `HOUR`, `MINUTE`, or `SECOND` with its fraction. */
export function date_part(field: Operand, source: ColumnArgument): Column {
  return call("date_part", field, byName(source));
}

/** A field of a date, timestamp or interval: `YEAR`, `YEAROFWEEK`, `QUARTER`, `MONTH`, `WEEK`, `DAY`, `DOW`, `DOW_ISO`, `DOY`, `HOUR`, `MINUTE`, or `SECOND` with its fraction. */
export function datepart(field: Operand, source: ColumnArgument): Column {
  return call("datepart", field, byName(source));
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

/** The date some months later. A day that the new month lacks becomes its last. */
export function add_months(start: ColumnArgument, months: ColumnArgument): Column {
  return call("add_months", byName(start), byName(months));
}

/** The last day of the date's month. */
export function last_day(date: ColumnArgument): Column {
  return call("last_day", byName(date));
}

/** The first date after `start` that is the given day of the week, written as `Mo`, `Mon` or `Monday`. */
export function next_day(start: ColumnArgument, dayOfWeek: Operand): Column {
  return call("next_day", byName(start), dayOfWeek);
}

/** The months from `start` to `end`: whole if both are on one day of the month or both on the last, and else with 31 days to a month. `roundOff` keeps 8 decimals. */
export function months_between(end: ColumnArgument, start: ColumnArgument, roundOff?: ColumnArgument): Column {
  return call("months_between", byName(end), byName(start), ...ifGiven(roundOff).map(byName));
}

/** A timestamp some units later. In SQL the unit is a bare word, from `YEAR` down to `MICROSECOND`. */
export function timestamp_add(unit: Operand, count: ColumnArgument, timestamp: ColumnArgument): Column {
  return call("timestamp_add", unit, byName(count), byName(timestamp));
}

/** The whole units from `start` to `end` by the wall clock. In SQL the unit is a bare word. */
export function timestamp_diff(unit: Operand, start: ColumnArgument, end: ColumnArgument): Column {
  return call("timestamp_diff", unit, byName(start), byName(end));
}

/** The first day of a date's `YEAR`, `QUARTER`, `MONTH` or `WEEK`. Any other unit gives NULL. */
export function trunc(date: ColumnArgument, unit: Operand): Column {
  return call("trunc", byName(date), unit);
}

/** The start of a timestamp's unit: one of `trunc`'s, or from `DAY` down to `MICROSECOND`. Any other gives NULL. */
export function date_trunc(unit: Operand, timestamp: ColumnArgument): Column {
  return call("date_trunc", unit, byName(timestamp));
}

/** The date that a string or a timestamp gives. A string is read by `format`, or else as a cast reads it. */
export function to_date(value: ColumnArgument, format?: Operand): Column {
  return call("to_date", byName(value), ...ifGiven(format));
}

/** The instant that a string, a date or a number of seconds gives. A string is read by `format`, or else as a cast reads it. */
export function to_timestamp(value: ColumnArgument, format?: Operand): Column {
  return call("to_timestamp", byName(value), ...ifGiven(format));
}

/** The same as `to_timestamp`. */
export function to_timestamp_ltz(value: ColumnArgument, format?: ColumnArgument): Column {
  return call("to_timestamp_ltz", byName(value), ...ifGiven(format).map(byName));
}

/** Like `to_timestamp`, as a wall-clock time with no zone. */
export function to_timestamp_ntz(value: ColumnArgument, format?: ColumnArgument): Column {
  return call("to_timestamp_ntz", byName(value), ...ifGiven(format).map(byName));
}

/** Like `to_timestamp`, but NULL for text that does not fit. */
export function try_to_timestamp(value: ColumnArgument, format?: ColumnArgument): Column {
  return call("try_to_timestamp", byName(value), ...ifGiven(format).map(byName));
}

/** The seconds since 1970 of a date, a timestamp, or a string that is read by `format`. */
export function to_unix_timestamp(value: ColumnArgument, format?: ColumnArgument): Column {
  return call("to_unix_timestamp", byName(value), ...ifGiven(format).map(byName));
}

/** Like `to_unix_timestamp`. With no argument, the seconds from 1970 to the start of the action. */
export function unix_timestamp(value?: ColumnArgument, format?: Operand): Column {
  return call("unix_timestamp", ...ifGiven(value).map(byName), ...ifGiven(format));
}

/** A timestamp as text, in the session's time zone, by a datetime pattern. */
export function date_format(timestamp: ColumnArgument, format: Operand): Column {
  return call("date_format", byName(timestamp), format);
}

/** The instant some seconds after 1970 as text, in the session's time zone. */
export function from_unixtime(seconds: ColumnArgument, format?: Operand): Column {
  return call("from_unixtime", byName(seconds), ...ifGiven(format));
}

/** The days from 1970-01-01 to a date. */
export function unix_date(date: ColumnArgument): Column {
  return call("unix_date", byName(date));
}

/** The seconds from 1970 to an instant, rounded down. */
export function unix_seconds(timestamp: ColumnArgument): Column {
  return call("unix_seconds", byName(timestamp));
}

/** The milliseconds from 1970 to an instant, rounded down. */
export function unix_millis(timestamp: ColumnArgument): Column {
  return call("unix_millis", byName(timestamp));
}

/** The microseconds from 1970 to an instant, rounded down. */
export function unix_micros(timestamp: ColumnArgument): Column {
  return call("unix_micros", byName(timestamp));
}

/** The date some days after 1970-01-01. */
export function date_from_unix_date(days: ColumnArgument): Column {
  return call("date_from_unix_date", byName(days));
}

/** The instant some seconds after the start of 1970 in UTC. */
export function timestamp_seconds(seconds: ColumnArgument): Column {
  return call("timestamp_seconds", byName(seconds));
}

/** The instant some milliseconds after the start of 1970 in UTC. */
export function timestamp_millis(milliseconds: ColumnArgument): Column {
  return call("timestamp_millis", byName(milliseconds));
}

/** The instant some microseconds after the start of 1970 in UTC. */
export function timestamp_micros(microseconds: ColumnArgument): Column {
  return call("timestamp_micros", byName(microseconds));
}

/** A timestamp moved on by a zone's offset from UTC. */
export function from_utc_timestamp(timestamp: ColumnArgument, zone: Operand): Column {
  return call("from_utc_timestamp", byName(timestamp), zone);
}

/** A timestamp moved back by a zone's offset. */
export function to_utc_timestamp(timestamp: ColumnArgument, zone: Operand): Column {
  return call("to_utc_timestamp", byName(timestamp), zone);
}

/** A wall-clock time in another zone. It takes the zone to convert from (the session's if left out), the zone to convert to, and the time. */
export function convert_timezone(zone: ColumnArgument, zoneOrTimestamp: ColumnArgument, timestamp?: ColumnArgument): Column {
  return call("convert_timezone", byName(zone), byName(zoneOrTimestamp), ...ifGiven(timestamp).map(byName));
}

/** The date with these fields. One that the calendar lacks is an error, or NULL outside ANSI mode. */
export function make_date(year: ColumnArgument, month: ColumnArgument, day: ColumnArgument): Column {
  return call("make_date", byName(year), byName(month), byName(day));
}

/** The instant with these fields in `zone`, or else in the session's. */
export function make_timestamp(year: ColumnArgument, month: ColumnArgument, day: ColumnArgument, hour: ColumnArgument, minute: ColumnArgument, seconds: ColumnArgument, zone?: ColumnArgument): Column {
  return call("make_timestamp", byName(year), byName(month), byName(day), byName(hour), byName(minute), byName(seconds), ...ifGiven(zone).map(byName));
}

/** Like `make_timestamp`, but NULL if a field is out of range. */
export function try_make_timestamp(year: ColumnArgument, month: ColumnArgument, day: ColumnArgument, hour: ColumnArgument, minute: ColumnArgument, seconds: ColumnArgument, zone?: ColumnArgument): Column {
  return call("try_make_timestamp", byName(year), byName(month), byName(day), byName(hour), byName(minute), byName(seconds), ...ifGiven(zone).map(byName));
}

/** The same as `make_timestamp`. */
export function make_timestamp_ltz(year: ColumnArgument, month: ColumnArgument, day: ColumnArgument, hour: ColumnArgument, minute: ColumnArgument, seconds: ColumnArgument, zone?: ColumnArgument): Column {
  return call("make_timestamp_ltz", byName(year), byName(month), byName(day), byName(hour), byName(minute), byName(seconds), ...ifGiven(zone).map(byName));
}

/** Like `make_timestamp_ltz`, but NULL if a field is out of range. */
export function try_make_timestamp_ltz(year: ColumnArgument, month: ColumnArgument, day: ColumnArgument, hour: ColumnArgument, minute: ColumnArgument, seconds: ColumnArgument, zone?: ColumnArgument): Column {
  return call("try_make_timestamp_ltz", byName(year), byName(month), byName(day), byName(hour), byName(minute), byName(seconds), ...ifGiven(zone).map(byName));
}

/** The wall-clock time with these fields. */
export function make_timestamp_ntz(year: ColumnArgument, month: ColumnArgument, day: ColumnArgument, hour: ColumnArgument, minute: ColumnArgument, seconds: ColumnArgument): Column {
  return call("make_timestamp_ntz", byName(year), byName(month), byName(day), byName(hour), byName(minute), byName(seconds));
}

/** Like `make_timestamp_ntz`, but NULL if a field is out of range. */
export function try_make_timestamp_ntz(year: ColumnArgument, month: ColumnArgument, day: ColumnArgument, hour: ColumnArgument, minute: ColumnArgument, seconds: ColumnArgument): Column {
  return call("try_make_timestamp_ntz", byName(year), byName(month), byName(day), byName(hour), byName(minute), byName(seconds));
}

/** The calendar interval with these parts, which may mix months with days. */
export function make_interval(years?: ColumnArgument, months?: ColumnArgument, weeks?: ColumnArgument, days?: ColumnArgument, hours?: ColumnArgument, minutes?: ColumnArgument, seconds?: ColumnArgument): Column {
  return call("make_interval", ...ifGiven(years).map(byName), ...ifGiven(months).map(byName), ...ifGiven(weeks).map(byName), ...ifGiven(days).map(byName), ...ifGiven(hours).map(byName), ...ifGiven(minutes).map(byName), ...ifGiven(seconds).map(byName));
}

/** Like `make_interval`, but NULL if it is too long. */
export function try_make_interval(years: ColumnArgument, months?: ColumnArgument, weeks?: ColumnArgument, days?: ColumnArgument, hours?: ColumnArgument, minutes?: ColumnArgument, seconds?: ColumnArgument): Column {
  return call("try_make_interval", byName(years), ...ifGiven(months).map(byName), ...ifGiven(weeks).map(byName), ...ifGiven(days).map(byName), ...ifGiven(hours).map(byName), ...ifGiven(minutes).map(byName), ...ifGiven(seconds).map(byName));
}

/** The year-month interval with these parts. */
export function make_ym_interval(years?: ColumnArgument, months?: ColumnArgument): Column {
  return call("make_ym_interval", ...ifGiven(years).map(byName), ...ifGiven(months).map(byName));
}

/** The day-time interval with these parts. */
export function make_dt_interval(days?: ColumnArgument, hours?: ColumnArgument, minutes?: ColumnArgument, seconds?: ColumnArgument): Column {
  return call("make_dt_interval", ...ifGiven(days).map(byName), ...ifGiven(hours).map(byName), ...ifGiven(minutes).map(byName), ...ifGiven(seconds).map(byName));
}

/** Gives a row once for each window of time that holds it, as a struct of `start` and `end`. Windows start every `slideDuration` from 1970 in UTC plus `startTime`. A row with a NULL time is dropped. */
export function window(time: ColumnArgument, windowDuration: Operand, slideDuration?: Operand, startTime?: Operand): Column {
  return call("window", byName(time), windowDuration, ...ifGiven(slideDuration), ...ifGiven(startTime));
}

/** As a grouping key, puts rows in one session until `gapDuration` passes with none. It is a struct of `start` and `end`. */
export function session_window(time: ColumnArgument, gapDuration: Operand): Column {
  return call("session_window", byName(time), gapDuration);
}

/** The last microsecond of a time window. */
export function window_time(window: ColumnArgument): Column {
  return call("window_time", byName(window));
}
