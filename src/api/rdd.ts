import { invalidArgument } from "../core/errors.js";
import type { RowType } from "../encoders/row-type.js";
import { itemReader } from "../lambda/user-function.js";
import type { DataFrame, Dataset, Verdict } from "./dataset.js";
import { partCountOf } from "./part-count.js";
import type { SparkSession } from "./spark-session.js";
import type { ActionOptions } from "./start-query.js";

/** A Dataset under the names of Spark's RDD. Its lambdas are compiled as a Dataset's are. */
export class RDD<in out T> {
  /** Only in the type. It comes first, so that an error about a mismatch is short. */
  declare readonly "~item": T;

  /** @internal */
  constructor(private readonly dataset: Dataset<T>) {}

  /** What a lambda makes of each item. */
  map<U>(mapper: (item: T) => U, rowType?: RowType<U>): RDD<U> {
    return new RDD(this.dataset.map(mapper, rowType));
  }

  /** The items of what a lambda makes of each item. */
  flatMap<U>(mapper: (item: T) => Iterable<U> & object, rowType?: RowType<U>): RDD<U> {
    return new RDD(this.dataset.flatMap(mapper, rowType));
  }

  /** The items that pass a test. */
  filter<S extends T>(predicate: (item: T) => item is S): RDD<S>;
  filter<V>(predicate: (item: T) => Verdict<V>): RDD<T>;
  filter(predicate: (item: T) => unknown): RDD<T> {
    return new RDD(this.dataset.filter(predicate));
  }

  /** For pairs: each key with its values reduced to one by an associative function. */
  reduceByKey<K, V>(this: RDD<readonly [K, V]> | RDD<[K, V]>, reducer: (earlier: V, later: V) => V): RDD<[K, V]> {
    const pairs = (this as RDD<[K, V]>).dataset;
    return new RDD(pairs.groupByKey(itemReader<K>(0)).mapValues(itemReader<V>(1)).reduceGroups(reducer));
  }

  /** What `parallelize`, `repartition` or `coalesce` asked for, and otherwise the number of threads. */
  getNumPartitions(): number {
    return partCountOf(this.dataset.plan)?.count ?? this.dataset.state.settings.threads;
  }

  /** All of the items. */
  collect(options?: ActionOptions): Promise<T[]> {
    return this.dataset.collect(options);
  }

  /** The first `count` items. */
  take(count: number, options?: ActionOptions): Promise<T[]> {
    return this.dataset.take(count, options);
  }

  /** The number of items. */
  count(options?: ActionOptions): Promise<number> {
    return this.dataset.count(options);
  }

  /** The items reduced to one by an associative function. */
  reduce(reducer: (earlier: T, later: T) => T, options?: ActionOptions): Promise<T> {
    return this.dataset.reduce(reducer, options);
  }

  /** The Dataset behind this. */
  toDS(): Dataset<T> {
    return this.dataset;
  }

  /** The items as `Row`s, with new names for the columns if any are given. */
  toDF(...names: string[]): DataFrame {
    return this.dataset.toDF(...names);
  }
}

/** Where RDDs come from. */
export class SparkContext {
  /** @internal */
  constructor(private readonly spark: SparkSession) {}

  /** The address of the web UI once it is listening, or `undefined` if there is none. */
  get uiWebUrl(): Promise<string | undefined> {
    return Promise.resolve(this.spark.state.shared.ui?.url);
  }

  /** An RDD of a copy of these items. The row type is as for `createDataset`. */
  parallelize<T>(items: Iterable<T>, numSlices?: number, rowType?: RowType<T>): RDD<T> {
    if (numSlices !== undefined && !(Number.isSafeInteger(numSlices) && numSlices > 0)) {
      throw invalidArgument(`parallelize() takes a positive number of partitions, not ${numSlices}.`);
    }
    const dataset = this.spark.createDataset(items, rowType as RowType<T>);
    return new RDD(numSlices === undefined ? dataset : dataset.coalesce(numSlices));
  }
}
