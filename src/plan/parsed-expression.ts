import type { DataType } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import type { ParsedPlan } from "./parsed-plan.js";
import type { ParsedMultiAlias } from "./parsed-reshaping.js";
import type { ParsedOver } from "./parsed-window.js";
import type { Udf } from "./typed-plan.js";

/** An expression as SQL text or a `Column` states it, before names and types are known. */
export type ParsedExpression =
  | ParsedName
  | ParsedStar
  | ParsedLiteral
  | ParsedDatetimeLiteral
  | ParsedOrdinal
  | ParsedParameter
  | ParsedCall
  | ParsedOver
  | ParsedMultiAlias
  | ParsedLambda
  | ParsedNamedArgument
  | ParsedShorthand
  | ParsedTuple
  | ParsedSubquery
  | ParsedCase
  | ParsedCast
  | ParsedExtract
  | ParsedUpdateField
  | ParsedAlias;

/** A stretch of SQL text, for messages. */
export interface Span {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

interface Node {
  readonly span?: Span;
}

/** A column, perhaps with a table before it and struct fields after it. */
export interface ParsedName extends Node {
  readonly kind: "Name";
  readonly parts: readonly string[];
  /** For `df.col("x")`: the plan of `df`, which tells the sides of a join apart. */
  readonly origin?: ParsedPlan;
}

/** `*`. */
export const ALL_COLUMNS: ParsedStar = { kind: "Star", qualifier: [] };

export interface ParsedStar extends Node {
  readonly kind: "Star";
  readonly qualifier: readonly string[];
  readonly except?: readonly ParsedName[];
  /** From `colRegex`: only the columns whose whole name matches this Java regular expression. */
  readonly pattern?: string;
  /** From `groupBy().sum()` and its kin: this aggregate function of each numeric column. */
  readonly ofEachNumber?: string;
  readonly origin?: ParsedPlan;
}

export interface ParsedLiteral extends Node {
  readonly kind: "Literal";
  readonly type: DataType;
  readonly value: Datum;
}

/** `DATE '...'` and its kin, whose value can depend on the session's time zone. */
export interface ParsedDatetimeLiteral extends Node {
  readonly kind: "DatetimeLiteral";
  readonly keyword: "DATE" | "TIMESTAMP" | "TIMESTAMP_LTZ" | "TIMESTAMP_NTZ";
  readonly text: string;
}

/** A whole key of GROUP BY or ORDER BY that stands for an item of the select list, counted from 1. */
export interface ParsedOrdinal extends Node {
  readonly kind: "Ordinal";
  readonly position: number;
}

/** `:name`, or the `?` at a position counted from 0. */
export interface ParsedParameter extends Node {
  readonly kind: "Parameter";
  readonly key: string | number;
}

/** A function or an operator, by its name in the library: `+`, `=`, `and`, `not`, `in`, `isnull`, `like`. */
export interface ParsedCall extends Node {
  readonly kind: "Call";
  readonly name: string;
  readonly args: readonly ParsedExpression[];
  readonly distinct?: boolean;
  readonly filter?: ParsedExpression;
  /** `WITHIN GROUP (ORDER BY ...)` */
  readonly order?: readonly ParsedSortKey[];
  /** The user's function, if the call is not by name. */
  readonly udf?: Udf;
}

/** `(a, b) -> body`, as an argument of a higher-order function. */
export interface ParsedLambda extends Node {
  readonly kind: "Lambda";
  readonly parameters: readonly string[];
  readonly body: ParsedExpression;
}

/** `name => child`, as an argument of a function. */
export interface ParsedNamedArgument extends Node {
  readonly kind: "NamedArgument";
  readonly name: string;
  readonly child: ParsedExpression;
}

/** Syntax that stands for another expression, but that column names show as `before`, `subject` and `after`. */
export interface ParsedShorthand extends Node {
  readonly kind: "Shorthand";
  readonly meaning: ParsedExpression;
  readonly before: string;
  readonly subject: ParsedExpression;
  readonly after: string;
}

/** `(a, b)`: a struct, or a row of VALUES. */
export interface ParsedTuple extends Node {
  readonly kind: "Tuple";
  readonly items: readonly ParsedExpression[];
}

/** `(query)`, `EXISTS (query)` or `value IN (query)`. */
export interface ParsedSubquery extends Node {
  readonly kind: "Subquery";
  readonly form: "scalar" | "exists" | "in";
  readonly query: ParsedPlan;
  readonly value?: ParsedExpression;
}

export interface ParsedCase extends Node {
  readonly kind: "Case";
  readonly branches: readonly (readonly [condition: ParsedExpression, result: ParsedExpression])[];
  readonly otherwise?: ParsedExpression;
}

export interface ParsedCast extends Node {
  readonly kind: "Cast";
  readonly child: ParsedExpression;
  readonly type: DataType;
  readonly isTry: boolean;
}

/** `child[key]` or `child.key`: a struct's field, an array's element or a map's value. */
export interface ParsedExtract extends Node {
  readonly kind: "Extract";
  readonly child: ParsedExpression;
  readonly key: ParsedExpression;
}

/** A struct with a field set, or dropped if there is no replacement. */
export interface ParsedUpdateField extends Node {
  readonly kind: "UpdateField";
  readonly child: ParsedExpression;
  readonly path: readonly string[];
  readonly replacement?: ParsedExpression;
}

export interface ParsedAlias extends Node {
  readonly kind: "Alias";
  readonly child: ParsedExpression;
  readonly name: string;
}

export interface ParsedSortKey {
  readonly expression: ParsedExpression;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}
