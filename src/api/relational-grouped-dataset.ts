import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { Column, call, columnOf } from "./column.js";
import type { DataFrame } from "./dataset.js";

/** Rows that `groupBy` has grouped. Each method gives the keys and then the aggregates. */
export class RelationalGroupedDataset {
  /** @internal */
  constructor(
    private readonly child: ParsedPlan,
    private readonly keys: readonly ParsedExpression[],
    private readonly derive: (plan: ParsedPlan) => DataFrame,
  ) {}

  /** These aggregates of each group. */
  agg(...aggregates: Column[]): DataFrame {
    const { child, keys } = this;
    return this.derive({ kind: "Aggregate", child, keys, items: [...keys, ...aggregates.map(columnOf)] });
  }

  /** The number of rows in each group, in a column named `count`. */
  count(): DataFrame {
    return this.agg(call("count").as("count"));
  }

  /** The sum of each of these columns. */
  sum(first: string, ...rest: string[]): DataFrame {
    return this.each("sum", [first, ...rest]);
  }

  /** The mean of each of these columns. */
  avg(first: string, ...rest: string[]): DataFrame {
    return this.each("avg", [first, ...rest]);
  }

  /** The least value of each of these columns. */
  min(first: string, ...rest: string[]): DataFrame {
    return this.each("min", [first, ...rest]);
  }

  /** The greatest value of each of these columns. */
  max(first: string, ...rest: string[]): DataFrame {
    return this.each("max", [first, ...rest]);
  }

  private each(aggregate: string, names: readonly string[]): DataFrame {
    return this.agg(...names.map((name) => call(aggregate, new Column(columnOf(name)))));
  }
}
