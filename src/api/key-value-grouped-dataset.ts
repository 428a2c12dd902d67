import { invalidArgument } from "../core/errors.js";
import type { RowType } from "../encoders/row-type.js";
import type { Aggregator, Group } from "../lambda/groups/group.js";
import { userFunction } from "../lambda/user-function.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { Grouping, GroupWork } from "../plan/typed-plan.js";
import type { Dataset } from "./dataset.js";
import { shapeOfArgument } from "./row-shapes.js";

/** What `agg` does with its argument. */
export function aggregateWork(given: unknown): GroupWork {
  if (typeof given !== "object" || given === null) return { does: "agg", user: userFunction(given, "agg") };
  const missing = ["zero", "reduce", "merge", "finish"].find((name) => typeof Reflect.get(given, name) !== "function");
  if (missing !== undefined)
    throw invalidArgument(`agg() takes a function or an Aggregator, and this has no method ${missing}.`);
  return { does: "aggregator", user: userFunction(Reflect.get(given, "reduce"), "agg", given) };
}

/**
 * Rows of type `T` that `groupByKey` has grouped by keys of type `K`. Groups come in no set order, and the rows of
 * each in source order.
 */
export class KeyValueGroupedDataset<in out K, in out T> {
  /** Only in the type. It comes first, so that an error about a mismatch is short. */
  declare readonly "~entry": [K, T];

  /** @internal */
  constructor(
    private readonly child: ParsedPlan,
    private readonly grouping: Grouping,
    private readonly derive: <U>(plan: ParsedPlan) => Dataset<U>,
  ) {}

  /**
   * One row for each group: what a lambda makes of its aggregates, or its key and the result of an `Aggregator`.
   *
   * ```ts
   * flights.groupByKey((f) => f.origin).agg((g) => ({ origin: g.key, meanDelay: g.avg((f) => f.delay) }));
   * ```
   */
  agg<U>(summary: (group: Group<K, T>) => U, rowType?: RowType<U>): Dataset<U>;
  agg<Buffer, Out>(aggregator: Aggregator<T, Buffer, Out>, resultType?: RowType<Out>): Dataset<[K, Out]>;
  agg(given: unknown, rowType?: RowType<unknown>): unknown {
    return this.perGroup(aggregateWork(given), rowType);
  }

  /** Each key with its number of rows. */
  count(): Dataset<[K, number]> {
    return this.perGroup({ does: "count" });
  }

  /** Each key once. */
  keys(): Dataset<K> {
    return this.perGroup({ does: "keys" });
  }

  /** The same groups, of what a lambda makes of each row. */
  mapValues<U>(mapper: (row: T) => U): KeyValueGroupedDataset<K, U> {
    const mappers = [...this.grouping.mappers, userFunction(mapper, "mapValues")];
    return new KeyValueGroupedDataset(this.child, { ...this.grouping, mappers }, this.derive);
  }

  /** Each key with its rows reduced to one. The function must be associative. */
  reduceGroups(reducer: (earlier: T, later: T) => T): Dataset<[K, T]> {
    return this.perGroup({ does: "reduce", user: userFunction(reducer, "reduceGroups") });
  }

  /** What a lambda makes of each group. It holds all of the rows in memory, which `agg` does not. */
  mapGroups<U>(mapper: (key: K, rows: T[]) => U, rowType?: RowType<U>): Dataset<U> {
    return this.perGroup({ does: "map", user: userFunction(mapper, "mapGroups") }, rowType);
  }

  /** Like `mapGroups`, with any number of rows for each group. */
  flatMapGroups<U>(mapper: (key: K, rows: T[]) => Iterable<U> & object, rowType?: RowType<U>): Dataset<U> {
    return this.perGroup({ does: "flatMap", user: userFunction(mapper, "flatMapGroups") }, rowType);
  }

  /** Like `flatMapGroups`, for each key that either side has, with the rows of both. */
  cogroup<V, U>(
    other: KeyValueGroupedDataset<K, V>,
    mapper: (key: K, left: T[], right: V[]) => Iterable<U> & object,
    rowType?: RowType<U>,
  ): Dataset<U> {
    if (!(other instanceof KeyValueGroupedDataset))
      throw invalidArgument("cogroup() takes the result of groupByKey().");
    return this.derive({
      kind: "TypedCogroup",
      left: this.child,
      right: other.child,
      groupings: [this.grouping, other.grouping],
      mapper: userFunction(mapper, "cogroup"),
      shape: rowType && shapeOfArgument(rowType),
    });
  }

  private perGroup<U>(work: GroupWork, rowType?: RowType<unknown>): Dataset<U> {
    const { child, grouping } = this;
    return this.derive({ kind: "TypedAggregate", child, grouping, work, shape: rowType && shapeOfArgument(rowType) });
  }
}
