import type { Group } from "../lambda/group.js";
import { userFunction } from "../lambda/linker.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { UserFunction } from "../plan/typed-plan.js";
import type { Dataset } from "./dataset.js";

/** Rows of type `T` that `groupByKey` has grouped by keys of type `K`. */
export class KeyValueGroupedDataset<K, T> {
  /** @internal */
  constructor(
    private readonly child: ParsedPlan,
    private readonly key: UserFunction,
    private readonly derive: <U>(plan: ParsedPlan) => Dataset<U>,
  ) {}

  /**
   * One row for each group, in no set order.
   *
   * ```ts
   * flights.groupByKey((f) => f.origin).agg((g) => ({ origin: g.key, meanDelay: g.avg((f) => f.delay) }));
   * ```
   */
  agg<U>(aggregator: (group: Group<K, T>) => U): Dataset<U> {
    const { child, key } = this;
    return this.derive({ kind: "TypedAggregate", child, key, aggregator: userFunction(aggregator, "agg") });
  }
}
