import { FiresteelError, invalidArgument } from "../core/errors.js";
import type { Row } from "../core/row.js";
import { spreadsIntoColumns } from "../core/shape.js";
import type { RowType } from "../encoders/row-type.js";
import { schemaOfShape } from "../encoders/shape-types.js";
import type { Group } from "../lambda/group.js";
import { userFunction } from "../lambda/linker.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { Column, ColumnOrName } from "./column.js";
import { type JoinedPair, joinTypeOf, type PairJoinName } from "./join-types.js";
import { KeyValueGroupedDataset } from "./key-value-grouped-dataset.js";
import { ReshapingDataset } from "./reshaping-dataset.js";
import { shapeOfArgument } from "./row-shapes.js";

/** A Dataset whose columns are known only at run time. */
export type DataFrame = Dataset<Row>;

/** What a predicate may return: anything but a Promise or a Column, which would always count as true. */
export type Verdict =
  | boolean
  | number
  | bigint
  | string
  | null
  | undefined
  | (object & { readonly then?: never; readonly "~column"?: never });

/**
 * A query whose rows are `T`s. Transformations give a new Dataset at once and touch no data; actions are async.
 * A lambda gives the same result as it would over a plain array.
 */
export class Dataset<T> extends ReshapingDataset<T> {
  /**
   * Sees the rows as a row type, whose fields bind to columns by name. Straight after a CSV or JSON read, the row
   * type is also the schema. With the build step, `as<T>()` takes any interface, alias or class. A string names this
   * Dataset, as `alias` does.
   */
  as<U>(rowType?: RowType<U>): Dataset<U>;
  as(alias: string): Dataset<T>;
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
  filter(predicate: ((row: T) => Verdict) | Column | string): Dataset<T>;
  filter(predicate: ((row: T) => Verdict) | Column | string): Dataset<T> {
    if (typeof predicate !== "function") return this.where(predicate);
    return this.derive({ kind: "TypedFilter", child: this.plan, predicate: userFunction(predicate, "filter") });
  }

  /** What a lambda makes of each row, in order. `rowType` states the result's columns where nothing else can. */
  map<U>(mapper: (row: T) => U, rowType?: RowType<U>): Dataset<U> {
    const shape = rowType && shapeOfArgument(rowType);
    return this.derive({ kind: "TypedMap", child: this.plan, mapper: userFunction(mapper, "map"), shape });
  }

  /** Groups the rows by a key, which is compared by value. */
  groupByKey<K>(key: (row: T) => K): KeyValueGroupedDataset<K, T> {
    return new KeyValueGroupedDataset(this.plan, userFunction(key, "groupByKey"), (plan) => this.derive(plan));
  }

  /** One row of aggregates over all of the rows. */
  agg<U>(aggregator: (all: Omit<Group<never, T>, "key">) => U): Dataset<U>;
  agg(...aggregates: Column[]): DataFrame;
  agg<U>(...args: [(all: Omit<Group<never, T>, "key">) => U] | Column[]): Dataset<U> | DataFrame {
    if (typeof args[0] !== "function") return this.groupBy().agg(...(args as Column[]));
    return this.derive<U>({ kind: "TypedAggregate", child: this.plan, aggregator: userFunction(args[0], "agg") });
  }

  /** The pairs of rows for which `predicate` is true, in no set order. Equalities in it make this a hash join. */
  joinWith<U, Name extends PairJoinName = "inner">(
    other: Dataset<U>,
    predicate: (left: T, right: U) => Verdict,
    joinType?: Name,
  ): Dataset<JoinedPair<T, U, Name>> {
    const type = joinTypeOf(joinType ?? "inner");
    if (type === "semi" || type === "anti") {
      throw new FiresteelError("INVALID_JOIN_TYPE_FOR_JOINWITH", `joinWith gives pairs, which a ${type} join has not.`);
    }
    const sides = { left: this.plan, right: this.planOf(other) };
    return this.derive({ kind: "TypedJoin", ...sides, joinType: type, predicate: userFunction(predicate, "joinWith") });
  }

  /**
   * Sorts by a key, or by columns, in Spark's order: missing values are least and NaN is greatest. Ties keep their
   * order. A tuple sorts by its first item, then its second.
   */
  orderBy(key: (row: T) => unknown, direction?: "asc" | "desc"): Dataset<T>;
  orderBy(...columns: ColumnOrName[]): Dataset<T>;
  orderBy(...args: [(row: T) => unknown, ("asc" | "desc")?] | ColumnOrName[]): Dataset<T> {
    const [key, direction = "asc"] = args;
    if (typeof key !== "function") return this.sort(...(args as ColumnOrName[]));
    if (direction !== "asc" && direction !== "desc")
      throw invalidArgument('The direction of orderBy is "asc" or "desc".');
    const keys = [{ key: userFunction(key, "orderBy"), descending: direction === "desc" }];
    return this.derive({ kind: "TypedSort", child: this.plan, keys });
  }

  /** @internal */
  protected withPlan<U>(plan: ParsedPlan): Dataset<U> {
    return new Dataset(this.state, plan);
  }
}
