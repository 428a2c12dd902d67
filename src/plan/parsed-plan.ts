import type { Batch } from "../columnar/vector.js";
import type { CallSite } from "../core/call-site.js";
import type { DataType, Field } from "../core/data-types.js";
import type { Shape } from "../core/shape.js";
import type { FramePlan, ParsedHint } from "./frame-plan.js";
import type { JoinType } from "./logical-plan.js";
import type { ParsedExpression, ParsedLiteral, ParsedSortKey, Span } from "./parsed-expression.js";
import type { PipePlan } from "./parsed-pipe.js";
import type { GroupingSets, ParsedLateralView, ParsedPivot, ParsedUnpivot } from "./parsed-reshaping.js";
import type { ParsedWithWindows } from "./parsed-window.js";
import type { Buckets, Options } from "./scan.js";
import type { Analysis } from "./statistics.js";
import type { TypedPlan, Udf } from "./typed-plan.js";

/** A query as it was written. A Dataset holds one, and each action analyzes it anew. */
export type ParsedPlan =
  | ParsedRead
  | ParsedRows
  | ParsedRange
  | ParsedValues
  | ParsedTableFunction
  | ParsedTable
  | ParsedWith
  | ParsedWithWindows
  | ParsedStatement
  | ParsedNamed
  | ParsedFailure
  | ParsedSelect
  | ParsedWithColumns
  | ParsedDrop
  | ParsedRename
  | ParsedToDataFrame
  | FramePlan
  | ParsedHint
  | ParsedFilter
  | ParsedAggregate
  | ParsedHaving
  | ParsedLateralView
  | ParsedPivot
  | ParsedUnpivot
  | ParsedJoin
  | ParsedSort
  | ParsedLimit
  | ParsedDistinct
  | ParsedSetOperation
  | ParsedTableAlias
  | PipePlan
  | TypedPlan;

export interface ParsedNode {
  /** The user's line that made this node, or the SQL that did. */
  readonly site?: CallSite;
  readonly span?: Span;
}

export interface ParsedUnary extends ParsedNode {
  readonly child: ParsedPlan;
}

export interface ParsedRead extends ParsedNode {
  readonly kind: "Read";
  readonly format: string;
  readonly paths: readonly string[];
  readonly options: Options;
  readonly schema?: readonly Field[];
  readonly schemaOrigin: "inferred" | "given" | "rowType";
  /** Present if the files are a table's. `verify` throws if they no longer are. */
  readonly table?: {
    readonly partitionColumns: readonly string[];
    readonly buckets?: Buckets;
    readonly statistics?: Analysis;
    verify(): void;
  };
}

/** Rows that the program supplied, already encoded. */
export interface ParsedRows extends ParsedNode {
  readonly kind: "Rows";
  readonly schema: readonly Field[];
  readonly batches: readonly Batch[];
  readonly shape: Shape;
}

/** One BIGINT column, `id`. Its rows have the given shape. */
export interface ParsedRange extends ParsedNode {
  readonly kind: "Range";
  readonly start: number;
  readonly step: number;
  readonly count: number;
  readonly shape: Shape;
}

/** An inline table. One row with no columns is what a SELECT with no FROM reads. */
export interface ParsedValues extends ParsedNode {
  readonly kind: "Values";
  readonly rows: readonly (readonly ParsedExpression[])[];
  readonly names?: readonly string[];
}

export interface ParsedTableFunction extends ParsedNode {
  readonly kind: "TableFunction";
  readonly name: string;
  readonly args: readonly ParsedExpression[];
  readonly names?: readonly string[];
}

/** Each definition can use those before it, and `child` can use them all. */
export interface ParsedWith extends ParsedUnary {
  readonly kind: "With";
  readonly definitions: readonly ParsedTableAlias[];
}

export interface ParsedTable extends ParsedNode {
  readonly kind: "Table";
  readonly name: readonly string[];
}

/** A query with what its names meant when `sql()` or `table()` was called. */
export interface ParsedStatement extends ParsedUnary {
  readonly kind: "Statement";
  /** What each table name in `child` means, by its `tableKey`. */
  readonly views: ReadonlyMap<string, ParsedPlan>;
  readonly parameters: ReadonlyMap<string | number, ParsedExpression>;
  /** The value of a session variable, by its name in lower case. */
  readonly variableOf?: (name: string) => ParsedLiteral | undefined;
  /** The registered function of a lower-case name. */
  readonly udfOf?: (name: string) => Udf | undefined;
}

export function tableKey(name: readonly string[]): string {
  return JSON.stringify(name);
}

