import { FiresteelError, invalidArgument } from "../core/errors.js";
import type { Row } from "../core/row.js";
import { spreadsIntoColumns } from "../core/shape.js";
import type { RowType } from "../encoders/row-type.js";
import { schemaOfShape } from "../encoders/shape-types.js";
import type { Aggregates, Aggregator } from "../lambda/groups/group.js";
import { userFunction } from "../lambda/user-function.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { GroupWork, TypedMap, TypedMapPartitions, UserFunction } from "../plan/typed-plan.js";
import type { Column, ColumnOrName } from "./column.js";
import { type JoinedPair, type JoinName, joinTypeOf, type PairJoinName } from "./join-types.js";
import { aggregateWork, KeyValueGroupedDataset } from "./key-value-grouped-dataset.js";
import { type Ordering, orderKeysOf } from "./order-keys.js";
import { RDD } from "./rdd.js";
import { ReshapingDataset } from "./reshaping-dataset.js";
import { shapeOfArgument } from "./row-shapes.js";
import type { ActionOptions } from "./start-query.js";
import { declaredRowType, type Validation, validationPlans } from "./validation.js";
import { WindowedDataset } from "./windowed-dataset.js";

/** A Dataset whose columns are known only at run time. */
export type DataFrame = Dataset<Row>;

/** What a predicate may return: anything but a Promise or a Column, which would always count as true, or nothing. */
export type Verdict<V> = 0 extends 1 & V
  ? V
  : [V] extends [PromiseLike<unknown>]
    ? "A predicate cannot be async."
    : [V] extends [Column]
      ? "Pass the Column itself, not a function."
      : [V] extends [ReturnType<() => void>]
        ? "A predicate must return a value."
        : V;

/**
 * A query whose rows are `T`s. Transformations give a new Dataset at once and touch no data; actions are async.
 * A lambda gives the same result as it would over a plain array.
 */
export class Dataset<in out T> extends ReshapingDataset<T> {
  /** Only in the type. It comes first, so that an error about a mismatch is short. */
  declare readonly "~row": T;

  /**
   * Sees the rows as a row type, whose fields bind to columns by name. Straight after a CSV or JSON read, the row
   * type is also the schema. With the build step, `as<T>()` takes any interface, alias or class. A string names this
   * Dataset, as `alias` does.
   */
  as(alias: string): Dataset<T>;
  as<U>(rowType?: RowType<U>): Dataset<U>;
  as(target?: RowType<unknown> | string): Dataset<T> | Dataset<unknown> {
    if (typeof target === "string") return this.alias(target);
    if (target === undefined) {
      const detail =
        "as<T>() needs the build step to see T. Run with `firesteel run`, or pass a caseClass or z.object.";
      throw new FiresteelError("ENCODER_NOT_FOUND", detail);
    }
    const shape = shapeOfArgument(target);
    let child = this.plan;
    const hasNames = spreadsIntoColumns(shape) && shape.kind === "object";
    if (child.kind === "Read" && child.schema === undefined && hasNames && !this.state.caches.has(child)) {
      child = { ...child, schema: schemaOfShape(shape), schemaOrigin: "rowType" };
    }
    return this.derive<unknown>({ kind: "As", child, shape });
  }

  /** The rows for which a lambda, a column or a condition in SQL is true, in order. */
  filter<S extends T>(predicate: (row: T) => row is S): Dataset<S>;
  filter(condition: Column | string): Dataset<T>;
  filter<V>(predicate: (row: T) => Verdict<V>): Dataset<T>;
  filter(predicate: ((row: T) => unknown) | Column | string): Dataset<T> {
    if (typeof predicate !== "function") return this.where(predicate);
    return this.derive({ kind: "TypedFilter", child: this.plan, predicate: userFunction(predicate, "filter") });
  }

  /** What a lambda makes of each row, in order. `rowType` states the result's columns where nothing else can. */
  map<U>(mapper: (row: T) => U, rowType?: RowType<U>): Dataset<U> {
    return this.mapped("TypedMap", userFunction(mapper, "map"), rowType);
  }

  /** The items of what a lambda makes of each row, in order. */
  flatMap<U>(mapper: (row: T) => Iterable<U> & object, rowType?: RowType<U>): Dataset<U> {
    return this.mapped("TypedFlatMap", userFunction(mapper, "flatMap"), rowType);
  }

  /**
   * What a function makes of each run of up to 8,192 rows, in order. It may be async or a generator, and runs on the
   * main thread, one call at a time.
   */
  mapPartitions<U>(
    mapper: (rows: T[]) => Iterable<U> | AsyncIterable<U> | PromiseLike<Iterable<U>>,
    rowType?: RowType<Awaited<U>>,
  ): Dataset<Awaited<U>> {
    return this.mapped("TypedMapPartitions", userFunction(mapper, "mapPartitions"), rowType);
  }

  /** Groups the rows by a key, which is compared by value. */
  groupByKey<K>(key: (row: T) => K): KeyValueGroupedDataset<K, T> {
    const grouping = { key: userFunction(key, "groupByKey"), mappers: [] };
    return new KeyValueGroupedDataset(this.plan, grouping, (plan) => this.derive(plan));
  }

