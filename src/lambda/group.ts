import type { Decimal } from "../core/decimal.js";

type Missing = null | undefined;

/**
 * The rows that share a key, as `agg` sees them. Each aggregate skips missing values, and all but the counts and
 * `collect` give null when none remain.
 */
export interface Group<K, T> {
  /** What `groupByKey`'s function gave for these rows. */
  readonly key: K;
  /** The number of rows, or of rows for which `value` is not missing. */
  count(value?: (row: T) => unknown): number;
  /** The number of different values. */
  countDistinct(value: (row: T) => unknown): number;
  /** The total. */
  sum<V extends number | bigint | Decimal | Missing>(value: (row: T) => V): V;
  /** The mean. */
  avg<V extends number | Missing>(value: (row: T) => V): V;
}
