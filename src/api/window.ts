import { invalidArgument } from "../core/errors.js";
import type { ParsedBound, ParsedFrame, ParsedWindow } from "../plan/parsed-window.js";
import { type ColumnOrName, columnOf, sortKeyOf } from "./column.js";
import { literalOf } from "./literals.js";

/** The rows that a window function sees from each row. Start one with `Window`, and give it to `Column.over`. */
export class WindowSpec {
  /** Tells a WindowSpec from other objects in the types. */
  declare readonly "~window": true;

  /** @internal */
  constructor(
    /** @internal */
    readonly window: ParsedWindow,
  ) {}

  /** A row sees only the rows that have its values in these columns. */
  partitionBy(...columns: ColumnOrName[]): WindowSpec {
    return new WindowSpec({ ...this.window, partitionKeys: columns.map(columnOf) });
  }

  /** The order of each partition. Unless a frame is given, an aggregate then sees the rows up to the last that ties. */
  orderBy(...keys: ColumnOrName[]): WindowSpec {
    return new WindowSpec({ ...this.window, order: keys.map(sortKeyOf) });
  }

  /** A frame by position, with both ends included: `rowsBetween(-2, 0)` is this row and the two before it. */
  rowsBetween(start: number, end: number): WindowSpec {
    return this.withFrame("ROWS", start, end);
  }

  /** A frame by the value of the one sort key: `rangeBetween(-7, 0)` reaches back to 7 less, or 7 days earlier. */
  rangeBetween(start: number, end: number): WindowSpec {
    return this.withFrame("RANGE", start, end);
  }

  private withFrame(unit: ParsedFrame["unit"], start: number, end: number): WindowSpec {
    return new WindowSpec({ ...this.window, frame: { unit, start: boundOf(start), end: boundOf(end) } });
  }
}

function boundOf(offset: number): ParsedBound {
  if (typeof offset !== "number" || Number.isNaN(offset)) {
    throw invalidArgument(`A frame's bound is a number, or one such as Window.currentRow, not ${String(offset)}.`);
  }
  if (Math.abs(offset) >= Number.MAX_SAFE_INTEGER) return offset < 0 ? "UNBOUNDED PRECEDING" : "UNBOUNDED FOLLOWING";
  return offset === 0 ? "CURRENT ROW" : { offset: literalOf(offset), precedes: false };
}

const ALL_ROWS: WindowSpec = new WindowSpec({ partitionKeys: [], order: [] });

/** Starts a `WindowSpec`, as in `rank().over(Window.partitionBy("origin").orderBy(desc("delay")))`. */
export const Window = {
  /** The bound at the partition's first row. */
  unboundedPreceding: Number.NEGATIVE_INFINITY,
  /** The bound at the partition's last row. */
  unboundedFollowing: Number.POSITIVE_INFINITY,
  /** The bound at the row itself, or in a range at the rows that tie with it. */
  currentRow: 0,
  /** See `WindowSpec.partitionBy`. */
  partitionBy: (...columns: ColumnOrName[]): WindowSpec => ALL_ROWS.partitionBy(...columns),
  /** See `WindowSpec.orderBy`. */
  orderBy: (...keys: ColumnOrName[]): WindowSpec => ALL_ROWS.orderBy(...keys),
  /** See `WindowSpec.rowsBetween`. */
  rowsBetween: (start: number, end: number): WindowSpec => ALL_ROWS.rowsBetween(start, end),
  /** See `WindowSpec.rangeBetween`. */
  rangeBetween: (start: number, end: number): WindowSpec => ALL_ROWS.rangeBetween(start, end),
} as const;
