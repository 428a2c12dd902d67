import { FiresteelError } from "../core/errors.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { GroupingSets, ParsedPivot } from "../plan/parsed-reshaping.js";
import { Column, type ColumnOrName, call, columnOf, type Operand, operandOf } from "./column.js";
import type { DataFrame } from "./dataset.js";

const SPELLINGS = new Map(Object.entries({ average: "avg", std: "stddev", size: "count" }));

/** Rows that `groupBy` has grouped. Each method gives the keys and then the aggregates. */
export class RelationalGroupedDataset {
  /** @internal */
  constructor(
    private readonly child: ParsedPlan,
    private readonly keys: readonly ParsedExpression[],
    private readonly derive: (plan: ParsedPlan) => DataFrame,
    private readonly form: {
      sets?: GroupingSets<ParsedExpression>;
      pivot?: Pick<ParsedPivot, "column" | "values">;
    } = {},
  ) {}

  /**
   * Gives each aggregate a column for each of `values`, over the rows in which `column` has that value. With no
   * values, every action first runs a query to find the distinct ones.
   */
  pivot(column: ColumnOrName, values?: readonly Operand[]): RelationalGroupedDataset {
    if (this.form.pivot !== undefined) {
      throw new FiresteelError(
        "REPEATED_CLAUSE",
        "pivot() can be called once. To pivot on several columns, give a struct.",
      );
    }
    if (this.form.sets !== undefined) {
      throw new FiresteelError("UNSUPPORTED_FEATURE.PIVOT_AFTER_GROUP_BY", "pivot() can only follow groupBy().");
    }
    const pivot = { column: columnOf(column), values: values?.map(operandOf) };
    return new RelationalGroupedDataset(this.child, this.keys, this.derive, { pivot });
  }

  /** These aggregates of each group. `{ delay: "max" }` is short for `max("delay")`. */
  agg(...given: (Column | Readonly<Record<string, string>>)[]): DataFrame {
    const aggregates = given.flatMap(aggregatesOf).map(columnOf);
    const { child, keys } = this;
    const { sets, pivot } = this.form;
    if (pivot !== undefined) return this.derive({ kind: "Pivot", child, keys, aggregates, ...pivot });
    return this.derive({ kind: "Aggregate", child, keys, sets, items: [...keys, ...aggregates] });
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
