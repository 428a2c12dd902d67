import { isJsCall } from "../../lambda/translate/calls.js";
import { double } from "../plans/terms.js";
import type { Term } from "../protocol/messages.js";
import { NAN, numberOf } from "./conversions.js";
import type { Operand, Operation, Operations, Site } from "./operation.js";
import { shared, sharing } from "./sharing.js";
import { sql } from "./template.js";

// A time is a BIGINT of milliseconds here, and NULL for an invalid date. Local time is that of this process.

const DAY = 86_400_000;
const LAST_TIME = 8.64e15;

const timeOf = (number: Term): Term => sql`try_cast(${number} AS BIGINT)`;
const within = (time: Term, limit: number): Term =>
  shared(time, (t) => sql`CASE WHEN abs(${t}) <= ${double(limit)} THEN ${timeOf(t)} END`);
const asNumber = (value: Term): Term => sql`coalesce(CAST(${value} AS DOUBLE), ${NAN})`;
const floorDivided = (value: Term, by: number): Term => shared(value, (x) => sql`(${x} - pmod(${x}, ${by})) DIV ${by}`);

const EPOCH: Term = { literal: { timestamp_ntz: 0 } };
const MICROSECOND: Term = { literal: { day_time_interval: 1 } };

const wallClock = (time: Term): Term => sql`${EPOCH} + ${MICROSECOND} * (${time} * 1000)`;
const microsOf = (clock: Term): Term => sql`(${clock} - ${EPOCH}) DIV ${MICROSECOND}`;
const moved = (time: Term, from: string, to: string): Term =>
  sql`${microsOf(sql`convert_timezone(${from}, ${to}, ${wallClock(time)})`)} DIV 1000`;
/** Asked each time, since `Date` follows a change to `process.env.TZ`. */
const localZone = (): string => new Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC";
const toLocal = (time: Term): Term => moved(time, "UTC", localZone());
const fromLocal = (time: Term): Term => moved(within(time, LAST_TIME + 10 * DAY), localZone(), "UTC");

const dateOf = (time: Term): Term => sql`date_from_unix_date(CAST(${floorDivided(time, DAY)} AS INT))`;
const clock = (unit: number, count: number) => (time: Term) =>
  sql`CAST(pmod(${time}, ${unit * count}) DIV ${unit} AS INT)`;

/** In the order of the arguments of `new Date`. */
const PARTS: Readonly<Record<string, (time: Term) => Term>> = {
  FullYear: (time) => sql`year(${dateOf(time)})`,
  Month: (time) => sql`month(${dateOf(time)}) - 1`,
  Date: (time) => sql`day(${dateOf(time)})`,
  Hours: clock(3_600_000, 24),
  Minutes: clock(60_000, 60),
  Seconds: clock(1000, 60),
  Milliseconds: clock(1, 1000),
};

const weekday = (time: Term): Term => sql`dayofweek(${dateOf(time)}) - 1`;

/** The time of seven parts, any of which may be beyond its range. It is a DOUBLE, as in JavaScript. */
function madeOf(parts: readonly Term[]): Term {
  const [day, hours, minutes, seconds, millis] = parts.slice(2).map((part) => sql`CAST(${timeOf(part)} AS DOUBLE)`);
  const days = shared(
    sql`${within(parts[0], 1e6)} * 12 + ${within(parts[1], 1e7)}`,
    (months) =>
      sql`unix_date(make_date(CAST(${floorDivided(months, 12)} AS INT), CAST(pmod(${months}, 12) AS INT) + 1, 1))`,
  );
  return sql`(${days} + ${day} - 1) * ${DAY} + (${hours} * 3600000 + ${minutes} * 60000 + ${seconds} * 1000 + ${millis})`;
}

const twoDigitsAreOf1900 = sharing(
  (year: Term) => sql`CASE WHEN ${year} > -1 AND ${year} < 100 THEN 1900 + ${timeOf(year)} ELSE ${year} END`,
);

function constructed(args: readonly Operand[], site: Site): Term {
  const parts = [0, 0, 1, 0, 0, 0, 0].map((absent, i) =>
    i > 0 && i >= args.length ? double(absent) : numberOf(args[i], site),
  );
  return madeOf([twoDigitsAreOf1900(parts[0]), ...parts.slice(1)]);
}

const clipped = (time: Term): Term => asNumber(within(time, LAST_TIME));

function getter(part: (time: Term) => Term, isLocal: boolean): Operation {
  return ([{ term }], { type }) => {
    const value = shared(isLocal ? toLocal(timeOf(term)) : timeOf(term), part);
    return type.kind === "double" ? asNumber(value) : value;
  };
}

function setter(first: number, isLocal: boolean): Operation {
  return ([date, ...args], site) => {
    const given = Math.min(Math.max(args.length, 1), (first < 3 ? 3 : 7) - first);
    const before = isLocal ? toLocal(timeOf(date.term)) : timeOf(date.term);
    // Only a year makes an invalid date valid.
    const time = shared(first === 0 ? sql`coalesce(${before}, 0)` : before, (t) =>
      madeOf(
        Object.values(PARTS).map((part, i) =>
          i >= first && i < first + given ? numberOf(args[i - first], site) : part(t),
        ),
      ),
    );
    return clipped(isLocal ? fromLocal(time) : time);
  };
}

