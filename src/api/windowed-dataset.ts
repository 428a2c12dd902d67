import { invalidArgument } from "../core/errors.js";
import type { RowType } from "../encoders/row-type.js";
import type { WindowView } from "../lambda/groups/window-view.js";
import { userFunction } from "../lambda/user-function.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { TypedWindow } from "../plan/typed-plan.js";
import type { Dataset } from "./dataset.js";
import { type Ordering, orderKeysOf } from "./order-keys.js";
import { shapeOfArgument } from "./row-shapes.js";

/** Rows that `window()` has split into partitions. `None` is `null` if a frame may have no rows. */
export class WindowedDataset<T, None = never> {
  /** @internal */
  constructor(
    private readonly window: Pick<TypedWindow, "child" | "key" | "order" | "frame">,
    private readonly derive: <U>(plan: ParsedPlan) => Dataset<U>,
  ) {}

  /** Sorts each partition. A row's frame is then the rows up to the last that ties with it, and not all of them. */
  orderBy(...keys: Ordering<T>): WindowedDataset<T, None> {
    return new WindowedDataset({ ...this.window, order: orderKeysOf(keys, "orderBy") }, this.derive);
  }

  /** A frame by position, with both ends included: `rowsBetween(-2, 0)` is a row and the two before it. */
  rowsBetween(start: number, end: 0): WindowedDataset<T>;
  rowsBetween(start: number, end: number): WindowedDataset<T, null>;
  rowsBetween(start: number, end: number): unknown {
    const isBound = (offset: number, open: number): boolean => offset === open || (offset | 0) === offset;
    if (!isBound(start, Number.NEGATIVE_INFINITY) || !isBound(end, Number.POSITIVE_INFINITY) || start > end) {
      throw invalidArgument(
        `rowsBetween(${start}, ${end}) needs two integers in order. -Infinity and Infinity are a partition's ends.`,
      );
    }
    return new WindowedDataset({ ...this.window, frame: [start, end] }, this.derive);
  }

  /** What a lambda makes of each row and its window. Partitions come in no set order, each in its own order. */
  map<U>(mapper: (row: T, window: WindowView<T, None>) => U, rowType?: RowType<U>): Dataset<U> {
    return this.derive({
      kind: "TypedWindow",
      ...this.window,
      mapper: userFunction(mapper, "map"),
      shape: rowType && shapeOfArgument(rowType),
    });
  }
}
