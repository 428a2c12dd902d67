import { invalidArgument } from "../core/errors.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import { cubeSets, type GroupingSets, rollupSets } from "../plan/parsed-reshaping.js";
import { type ColumnOrName, columnOf } from "./column.js";
import type { DataFrame } from "./dataset.js";
import { RelationalGroupedDataset } from "./relational-grouped-dataset.js";
import { StatisticalDataset } from "./statistical-dataset.js";

type Columns = readonly ColumnOrName[];
type Unpivoting =
  | [ids: Columns, values: Columns, variableColumnName: string, valueColumnName: string]
  | [ids: Columns, variableColumnName: string, valueColumnName: string];

/** The methods of a Dataset that group its rows in several ways at once, or turn its columns into rows. */
export abstract class ReshapingDataset<T> extends StatisticalDataset<T> {
  /** Groups by all these columns, by all but the last, and so on down to none. A column that is left out is NULL. */
  rollup(...columns: ColumnOrName[]): RelationalGroupedDataset {
    const keys = columns.map(columnOf);
    return this.groupedBySets(keys, rollupSets(keys.map((key) => [key])));
  }

  /** Groups by every choice of these columns. A column that is left out is NULL. */
  cube(...columns: ColumnOrName[]): RelationalGroupedDataset {
    const keys = columns.map(columnOf);
    return this.groupedBySets(keys, cubeSets(keys.map((key) => [key])));
  }

  /** Groups by each of `sets`. The result starts with `columns`, which are NULL where a set leaves them out. */
  groupingSets(sets: readonly Columns[], ...columns: ColumnOrName[]): RelationalGroupedDataset {
    if (!Array.isArray(sets) || !sets.every(Array.isArray)) {
      throw invalidArgument('groupingSets() takes an array of arrays of columns, such as [["a", "b"], ["a"], []].');
    }
    return this.groupedBySets(
      columns.map(columnOf),
      sets.map((set) => set.map(columnOf)),
    );
  }

  /**
   * Turns each row into one for each of `values`, with the `ids`, the value's column name and the value. With no
   * `values`, they are all the other columns.
   */
  unpivot(...args: Unpivoting): DataFrame {
    const [ids, values, labelName, valueName] = args.length === 3 ? [args[0], undefined, args[1], args[2]] : args;
    if (
      !Array.isArray(ids) ||
      !Array.isArray(values ?? []) ||
      typeof labelName !== "string" ||
      typeof valueName !== "string"
    ) {
      throw invalidArgument(
        'unpivot() takes arrays of columns and two names, as in unpivot(["id"], ["a", "b"], "name", "value").',
      );
    }
    return this.derive({
      kind: "Unpivot",
      child: this.plan,
      ids: ids.map(columnOf),
      groups: values?.map((value) => ({ values: [columnOf(value)] })),
      labelName,
      valueNames: [valueName],
      keepsNulls: true,
    });
  }

  /** The same as `unpivot`. */
  melt(...args: Unpivoting): DataFrame {
    return this.unpivot(...args);
  }

  private groupedBySets(
    keys: readonly ParsedExpression[],
    sets: GroupingSets<ParsedExpression>,
  ): RelationalGroupedDataset {
    return new RelationalGroupedDataset(this.plan, keys, (plan) => this.derive(plan), { sets });
  }
}