const named = (names: string, index: Term): Term => sql`substr(${names}, 3 * ${index} + 1, 3)`;
const weekdayName = (time: Term): Term => named("SunMonTueWedThuFriSat", weekday(time));
const monthName = (time: Term): Term => named("JanFebMarAprMayJunJulAugSepOctNovDec", PARTS.Month(time));
/** Versions of Node pad a year before 0 differently, so this one is asked. */
function yearText(time: Term, method: "toDateString" | "toUTCString"): Term {
  const [padded] = /-\d+/.exec(new Date(Date.UTC(-1, 6))[method]()) as RegExpExecArray;
  return shared(
    PARTS.FullYear(time),
    (year) => sql`format_string(CASE WHEN ${year} < 0 THEN ${`%0${padded.length}d`} ELSE '%04d' END, ${year})`,
  );
}

const clockText = (t: Term): Term =>
  sql`format_string('%02d:%02d:%02d', ${PARTS.Hours(t)}, ${PARTS.Minutes(t)}, ${PARTS.Seconds(t)})`;

function printer(
  isLocal: boolean,
  print: (time: Term) => Term,
  invalid = (_: Site): Term => sql`'Invalid Date'`,
): Operation {
  return ([{ term, node }], site) => {
    const printed = shared(isLocal ? toLocal(timeOf(term)) : timeOf(term), print);
    return isJsCall(node, "getTime")
      ? printed
      : sql`CASE WHEN isnan(${term}) THEN ${invalid(site)} ELSE ${printed} END`;
  };
}

const isoText = (t: Term): Term =>
  shared(
    PARTS.FullYear(t),
    (year) => sql`concat(format_string(CASE WHEN ${year} < 0 OR ${year} > 9999 THEN '%+07d' ELSE '%04d' END, ${year}),
    format_string('-%02d-%02dT%s.%03dZ', ${PARTS.Month(t)} + 1, ${PARTS.Date(t)}, ${clockText(t)}, ${PARTS.Milliseconds(t)}))`,
  );

const ISO_DATE = "\\A\\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\\d|3[01])";
const ISO_TIME = "T(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d{3})?";

/** Text in other forms than these is read by rules of V8's own, under which a date needs a digit. */
function parsed({ term: s }: Operand, site: Site): Term {
  const digits = (from: number, count: number): Term =>
    sql`coalesce(try_cast(substr(${s}, ${from}, ${count}) AS INT), 0)`;
  const millis = sql`CASE WHEN substr(${s}, 20, 1) = '.' THEN ${digits(21, 3)} ELSE 0 END`;
  const time = madeOf([
    digits(1, 4),
    sql`${digits(6, 2)} - 1`,
    digits(9, 2),
    digits(12, 2),
    digits(15, 2),
    digits(18, 2),
    millis,
  ]);
  return sql`CASE WHEN ${s} RLIKE ${`${ISO_DATE}(?:${ISO_TIME}Z)?\\z`} THEN ${time}
    WHEN ${s} RLIKE ${"\\d"} THEN ${site.inexact("text other than an ISO date, or an ISO time in UTC")} ELSE ${NAN} END`;
}

const getTime: Operation = ([{ term, type }]) => {
  if (type.kind === "date") return sql`unix_date(${term}) * ${double(DAY)}`;
  return sql`CAST(${type.kind === "timestamp" ? sql`unix_millis(${term})` : floorDivided(microsOf(term), 1000)} AS DOUBLE)`;
};

/** A valid date's milliseconds as a value of a column's type. */
export function storedTime(millis: Term, kind: string): Term {
  const time = timeOf(millis);
  return kind === "date" ? dateOf(time) : kind === "timestamp" ? sql`timestamp_millis(${time})` : wallClock(time);
}

export const DATE_OPERATIONS: Operations = {
  getTime,
  timestamp: ([{ term }], { type }) => storedTime(term, type.kind),
  dateText: ([{ term }]) => sql`CAST(${term} AS STRING)`,
  Date: (args, site) => {
    if (args.length > 1) return clipped(fromLocal(constructed(args, site)));
    return args[0].type.kind === "string" ? parsed(args[0], site) : clipped(args[0].term);
  },
  "Date.UTC": (args, site) => clipped(constructed(args, site)),
  "Date.parse": ([value], site) => (value.type.kind === "string" ? parsed(value, site) : site.refuse()),
  ...Object.fromEntries(
    Object.entries({ ...PARTS, Day: weekday }).flatMap(([name, part]) => [
      [`get${name}`, getter(part, true)],
      [`getUTC${name}`, getter(part, false)],
      [`date.getUTC${name}`, getter(part, false)],
    ]),
  ),
  ...Object.fromEntries(
    Object.keys(PARTS).flatMap((name, i) => [
      [`set${name}`, setter(i, true)],
      [`setUTC${name}`, setter(i, false)],
    ]),
  ),
  setTime: ([, time], site) => clipped(numberOf(time, site)),
  getTimezoneOffset: ([{ term }]) =>
    shared(timeOf(term), (time) => asNumber(sql`(${time} - ${toLocal(time)}) DIV 60000`)),
  toISOString: printer(false, isoText, (site) => site.throws("RangeError: Invalid time value")),
  toDateString: printer(
    true,
    (t) =>
      sql`format_string('%s %s %02d %s', ${weekdayName(t)}, ${monthName(t)}, ${PARTS.Date(t)}, ${yearText(t, "toDateString")})`,
  ),
  toUTCString: printer(
    false,
    (t) =>
      sql`format_string('%s, %02d %s %s %s GMT',
        ${weekdayName(t)}, ${PARTS.Date(t)}, ${monthName(t)}, ${yearText(t, "toUTCString")}, ${clockText(t)})`,
  ),
};
