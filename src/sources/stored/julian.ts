/** Java's old classes, and so ORC and Spark 2, count early days in the Julian calendar. */
import { daysFromCivil } from "../../core/calendar.js";

/** 1582-10-15 and 1900-01-01, from which Spark's old and new calendars agree on dates and on instants. */
export const [FIRST_SHARED_DAY, FIRST_SHARED_INSTANT] = [-141_427, -2_208_988_800_000_000];

/** The day that has, in our calendar, the year, month and day of the month that `days` has in Java's old one. */
export function fromJulianDays(days: number): number {
  if (days >= FIRST_SHARED_DAY) return days;
  const sinceMarchOfYear0 = days + 719_470;
  const year = Math.floor((4 * sinceMarchOfYear0 + 3) / 1461);
  return daysFromCivil(year, 3, 1) + sinceMarchOfYear0 - Math.floor((1461 * year) / 4);
}

/** Whether a file's properties say that Spark wrote its dates in that calendar. */
export function hasLegacyDates(properties: ReadonlyMap<string, string>): boolean {
  const version = properties.get("org.apache.spark.version") ?? "";
  return /^[12]\./.test(version) || properties.has("org.apache.spark.legacyDateTime");
}
