import { temporaryViewName } from "../catalog/session-catalog.js";
import { CallSite } from "../core/call-site.js";
import { STRING } from "../core/data-types.js";
import { FiresteelError, invalidArgument, refusePromise } from "../core/errors.js";
import { shapeOfType } from "../encoders/shape-types.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { parseColumnName, parseExpression, parseTableName } from "../sql/parse.js";
import { Column, type ColumnOrName, checkName, columnOf, operandOf, sortKeyOf } from "./column.js";
import type { DataFrame, Dataset } from "./dataset.js";
import { checkRowCount, DatasetActions } from "./dataset-actions.js";
import { type JoinName, joinTypeOf } from "./join-types.js";
import { literalOf } from "./literals.js";
import { RelationalGroupedDataset } from "./relational-grouped-dataset.js";
import { fieldsOf, type SchemaOrDdl } from "./type-arguments.js";

/** The methods of a Dataset that take columns and SQL text, or nothing that depends on the row type. */
export abstract class RelationalDataset<T> extends DatasetActions<T> {
  /** @internal */
  protected abstract withPlan<U>(plan: ParsedPlan): Dataset<U>;

  /** A column of this Dataset. Unlike `col(name)`, it tells the two sides of a join apart. */
  col(name: string): Column {
    const parsed = parseColumnName(checkName(name));
    return new Column(parsed.kind === "Name" || parsed.kind === "Star" ? { ...parsed, origin: this.plan } : parsed);
  }

  /** The columns whose whole names match a Java regular expression, which may be in backticks. */
  colRegex(pattern: string): Column {
    return new Column({ kind: "Star", qualifier: [], origin: this.plan, pattern: pattern.replace(/^`(.+)`$/s, "$1") });
  }

  /** The columns of a schema, found by name and cast to its types. One that is absent here is NULL. */
  to(schema: SchemaOrDdl): DataFrame {
    return this.derive({ kind: "To", child: this.plan, schema: fieldsOf(schema) });
  }

  /** Each row as a JSON object, without its NULLs. */
  toJSON(): Dataset<string> {
    const { plan } = this.selectExpr("to_json(struct(*)) AS value");
    return this.derive({ kind: "As", child: plan, shape: shapeOfType(STRING, false) });
  }

  /** `step(this, ...args)`, so that steps of your own can be chained. */
  transform<Result, Args extends unknown[]>(step: (dataset: this, ...args: Args) => Result, ...args: Args): Result {
    return step(this, ...args);
  }

  /** The same columns as `Row`s, with new names if any are given. */
  toDF(...names: string[]): DataFrame {
    return this.derive({
      kind: "ToDataFrame",
      child: this.plan,
      names: names.length > 0 ? names.map(checkName) : undefined,
    });
  }

  /** Names this Dataset, so that its columns can be written `name.column`. */
  alias(name: string): Dataset<T> {
    return this.derive({ kind: "TableAlias", child: this.plan, name });
  }

  /** These SQL expressions. */
  selectExpr(...expressions: string[]): DataFrame {
    return this.derive({ kind: "Select", child: this.plan, items: expressions.map((text) => parseExpression(text)) });
  }

  /** Replaces the columns of these names, and adds the rest. */
  withColumns(columns: Readonly<Record<string, Column>>): DataFrame {
    const entries = Object.entries(columns).map(([name, column]) => [name, operandOf(column)] as const);
    return this.derive({ kind: "WithColumns", child: this.plan, columns: entries });
  }

  /** Renames columns, one after another. A name that matches none is ignored. */
  withColumnsRenamed(names: Readonly<Record<string, string>>): DataFrame {
    return this.derive({ kind: "Rename", child: this.plan, names: Object.entries(names) });
  }

  /** The rows for which a column, or a condition in SQL, is true. */
  where(condition: Column | string): Dataset<T> {
    const parsed = typeof condition === "string" ? parseExpression(condition) : columnOf(condition);
    return this.derive({ kind: "Filter", child: this.plan, condition: parsed });
  }

  /** Groups the rows by these columns. */
  groupBy(...columns: ColumnOrName[]): RelationalGroupedDataset {
    return new RelationalGroupedDataset(this.plan, columns.map(columnOf), (plan) => this.derive(plan));
  }

  /** Joins on a condition, or on the equality of the columns of these names, which the result then has once. */
  join<U>(other: Dataset<U>, on?: Column | string | readonly string[], joinType: JoinName = "inner"): DataFrame {
    const how = on instanceof Column ? { condition: operandOf(on) } : { using: typeof on === "string" ? [on] : on };
    return this.derive({
      kind: "Join",
      left: this.plan,
      right: this.planOf(other),
      joinType: joinTypeOf(joinType),
      ...how,
    });
  }

  /** Every pair of a row of this and a row of `other`. */
  crossJoin<U>(other: Dataset<U>): DataFrame {
    return this.join(other);
  }

  /** Joins each row to what `other` gives for it. `other` can use this Dataset's columns. */
  lateralJoin<U>(other: Dataset<U>, on?: Column, joinType: JoinName = "inner"): DataFrame {
    const type = joinTypeOf(joinType);
    if (type !== "inner" && type !== "left") {
      throw new FiresteelError("UNSUPPORTED_JOIN_TYPE", `A lateral join is inner, cross or left, not ${joinType}.`);
    }
    const sides = { left: this.plan, right: this.planOf(other) };
    return this.derive({ kind: "Join", ...sides, joinType: type, condition: on && operandOf(on), lateral: true });
  }

