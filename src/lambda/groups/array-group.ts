import { compareDatums, datumKey } from "../../core/datum.js";
import { Decimal } from "../../core/decimal.js";
import { invalidArgument } from "../../core/errors.js";
import { comparable } from "../comparable.js";
import type { Aggregator, Group } from "./group.js";

type Select = (row: unknown) => unknown;

const isPresent = (value: unknown): boolean => value !== null && value !== undefined;

/** How many more digits a mean of Decimals has than they do, as in SQL. */
const MEAN_DIGITS = 4;

function order(a: unknown, b: unknown): number {
  const isPlain = typeof a === typeof b && typeof a !== "object";
  return isPlain
    ? compareDatums(a as number, b as number)
    : compareDatums(comparable(a, "order"), comparable(b, "order"));
}

function total(values: readonly unknown[]): unknown {
  const other = values.find(
    (value) => typeof value !== "number" && typeof value !== "bigint" && !(value instanceof Decimal),
  );
  if (other !== undefined)
    throw invalidArgument(`sum and avg take numbers, bigints or Decimals, not a ${typeof other}.`);
  if (values.length === 0) return null;
  if (typeof values[0] === "number") return (values as number[]).reduce((a, b) => a + b, 0);
  return values.reduce((a, b) => (a instanceof Decimal ? a.plus(b as Decimal) : (a as bigint) + (b as bigint)));
}

function mean(values: readonly unknown[]): unknown {
  const sum = total(values);
  if (sum instanceof Decimal) return sum.dividedBy(values.length, sum.scale + MEAN_DIGITS);
  return sum === null ? null : Number(sum) / values.length;
}

function variance(values: readonly unknown[]): number | null {
  const centre = mean(values) as number;
  return values.length < 2
    ? null
    : (total(values.map((value) => ((value as number) - centre) ** 2)) as number) / (values.length - 1);
}

function percentile(values: readonly unknown[], fraction: number): number | null {
  if (!(fraction >= 0 && fraction <= 1))
    throw invalidArgument(`percentile takes a fraction from 0 to 1, not ${fraction}.`);
  if (values.length === 0) return null;
  const sorted = values.toSorted(order) as number[];
  const position = (sorted.length - 1) * fraction;
  const [low, high] = [Math.floor(position), Math.ceil(position)];
  return sorted[low] === sorted[high] ? sorted[low] : (high - position) * sorted[low] + (position - low) * sorted[high];
}

function different(values: readonly unknown[]): unknown[] {
  const firsts = new Map<string, unknown>();
  for (const value of values) {
    const key = datumKey(comparable(value, "equality"));
    if (!firsts.has(key)) firsts.set(key, value);
  }
  return [...firsts.values()];
}

export function aggregated(aggregator: Aggregator<unknown, unknown, unknown>, rows: readonly unknown[]): unknown {
  return aggregator.finish(rows.reduce((buffer, row) => aggregator.reduce(buffer, row), aggregator.zero()));
}

/** The group for a function that runs as it is. */
export function arrayGroup(key: unknown, rows: readonly unknown[]): Record<keyof Group<unknown, unknown>, unknown> {
  const values = (select: Select): unknown[] => rows.map((row) => select(row)).filter(isPresent);
  const extreme = (sign: number) => (select: Select) =>
    values(select).reduce((best, value) => (best === null || sign * order(value, best) > 0 ? value : best), null);
  const extremeRow = (sign: number) => (select: Select) => {
    const keyed = rows.map((row) => ({ row, key: select(row) })).filter((item) => isPresent(item.key));
    return keyed.length === 0
      ? null
      : keyed.reduce((best, item) => (sign * order(item.key, best.key) >= 0 ? item : best)).row;
  };
  return {
    key,
    count: (select?: Select) => (select === undefined ? rows : values(select)).length,
    countIf: (test: Select) => rows.filter((row) => test(row)).length,
    countDistinct: (select: Select) => different(values(select)).length,
    sum: (select: Select) => total(values(select)),
    avg: (select: Select) => mean(values(select)),
    min: extreme(-1),
    max: extreme(1),
    minBy: extremeRow(-1),
    maxBy: extremeRow(1),
    first: (select: Select) => values(select).at(0) ?? null,
    last: (select: Select) => values(select).at(-1) ?? null,
    some: (test: Select) => rows.some((row) => test(row)),
    every: (test: Select) => rows.every((row) => test(row)),
    variance: (select: Select) => variance(values(select)),
    stddev: (select: Select) => {
      const squared = variance(values(select));
      return squared === null ? null : Math.sqrt(squared);
    },
    median: (select: Select) => percentile(values(select), 0.5),
    percentile: (select: Select, fraction: number) => percentile(values(select), fraction),
    collect: values,
    collectSet: (select: Select) => different(values(select)),
    aggregate: (aggregator: Aggregator<unknown, unknown, unknown>) => aggregated(aggregator, rows),
  };
}
