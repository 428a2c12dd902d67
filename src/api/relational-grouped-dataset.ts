import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { Column, call, columnOf } from "./column.js";
import type { DataFrame } from "./dataset.js";

const SPELLINGS = new Map(Object.entries({ average: "avg", std: "stddev", size: "count" }));

/** Rows that `groupBy` has grouped. Each method gives the keys and then the aggregates. */
export class RelationalGroupedDataset {
  /** @internal */
  constructor(
    private readonly child: ParsedPlan,
    private readonly keys: readonly ParsedExpression[],
    private readonly derive: (plan: ParsedPlan) => DataFrame,
  ) {}

  /** These aggregates of each group. `{ delay: "max" }` is short for `max("delay")`. */
  agg(...given: (Column | Readonly<Record<string, string>>)[]): DataFrame {
    const aggregates = given.flatMap(aggregatesOf);
    const { child, keys } = this;
    return this.derive({ kind: "Aggregate", child, keys, items: [...keys, ...aggregates.map(columnOf)] });
  }

  /** The number of rows in each group, in a column named `count`. */
  count(): DataFrame {
    return this.agg(call("count", 1).as("count"));
  }

  /** The sum of each of these columns, or of each numeric one. */
  sum(...columns: string[]): DataFrame {
    return this.each("sum", columns);
  }

  /** The mean of each of these columns, or of each numeric one. */
  avg(...columns: string[]): DataFrame {
    return this.each("avg", columns);
  }

  /** The same as `avg`. */
  mean(...columns: string[]): DataFrame {
    return this.avg(...columns);
  }

  /** The least value of each of these columns, or of each numeric one. */
  min(...columns: string[]): DataFrame {
    return this.each("min", columns);
  }

  /** The greatest value of each of these columns, or of each numeric one. */
  max(...columns: string[]): DataFrame {
    return this.each("max", columns);
  }

  private each(aggregate: string, names: readonly string[]): DataFrame {
    if (names.length === 0) return this.agg(new Column({ kind: "Star", qualifier: [], ofEachNumber: aggregate }));
    return this.agg(...names.map((name) => call(aggregate, new Column(columnOf(name)))));
  }
}

function aggregatesOf(given: Column | Readonly<Record<string, string>>): Column[] {
  if (given?.constructor !== Object) return [given as Column];
  return Object.entries(given).map(([name, aggregate]) =>
    call(SPELLINGS.get(aggregate.toLowerCase()) ?? aggregate, new Column(columnOf(name))),
  );
}