  /**
   * Splits the rows into partitions by a key, or keeps them as one, for window functions.
   *
   * ```ts
   * flights.window((f) => f.origin).orderBy((f) => f.delay, "desc").map((f, w) => ({ ...f, rank: w.rank() }));
   * ```
   */
  window(key?: (row: T) => unknown): WindowedDataset<T> {
    return new WindowedDataset({ child: this.plan, key: key && userFunction(key, "window"), order: [] }, (plan) =>
      this.derive(plan),
    );
  }

  /** The same rows under the names of Spark's RDD. */
  get rdd(): RDD<T> {
    return new RDD(this);
  }

  /** One row of aggregates over all of the rows. */
  agg<U>(summary: (all: Aggregates<T>) => U, rowType?: RowType<U>): Dataset<U>;
  agg<Buffer, Out>(aggregator: Aggregator<T, Buffer, Out>, rowType?: RowType<Out>): Dataset<Out>;
  agg(...aggregates: (Column | Readonly<Record<string, string>>)[]): DataFrame;
  agg(...args: unknown[]): unknown {
    const isTyped = typeof args[0] === "function" || typeof Object(args[0]).reduce === "function";
    if (!isTyped) return this.groupBy().agg(...(args as Column[]));
    return this.overAll(aggregateWork(args[0]), args[1] as RowType<unknown> | undefined);
  }

  /** The rows reduced to one by an associative function. It is an error if there are none. */
  async reduce(reducer: (earlier: T, later: T) => T, options?: ActionOptions): Promise<T> {
    const rows = await this.overAll<T>({ does: "reduce", user: userFunction(reducer, "reduce") }).collect(options);
    if (rows.length > 0) return rows[0];
    throw new FiresteelError(
      "FIRESTEEL_NO_ROWS",
      "reduce() found no rows. agg() with an Aggregator has a result for none.",
    );
  }

  /** Calls a function for each row, in order, and waits for any promise that it gives. */
  async foreach(visit: (row: T) => unknown, options?: ActionOptions): Promise<void> {
    userFunction(visit, "foreach");
    for await (const row of this.toLocalIterator(options)) await visit(row);
  }

  /**
   * The pairs of rows for which `predicate` is true, in no set order. Equalities in it make this a hash join.
   * A semi join gives the rows of this Dataset that have a match, and an anti join those that have none.
   */
  joinWith<U, Name extends JoinName = "inner", V = boolean>(
    other: Dataset<U>,
    predicate: (left: T, right: U) => Verdict<V>,
    joinType?: Name,
  ): Dataset<Name extends PairJoinName ? JoinedPair<T, U, Name> : T> {
    const sides = { left: this.plan, right: this.planOf(other), joinType: joinTypeOf(joinType ?? "inner") };
    return this.derive({ kind: "TypedJoin", ...sides, predicate: userFunction(predicate, "joinWith") });
  }

  /**
   * Sorts by keys, or by columns, in Spark's order: missing values are least and NaN is greatest. Ties keep their
   * order. A tuple sorts by its first item, then its second.
   *
   * ```ts
   * flights.orderBy((f) => f.delay, "desc", (f) => f.origin);
   * ```
   */
  orderBy(...columns: ColumnOrName[]): Dataset<T>;
  orderBy(...keys: Ordering<T>): Dataset<T>;
  orderBy(...args: unknown[]): Dataset<T> {
    if (typeof args[0] !== "function") return this.sort(...(args as ColumnOrName[]));
    return this.derive({ kind: "TypedSort", child: this.plan, keys: orderKeysOf(args, "orderBy") });
  }

  /**
   * Runs a row type's zod checks on each row. By default it is the one that the rows were given. Straight after `as()`,
   * rows with missing values, and records of a CSV or JSON file that cannot be read, are rejected and raise no error.
   */
  validate(): Validation<T>;
  validate<U>(rowType: RowType<U>): Validation<U>;
  validate(rowType: RowType<unknown> | undefined = declaredRowType(this.plan)): unknown {
    if (rowType === undefined)
      throw invalidArgument("These rows have no caseClass or zod schema. Pass one: validate(Type).");
    const { valid, rejected } = validationPlans(this.plan, rowType);
    return { valid: this.derive(valid), rejected: this.derive(rejected) };
  }

  /** @internal */
  protected withPlan<U>(plan: ParsedPlan): Dataset<U> {
    return new Dataset(this.state, plan);
  }

  private mapped<U>(
    kind: (TypedMap | TypedMapPartitions)["kind"],
    mapper: UserFunction,
    rowType?: RowType<U>,
  ): Dataset<U> {
    return this.derive({ kind, child: this.plan, mapper, shape: rowType && shapeOfArgument(rowType) });
  }

  private overAll<U>(work: GroupWork, rowType?: RowType<U>): Dataset<U> {
    const shape = rowType && shapeOfArgument(rowType);
    return this.derive({ kind: "TypedAggregate", child: this.plan, grouping: { mappers: [] }, work, shape });
  }
}
