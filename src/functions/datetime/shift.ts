import { civilFromDays, daysFromCivil, daysInMonth, MICROS_PER_DAY, MICROS_PER_SECOND } from "../../core/calendar.js";
import { type DataType, typeSql } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import { type TimeZone, timeZoneOf } from "../../core/time-zone.js";
import { addWide, fitsInt64, type Wide } from "../../core/wide.js";
import { joinMicros, splitMicros } from "../../text/datetimes.js";
import type { CalendarInterval } from "../../text/intervals.js";
import { bitsOf, remainderWide, truncateDivide } from "../arithmetic/exact.js";

/** A day that the new month lacks becomes its last. */
export function addMonths(days: number, months: number): number {
  const { year, month, day } = civilFromDays(days);
  const total = 12 * year + month - 1 + months;
  const newYear = Math.floor(total / 12);
  const newMonth = total - 12 * newYear + 1;
  return daysFromCivil(newYear, newMonth, Math.min(day, daysInMonth(newYear, newMonth)));
}

/** Months and then days move the wall clock; the microseconds then pass as time does. */
export function addToInstant(instant: Wide, [months, days, micros]: CalendarInterval, zone: TimeZone): Wide {
  const afterMonths = months === 0 ? instant : moveDate(instant, zone, (day) => addMonths(day, months));
  return addWide(days === 0 ? afterMonths : moveDate(afterMonths, zone, (day) => day + days), micros);
}

function moveDate(instant: Wide, zone: TimeZone, move: (day: number) => number): Wide {
  const { days, micros } = splitMicros(zone.toLocal(instant));
  return withWallClock(instant, joinMicros(move(days), micros), zone);
}

/** The instant at another wall-clock time. If that time came twice, it keeps the offset that `instant` has. */
export function withWallClock(instant: Wide, local: Wide, zone: TimeZone): Wide {
  const offset = zone.offsetSeconds(instant);
  const withSameOffset = addWide(local, -offset * MICROS_PER_SECOND);
  return zone.offsetSeconds(withSameOffset) === offset ? withSameOffset : zone.toInstant(local);
}

/** A day-time interval's whole days move the wall clock, as those of a calendar interval do. */
export function splitDays(micros: Wide): CalendarInterval {
  return [0, truncateDivide(micros, MICROS_PER_DAY) as number, remainderWide(micros, MICROS_PER_DAY)];
}

/** The zone that gives the wall-clock time of a TIMESTAMP, or leaves a TIMESTAMP_NTZ as it is. */
export function zoneFor(type: DataType, { timeZone }: Settings): TimeZone {
  return timeZoneOf(type.kind === "timestamp_ntz" ? "Z" : timeZone);
}

/** `value`, which the function `name` computed, if the type holds it. */
export function checkedDatetime(value: Wide, type: DataType, name: string, code = "ARITHMETIC_OVERFLOW"): Wide {
  if (bitsOf(type) === 32 ? value === (Number(value) | 0) : fitsInt64(value)) return value;
  throw new FiresteelError(
    code,
    `The result of \`${name}\` is out of range for ${typeSql(type)}. Check its arguments.`,
  );
}
