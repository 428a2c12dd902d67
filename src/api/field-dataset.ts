import { userFunction } from "../lambda/user-function.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { FieldEdit } from "../plan/typed-plan.js";
import { type Column, type ColumnOrName, checkName, columnOf } from "./column.js";
import type { DataFrame, Dataset, Verdict } from "./dataset.js";
import type { ColumnName, FieldName, FieldsBut, Flat, StoredName, WithField } from "./field-types.js";
import { type JoinedFields, type JoinName, joinTypeOf } from "./join-types.js";
import { RelationalDataset } from "./relational-dataset.js";

const areNames = (columns: readonly ColumnOrName[]): columns is string[] =>
  columns.length > 0 && columns.every((column) => typeof column === "string");

/** The methods that change a Dataset's fields. By names and lambdas they keep it typed; by columns they give a DataFrame. */
export abstract class FieldDataset<T> extends RelationalDataset<T> {
  /** Plain objects with only these fields, or a DataFrame of these columns. */
  select<K extends FieldName<T>>(...names: [K, ...K[]]): Dataset<Flat<Pick<T, K & keyof T>>>;
  select(...columns: (Column | ColumnName<T>)[]): DataFrame;
  select(...columns: ColumnOrName[]): unknown {
    const untyped: ParsedPlan = { kind: "Select", child: this.plan, items: columns.map(columnOf) };
    return areNames(columns) ? this.edited({ does: "select", names: columns }, untyped) : this.derive(untyped);
  }

  /** All fields or columns but these. In a DataFrame, a name that matches none is ignored. */
  drop<K extends StoredName<T>>(...names: [K, ...K[]]): Dataset<Flat<FieldsBut<T, K>>>;
  drop(...columns: (Column | ColumnName<T>)[]): DataFrame;
  drop(...columns: ColumnOrName[]): unknown {
    const dropped = columns.map((column) => (typeof column === "string" ? column : columnOf(column)));
    const untyped: ParsedPlan = { kind: "Drop", child: this.plan, columns: dropped };
    return areNames(columns) ? this.edited({ does: "drop", names: columns }, untyped) : this.derive(untyped);
  }

  /** Replaces the field or column of this name, or adds one. */
  withColumn<Name extends string, V>(name: Name, value: (row: T) => V): Dataset<WithField<T, Name, V>>;
  withColumn(name: string, column: Column): DataFrame;
  withColumn(name: string, value: Column | ((row: T) => unknown)): unknown {
    if (typeof value !== "function") return this.withColumns({ [checkName(name)]: value });
    return this.edited({ does: "add", name, user: userFunction(value, "withColumn") });
  }

  /** Renames a field or a column. In a DataFrame, a name that matches none is ignored. */
  withColumnRenamed<From extends StoredName<T>, To extends string>(
    from: From,
    to: To,
  ): Dataset<WithField<T, To, T[From & keyof T], From>>;
  withColumnRenamed(from: [FieldName<T>] extends [never] ? string : StoredName<T>, to: string): DataFrame;
  withColumnRenamed(from: string, to: string): unknown {
    return this.edited(
      { does: "rename", from, to },
      { kind: "Rename", child: this.plan, names: [[checkName(from), checkName(to)]] },
    );
  }

  /**
   * Joins on a lambda, and gives plain objects with the fields of both sides, which must have different names.
   * With a condition or the names of shared columns, it gives a DataFrame.
   *
   * ```ts
   * orders.join(customers, (o, c) => o.customerId === c.id).join(regions, (r, region) => r.zip === region.code);
   * ```
   */
  override join<U, Name extends JoinName = "inner", V = boolean>(
    other: Dataset<U>,
    predicate: (left: T, right: U) => Verdict<V>,
    joinType?: Name,
  ): Dataset<JoinedFields<T, U, Name>>;
  override join<U>(other: Dataset<U>, on?: Column | string | readonly string[], joinType?: JoinName): DataFrame;
  override join<U>(
    other: Dataset<U>,
    on?: Column | string | readonly string[] | ((left: T, right: U) => unknown),
    joinType: JoinName = "inner",
  ): unknown {
    if (typeof on !== "function") return super.join(other, on, joinType);
    const sides = { left: this.plan, right: this.planOf(other), joinType: joinTypeOf(joinType) };
    return this.derive({ kind: "TypedJoin", ...sides, predicate: userFunction(on, "join"), merges: true });
  }

  /** The first row for each value of these fields or columns, or of all. The rows come in no set order. */
  dropDuplicates(names: readonly ColumnName<T>[]): Dataset<T>;
  dropDuplicates(...names: ColumnName<T>[]): Dataset<T>;
  dropDuplicates(...names: ColumnName<T>[] | [readonly ColumnName<T>[]]): Dataset<T> {
    if (names.length === 0) return this.distinct();
    return this.derive({
      kind: "Distinct",
      child: this.plan,
      columns: (names as string[] | [string[]]).flat().map(checkName),
    });
  }

  private edited(edit: FieldEdit, untyped?: ParsedPlan): Dataset<unknown> {
    return this.derive({ kind: "TypedColumns", child: this.plan, edit, untyped });
  }
}