  /** This Dataset's one value, as a subquery in another. It is NULL if there is no row, and an error if there are two. */
  scalar(): Column {
    return new Column({ kind: "Subquery", form: "scalar", query: this.plan });
  }

  /** Whether this Dataset has a row, as a subquery in another. */
  exists(): Column {
    return new Column({ kind: "Subquery", form: "exists", query: this.plan });
  }

  /** Sorts by these columns. Ties keep their order. */
  sort(...columns: ColumnOrName[]): Dataset<T> {
    return this.derive({ kind: "Sort", child: this.plan, keys: columns.map(sortKeyOf) });
  }

  /** The first `count` rows. */
  limit(count: number): Dataset<T> {
    return this.derive({ kind: "Limit", child: this.plan, rows: literalOf(checkRowCount("limit", count)) });
  }

  /** All but the first `count` rows. */
  offset(count: number): Dataset<T> {
    return this.derive({ kind: "Limit", child: this.plan, offset: literalOf(checkRowCount("offset", count)) });
  }

  /** One of each row. Rows are compared by value, and come in no set order. */
  distinct(): Dataset<T> {
    return this.derive({ kind: "Distinct", child: this.plan });
  }

  /** These rows and then those of `other`, repeats included. Columns match by position. */
  union(other: Dataset<T>): Dataset<T> {
    return this.setOperation("union", true, other);
  }

  /** The same as `union`. */
  unionAll(other: Dataset<T>): Dataset<T> {
    return this.union(other);
  }

  /** Like `union`, but columns and struct fields match by name. If allowed, one that a side lacks is NULL there. */
  unionByName(other: Dataset<T>, allowMissingColumns?: false): Dataset<T>;
  unionByName<U>(other: Dataset<U>, allowMissingColumns: boolean): DataFrame;
  unionByName<U>(other: Dataset<U>, allowMissingColumns = false): Dataset<T> | DataFrame {
    const sides = { left: this.plan, right: this.planOf(other), byName: { allowsMissing: allowMissingColumns } };
    return this.derive<T>({ kind: "SetOperation", operation: "union", all: true, ...sides });
  }

  /** The rows that `other` also has, each as often as the side with fewer has it. */
  intersectAll(other: Dataset<T>): Dataset<T> {
    return this.setOperation("intersect", true, other);
  }

  /** These rows, less one copy for each that `other` has. */
  exceptAll(other: Dataset<T>): Dataset<T> {
    return this.setOperation("except", true, other);
  }

  /** The distinct rows that `other` also has. */
  intersect(other: Dataset<T>): Dataset<T> {
    return this.setOperation("intersect", false, other);
  }

  /** The distinct rows that `other` does not have. */
  except(other: Dataset<T>): Dataset<T> {
    return this.setOperation("except", false, other);
  }

  /** Keeps the rows in memory from the first action on, for this Dataset and all that are made from it. */
  cache(): this {
    if (!this.state.caches.has(this.plan)) this.state.caches.set(this.plan, {});
    return this;
  }

  /** Frees what `cache()` kept. */
  unpersist(): this {
    this.state.remote?.unpersist(this.plan);
    this.state.caches.delete(this.plan);
    return this;
  }

  /** Makes this Dataset a view that SQL can read. It is an error if the name is taken. */
  createTempView(name: string): void {
    this.createView(name, "session", false);
  }

  /** Makes this Dataset a view that SQL can read. Queries that already use the name keep their old view. */
  createOrReplaceTempView(name: string): void {
    this.createView(name, "session", true);
  }

  /** Makes this Dataset the view `global_temp.name`, which the sessions made by `newSession()` share. */
  createGlobalTempView(name: string): void {
    this.createView(name, "global", false);
  }

  /** Like `createGlobalTempView`, where a view of that name is replaced. */
  createOrReplaceGlobalTempView(name: string): void {
    this.createView(name, "global", true);
  }

  /**
   * A Dataset for a step that the user's code is making now.
   * @internal
   */
  protected derive<U>(plan: ParsedPlan): Dataset<U> {
    return this.withPlan({ ...plan, site: new CallSite() });
  }

  /** @internal */
  protected planOf<U>(other: Dataset<U>): ParsedPlan {
    refusePromise(other, "The other Dataset");
    if (!(other instanceof DatasetActions))
      throw invalidArgument("Expected a Dataset. For an array, use createDataset().");
    return other.plan;
  }

  private setOperation(operation: "union" | "intersect" | "except", all: boolean, other: Dataset<T>): Dataset<T> {
    return this.derive({ kind: "SetOperation", operation, all, left: this.plan, right: this.planOf(other) });
  }

  private createView(text: string, scope: "session" | "global", replaces: boolean): void {
    const name = [temporaryViewName(parseTableName(text))];
    const view = { kind: "dataset", plan: this.plan } as const;
    const { state } = this;
    const header = { name, scope, replaces };
    void state.inOrder(
      state.remote?.viewStep(header, this.plan) ?? (() => state.catalog.createTemporary(header, view)),
    );
  }
}
