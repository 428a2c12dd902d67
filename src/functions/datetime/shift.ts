import { civilFromDays, daysFromCivil, daysInMonth, MICROS_PER_SECOND } from "../../core/calendar.js";
import type { TimeZone } from "../../core/time-zone.js";
import { addWide, type Wide } from "../../core/wide.js";
import { joinMicros, splitMicros } from "../../text/datetimes.js";
import type { CalendarInterval } from "../../text/intervals.js";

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

/** If the new wall-clock time came twice, it keeps the offset that it had. */
function moveDate(instant: Wide, zone: TimeZone, move: (day: number) => number): Wide {
  const { days, micros } = splitMicros(zone.toLocal(instant));
  const local = joinMicros(move(days), micros);
  const offset = zone.offsetSeconds(instant);
  const withSameOffset = addWide(local, -offset * MICROS_PER_SECOND);
  return zone.offsetSeconds(withSameOffset) === offset ? withSameOffset : zone.toInstant(local);
}
