import type { Decimal } from "../../core/decimal.js";

type Missing = null | undefined;

/** `Result`, or null where a group may have no value of `V`. */
type OrNull<V, Result, None> = Result | (V extends Missing ? null : never) | None;

/** A total has its values' kind of type, but is not one of their literals. */
type Total<V> = V extends number ? number : V extends bigint ? bigint : V extends Decimal ? Decimal : never;

/**
 * An aggregate of your own. `reduce` may change the buffer that it is given, so `zero` makes a new one each time.
 * Threads reduce runs of rows, and `merge` joins their buffers in order.
 */
export interface Aggregator<In, Buffer, Out> {
  /** The buffer for no rows. */
  zero(): Buffer;
  /** The buffer with one more row. */
  reduce(buffer: Buffer, row: In): Buffer;
  /** The buffer for the rows of `earlier` and then those of `later`. */
  merge(earlier: Buffer, later: Buffer): Buffer;
  /** The result for a buffer. */
  finish(buffer: Buffer): Out;
}

/**
 * The aggregates of some rows. Each skips missing values. When none remain a count is 0, a list is empty, and the
 * others are null. `None` is `null` if there may be no rows at all.
 */
export interface Aggregates<T, None = null> {
  /** The number of rows, or of values that are not missing. For a condition, use `countIf`. */
  count(value?: (row: T) => string | number | bigint | object | Missing): number;
  /** The number of rows that pass a test. */
  countIf(test: (row: T) => unknown): number;
  /** The number of different values. */
  countDistinct(value: (row: T) => unknown): number;
  /** The total. */
  sum<V extends number | bigint | Decimal | Missing>(value: (row: T) => V): OrNull<V, Total<V>, None>;
  /** The mean. That of Decimals has four more digits after the point. */
  avg<V extends number | bigint | Decimal | Missing>(
    value: (row: T) => V,
  ): OrNull<V, V extends Decimal ? Decimal : V extends Missing ? never : number, None>;
  /** The least value, in the order of `orderBy`. */
  min<V>(value: (row: T) => V): OrNull<V, NonNullable<V>, None>;
  /** The greatest value, in the order of `orderBy`. */
  max<V>(value: (row: T) => V): OrNull<V, NonNullable<V>, None>;
  /** The row with the least key. Of rows that tie, the last. */
  minBy<V>(key: (row: T) => V): OrNull<V, T, None>;
  /** The row with the greatest key. Of rows that tie, the last. */
  maxBy<V>(key: (row: T) => V): OrNull<V, T, None>;
  /** The first value, in source order. */
  first<V>(value: (row: T) => V): OrNull<V, NonNullable<V>, None>;
  /** The last value, in source order. */
  last<V>(value: (row: T) => V): OrNull<V, NonNullable<V>, None>;
  /** Whether any row passes a test. */
  some(test: (row: T) => unknown): boolean;
  /** Whether all rows pass a test. */
  every(test: (row: T) => unknown): boolean;
  /** The sample variance, which is null for fewer than two values. */
  variance(value: (row: T) => number | Missing): number | null;
  /** The sample standard deviation, which is null for fewer than two values. */
  stddev(value: (row: T) => number | Missing): number | null;
  /** The middle value, or the mean of the middle two. */
  median<V extends number | Missing>(value: (row: T) => V): OrNull<V, number, None>;
  /** The exact percentile for a fraction from 0 to 1, interpolated between neighbours. */
  percentile<V extends number | Missing>(value: (row: T) => V, fraction: number): OrNull<V, number, None>;
  /** The values, in source order. */
  collect<V>(value: (row: T) => V): NonNullable<V>[];
  /** The different values, in the order in which they first appear. */
  collectSet<V>(value: (row: T) => V): NonNullable<V>[];
  /** The result of an aggregate of your own. */
  aggregate<Buffer, Out>(aggregator: Aggregator<T, Buffer, Out>): Out;
}

/** The rows that share a key, as `agg` sees them. */
export interface Group<K, T> extends Aggregates<T, never> {
  /** What `groupByKey`'s function gave for these rows. */
  readonly key: K;
}
