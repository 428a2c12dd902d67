// Ordinary functions that several queries share. The optimizer sees through them.
import { Decimal } from "firesteel";
import type { LineItem } from "./tables.js";

const ONE = Decimal.from(1);

/** A column has one scale, so this has that of `revenueOf`. */
export const NO_REVENUE = Decimal.from("0.0000");

export function revenueOf(line: LineItem): Decimal {
  return line.l_extendedprice.times(ONE.minus(line.l_discount));
}

export function isLate(line: LineItem): boolean {
  return line.l_receiptdate > line.l_commitdate;
}

/** A test for the days from `first` up to, but not including, `end`. */
export function during(first: string, end: string): (day: Date) => boolean {
  const [from, to] = [new Date(first), new Date(end)];
  return (day) => day >= from && day < to;
}
