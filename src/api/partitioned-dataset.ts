import { invalidArgument } from "../core/errors.js";
import { strategyNamed } from "../plan/hints.js";
import { type ColumnOrName, columnOf } from "./column.js";
import type { Dataset } from "./dataset.js";
import { FieldDataset } from "./field-dataset.js";

/**
 * The methods with which a Spark program places its rows on a cluster. Here the engine cuts up the work itself, so
 * they only decide how many files a write makes.
 */
export abstract class PartitionedDataset<T> extends FieldDataset<T> {
  /** A write of the result makes `count` files of about one size. With columns, equal values are in one file. */
  repartition(count: number, ...columns: ColumnOrName[]): Dataset<T>;
  repartition(...columns: ColumnOrName[]): Dataset<T>;
  repartition(...args: (number | ColumnOrName)[]): Dataset<T> {
    const count = typeof args[0] === "number" ? checkCount("repartition", args.shift() as number) : undefined;
    return this.derive({ kind: "Repartition", child: this.plan, count, keys: (args as ColumnOrName[]).map(columnOf) });
  }

  /** Sorts by these columns. A write of the result makes at most `count` files, each with a range of the values. */
  repartitionByRange(count: number, ...columns: ColumnOrName[]): Dataset<T>;
  repartitionByRange(...columns: ColumnOrName[]): Dataset<T>;
  repartitionByRange(...args: (number | ColumnOrName)[]): Dataset<T> {
    const [count, ...columns] = args;
    if (typeof count !== "number") return this.sort(...(args as ColumnOrName[]));
    return this.sort(...(columns as ColumnOrName[])).coalesce(count);
  }

  /** A write of the result makes at most `count` files. */
  coalesce(count: number): Dataset<T> {
    const partitions = { count: checkCount("coalesce", count), keys: [], onlyMerges: true };
    return this.derive({ kind: "Repartition", child: this.plan, ...partitions });
  }

  /** Sorts all of the rows, and so those of each file. */
  sortWithinPartitions(...columns: ColumnOrName[]): Dataset<T> {
    return this.sort(...columns);
  }

  /** The same rows. `broadcast`, `merge` and `shuffle_hash` say how to join them. Other hints are ignored. */
  hint(name: string, ..._parameters: unknown[]): Dataset<T> {
    if (typeof name !== "string") throw invalidArgument(`hint() takes the name of a hint, not ${typeof name}.`);
    const strategy = strategyNamed(name);
    return strategy ? this.derive({ kind: "Hint", child: this.plan, strategy }) : this.withPlan(this.plan);
  }

  /** The same as `cache()`. Spark's storage level is accepted and ignored. */
  persist(_storageLevel?: string): this {
    return this.cache();
  }
}

function checkCount(method: string, count: number): number {
  if (Number.isSafeInteger(count) && count > 0) return count;
  throw invalidArgument(`${method}() takes a whole number of partitions from 1 up, not ${count}.`);
}