/** The variable that `v`, `session.v` or `system.session.v` would name. */
export function variableName(name: readonly string[]): string | undefined {
  const parts = name.map((part) => part.toLowerCase());
  return ["", "session", "system.session"].includes(parts.slice(0, -1).join(".")) ? parts.at(-1) : undefined;
}

/** A table or view of the catalog. A view has the `columns` that it was made with, whatever its query gives now. */
export interface ParsedNamed extends ParsedUnary {
  readonly kind: "Named";
  /** Its full name, if it is stored. */
  readonly qualifier?: readonly string[];
  readonly columns?: readonly ViewColumn[];
  /** For a table, the length of each column that is a CHAR. */
  readonly charLengths?: readonly (number | undefined)[];
  /** Each column's comment, in place of any that the child's has. */
  readonly comments?: readonly (string | undefined)[];
}

export interface ViewColumn {
  /** The name of the query's column. Those that share a name are taken in order. */
  readonly source: string;
  readonly name: string;
  /** What it is cast to. */
  readonly type?: DataType;
  readonly onlyWidens: boolean;
}

/** What a name that could not be bound stands for. Analyzing it throws. */
export interface ParsedFailure extends ParsedNode {
  readonly kind: "Failure";
  readonly error: () => unknown;
}

/** If an item has an aggregate in it, this is an aggregate over all rows. */
export interface ParsedSelect extends ParsedUnary {
  readonly kind: "Select";
  readonly items: readonly ParsedExpression[];
}

/** Replaces the columns that have these names, and appends the rest. */
export interface ParsedWithColumns extends ParsedUnary {
  readonly kind: "WithColumns";
  readonly columns: readonly (readonly [name: string, value: ParsedExpression])[];
}

/** A string drops every column of that name. What matches no column is ignored. */
export interface ParsedDrop extends ParsedUnary {
  readonly kind: "Drop";
  readonly columns: readonly (string | ParsedExpression)[];
}

/** What matches no column is ignored. */
export interface ParsedRename extends ParsedUnary {
  readonly kind: "Rename";
  readonly names: readonly (readonly [from: string, to: string])[];
}

/** The same columns as `Row`s, with new names if there are any. */
export interface ParsedToDataFrame extends ParsedUnary {
  readonly kind: "ToDataFrame";
  readonly names?: readonly string[];
}

export interface ParsedFilter extends ParsedUnary {
  readonly kind: "Filter";
  readonly condition: ParsedExpression;
}

/** `items` is the whole select list, keys included. */
export interface ParsedAggregate extends ParsedUnary {
  readonly kind: "Aggregate";
  readonly keys: readonly ParsedExpression[];
  readonly items: readonly ParsedExpression[];
  /** For ROLLUP, CUBE and GROUPING SETS. `keys` then gives the order of the bits of `grouping_id`. */
  readonly sets?: GroupingSets<ParsedExpression>;
  /** Whether a key may be the name of an item, or ALL, as in SQL text. */
  readonly keysSeeItems?: boolean;
}

/** A filter on groups. Unlike a `Filter`, it prefers a grouping column to an item of the same name. */
export interface ParsedHaving extends ParsedUnary {
  readonly kind: "Having";
  readonly condition: ParsedExpression;
}

export interface ParsedJoin extends ParsedNode {
  readonly kind: "Join";
  readonly left: ParsedPlan;
  readonly right: ParsedPlan;
  readonly joinType: JoinType;
  readonly condition?: ParsedExpression;
  readonly using?: readonly string[] | "natural";
  /** Whether `right` is computed for each row of `left`, whose columns it can use. */
  readonly lateral?: boolean;
}

export interface ParsedSort extends ParsedUnary {
  readonly kind: "Sort";
  readonly keys: readonly ParsedSortKey[];
}

export interface ParsedLimit extends ParsedUnary {
  readonly kind: "Limit";
  readonly rows?: ParsedExpression;
  readonly offset?: ParsedExpression;
}

/** Keeps the first row of each distinct value of `columns`, or of all columns. */
export interface ParsedDistinct extends ParsedUnary {
  readonly kind: "Distinct";
  readonly columns?: readonly string[];
}

/** The result has the left side's column names and row shape. */
export interface ParsedSetOperation extends ParsedNode {
  readonly kind: "SetOperation";
  readonly operation: "union" | "intersect" | "except";
  readonly all: boolean;
  /** For a union whose columns match by name: whether a side may lack some. */
  readonly byName?: { readonly allowsMissing: boolean };
  readonly left: ParsedPlan;
  readonly right: ParsedPlan;
}

export interface ParsedTableAlias extends ParsedUnary {
  readonly kind: "TableAlias";
  readonly name: string;
  readonly columns?: readonly string[];
}
