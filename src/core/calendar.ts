/** The proleptic Gregorian calendar, which has a year 0. Days count from 1970-01-01, months and days from 1. */
export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export const SECONDS_PER_DAY = 86_400;
export const MICROS_PER_MILLI = 1_000;
export const MICROS_PER_SECOND = 1_000_000;
export const MICROS_PER_MINUTE = 60 * MICROS_PER_SECOND;
export const MICROS_PER_HOUR = 60 * MICROS_PER_MINUTE;
export const MICROS_PER_DAY = 24 * MICROS_PER_HOUR;

/** The calendar, weekdays included, repeats after this many days. */
export const DAYS_PER_400_YEARS = 146_097;

/** Years are counted from 1 March here, so that a leap day is the last of its year. */
const DAYS_FROM_MARCH_OF_YEAR_0 = 719_468;

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** `month` is from 1 to 12. A `day` outside the month runs on into its neighbours. */
export function daysFromCivil(year: number, month: number, day: number): number {
  const marchYear = month > 2 ? year : year - 1;
  const cycle = Math.floor(marchYear / 400);
  const dayOfCycle = daysBeforeYear(marchYear - 400 * cycle) + daysBeforeMonth(month > 2 ? month - 3 : month + 9);
  return cycle * DAYS_PER_400_YEARS + dayOfCycle + day - 1 - DAYS_FROM_MARCH_OF_YEAR_0;
}

/** The day's number, or `undefined` if the calendar has no such day or a DATE cannot hold it. */
export function validDays(year: number, month: number, day: number): number | undefined {
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return undefined;
  const days = daysFromCivil(year, month, day);
  return (days | 0) === days ? days : undefined;
}

export function civilFromDays(days: number): CivilDate {
  const cycle = Math.floor((days + DAYS_FROM_MARCH_OF_YEAR_0) / DAYS_PER_400_YEARS);
  const dayOfCycle = (days + DAYS_FROM_MARCH_OF_YEAR_0 - cycle * DAYS_PER_400_YEARS) | 0;
  let yearOfCycle = (dayOfCycle / 365) | 0;
  if (daysBeforeYear(yearOfCycle) > dayOfCycle) yearOfCycle--;
  const dayOfYear = dayOfCycle - daysBeforeYear(yearOfCycle);
  const fromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  return {
    year: 400 * cycle + yearOfCycle + (fromMarch < 10 ? 0 : 1),
    month: fromMarch < 10 ? fromMarch + 3 : fromMarch - 9,
    day: dayOfYear - daysBeforeMonth(fromMarch) + 1,
  };
}

/** 0 for Monday to 6 for Sunday. */
export function weekdayOf(days: number): number {
  return ((days % 7) + 10) % 7;
}

/** From 1. */
export function dayOfYear(days: number): number {
  return days - daysFromCivil(civilFromDays(days).year, 1, 0);
}

function daysBeforeYear(yearOfCycle: number): number {
  return 365 * yearOfCycle + (yearOfCycle >> 2) - ((yearOfCycle / 100) | 0) + ((yearOfCycle / 400) | 0);
}

function daysBeforeMonth(fromMarch: number): number {
  return ((153 * fromMarch + 2) / 5) | 0;
}
