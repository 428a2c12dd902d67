import { civilFromDays } from "../../core/calendar.js";
import { BIGINT, STRING, TIMESTAMP } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { multiplyWide, subtractWide, type Wide } from "../../core/wide.js";
import type { Expression, Literal } from "../../plan/expression.js";
import { splitMicros } from "../../text/datetimes.js";
import { type CalendarInterval, calendarInterval, INTERVAL_UNITS, type IntervalUnit } from "../../text/intervals.js";
import { truncateDivide } from "../arithmetic/exact.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { displayedAs } from "../display.js";
import { ANY_TIMESTAMP, constant } from "../parameters.js";
import { addToInstant, checkedDatetime, splitDays, zoneFor } from "./shift.js";

const UNITS: ReadonlyMap<string, IntervalUnit> = new Map([...INTERVAL_UNITS, ["quarter", [0, 3]]]);
const [MONTHS, DAYS] = [0, 1];

function unitOf(name: string, written: Expression): IntervalUnit {
  const spelt = String((written as Literal).value).toLowerCase();
  const unit = UNITS.get(name === "timestampadd" && spelt === "dayofyear" ? "day" : spelt);
  if (unit !== undefined) return unit;
  const detail = `\`${name}\` has no unit ${spelt.toUpperCase()}. It has ${[...UNITS.keys()].join(", ").toUpperCase()}.`;
  throw new FiresteelError("INVALID_PARAMETER_VALUE.DATETIME_UNIT", detail);
}

function intervalOf([part, size]: IntervalUnit, count: Wide): CalendarInterval | undefined {
  const amount = multiplyWide(count, size);
  if (part === MONTHS) return calendarInterval(amount, 0, 0);
  return part === DAYS ? calendarInterval(0, amount, 0) : calendarInterval(0, 0, amount);
}

const timestampAdd = defineFunction({
  name: "timestampadd",
  aliases: ["timestamp_add"],
  sqlOnly: ["timestampadd"],
  summary: "A timestamp some units later. In SQL the unit is a bare word, from `YEAR` down to `MICROSECOND`.",
  parameters: { unit: constant(STRING), count: BIGINT, timestamp: ANY_TIMESTAMP },
  display: displayedAs("timestampadd"),
  returns: ({ args }) => args[2].type,
  failure: "sql",
  evaluate: ({ args, type, settings }) => {
    const [unit, zone] = [unitOf("timestampadd", args[0]), zoneFor(type, settings)];
    return (_unit: string, count: Wide, instant: Wide) => {
      const interval = intervalOf(unit, count);
      const moved = interval === undefined ? 2n ** 64n : addToInstant(instant, interval, zone);
      return checkedDatetime(moved, type, "timestampadd", "DATETIME_OVERFLOW");
    };
  },
  examples: [["timestampadd(QUARTER, 1, '2024-01-31')", "2024-04-30 00:00:00"]],
});

/** A number that grows by 32 for each month, and by less within one. */
function monthScale(days: number): number {
  const { year, month, day } = civilFromDays(days);
  return 32 * (12 * year + month) + day;
}

function unitsBetween([part, size]: IntervalUnit, from: Wide, to: Wide): Wide {
  if (part !== MONTHS) {
    const micros = subtractWide(to, from);
    return truncateDivide(part === DAYS ? splitDays(micros)[1] : micros, size);
  }
  const { days } = splitMicros(from);
  const months = Math.trunc((monthScale(days + splitDays(subtractWide(to, from))[1]) - monthScale(days)) / 32);
  return truncateDivide(months, size);
}

const timestampDiff = defineFunction({
  name: "timestampdiff",
  aliases: ["timestamp_diff"],
  sqlOnly: ["timestampdiff"],
  summary: "The whole units from `start` to `end` by the wall clock. In SQL the unit is a bare word.",
  parameters: { unit: constant(STRING), start: TIMESTAMP, end: TIMESTAMP },
  display: displayedAs("timestampdiff"),
  returns: BIGINT,
  failure: "sql",
  evaluate: ({ args, settings }) => {
    const [unit, zone] = [unitOf("timestampdiff", args[0]), zoneFor(TIMESTAMP, settings)];
    return (_unit: string, start: Wide, end: Wide) =>
      checkedDatetime(unitsBetween(unit, zone.toLocal(start), zone.toLocal(end)), BIGINT, "timestampdiff");
  },
  examples: [["timestampdiff(MONTH, '2024-01-31', '2024-03-30')", "1"]],
});

export const unitFunctions: readonly SqlFunction[] = [timestampAdd, timestampDiff];
