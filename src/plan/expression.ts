import type { Batch, Vector } from "../columnar/vector.js";
import type { DataType } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import type { LogicalPlan } from "./logical-plan.js";
import type { Span } from "./parsed-expression.js";

/**
 * A resolved, typed expression with SQL's meaning. Nodes are read-only plain data, and all of a node's
 * subexpressions are in `args`. One node may be shared by several parents, so every walk remembers what it has seen.
 *
 * Only what the optimizer reasons about has a kind of its own. Every other function is a `Call`.
 */
export type Expression =
  | Literal
  | Attribute
  | Operator<"And" | "Or">
  | Operator<"Not">
  | Operator<"IsNull">
  | Operator<"Coalesce">
  | Operator<"MakeStruct">
  | Case
  | Compare
  | In
  | Cast
  | GetField
  | Check
  | Call
  | AggregateCall
  | WindowCall
  | Generated
  | Lambda
  | Subquery
  | OuterReference
  | Invoke;

interface Node {
  readonly type: DataType;
  /** False only if the value is never NULL. */
  readonly nullable: boolean;
  readonly args: readonly Expression[];
}

/** `And`, `Or` and `Coalesce` take any number of arguments, and stop at the first that decides the result. */
export interface Operator<Kind extends string> extends Node {
  readonly kind: Kind;
}

export interface Literal extends Node {
  readonly kind: "Literal";
  readonly value: Datum;
}

/** A column. Its `id` is unique in a plan; its name is only for people. */
export interface Attribute extends Node {
  readonly kind: "Attribute";
  readonly id: number;
  readonly name: string;
  /** The comment of the table's column that it shows unchanged. */
  readonly comment?: string;
}

/** `args` is a condition and its result, any number of times, then the result if no condition holds. */
export interface Case extends Node {
  readonly kind: "Case";
}

export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=" | "<=>";

/** Both sides have one type. The order is that of `compareDatums`. */
export interface Compare extends Node {
  readonly kind: "Compare";
  readonly operator: Comparison;
}

/** Whether `args[0]` equals one of some constants, none of them NULL. It is NULL if `args[0]` is. */
export interface In extends Node {
  readonly kind: "In";
  readonly values: readonly Datum[];
}

/** A value that does not convert is an error under `ansi`, NULL under `try`, and NULL or wrapped under `legacy`. */
export type CastMode = "ansi" | "try" | "legacy";

export interface Cast extends Node {
  readonly kind: "Cast";
  readonly mode: CastMode;
}

export interface GetField extends Node {
  readonly kind: "GetField";
  readonly index: number;
}

/**
 * `args[0]` unchanged, if it fits the row type that the user declared: it is not NULL, or it is an integer that a
 * `number` holds exactly. Otherwise it raises `error`.
 */
export interface Check extends Node {
  readonly kind: "Check";
  readonly test: "notNull" | "safeInteger";
  readonly error: { readonly code: string; readonly detail: string };
}

/**
 * How an expression can fail. The optimizer never lets a `strict` one (a lambda's exception) see a row that it would
 * not have seen as written. A `sql` one (overflow, a bad cast) may move below a join, as it does in Spark.
 */
export type Failure = "none" | "sql" | "strict";

export interface Call extends Node {
  readonly kind: "Call";
  /** The name of a function in the library. */
  readonly name: string;
  readonly failure: Failure;
  readonly deterministic: boolean;
  /** Whether equal arguments may give different results, any of which is right. Each row must get its own. */
  readonly isSalted?: boolean;
  /** Whether a NULL in any argument makes the result NULL. */
  readonly propagatesNull: boolean;
  /** Plain data for the function's emitter, such as a message or a look-up table. */
  readonly data?: unknown;
}

/** Found only in an `Aggregate` plan's `aggregates`, once analysis is over. */
export interface AggregateCall extends Node {
  readonly kind: "AggregateCall";
  /** The name of an accumulator in the library. */
  readonly name: string;
  readonly distinct: boolean;
  /** Whether the last of `args` is a FILTER condition, and not an argument. */
  readonly filtered: boolean;
  readonly data?: unknown;
}

/**
 * Where a row's frame starts or ends: at the edge of its partition, at the edge of the rows that tie with it, where
 * the sort key passes a limit, or a number of rows after it.
 */
export type FrameEdge = "partition" | "peers" | "limit" | number;

/** Found only in a `Window` plan's `calls`, once analysis is over. `partsOfWindowCall` tells its `args` apart. */
export interface WindowCall extends Omit<AggregateCall, "kind"> {
  readonly kind: "WindowCall";
  readonly partitionKeyCount: number;
  readonly directions: readonly Omit<SortKey, "expression">[];
  readonly start: FrameEdge;
  readonly end: FrameEdge;
  /** Turns the accumulator's result into the call's. It reads nothing else, and runs once for each distinct frame. */
  readonly finish?: Lambda;
}

/** Each element of `args[0]` in turn, or its position. The analyzer turns it into a column of a `Generate` plan. */
export interface Generated extends Node {
  readonly kind: "Generated";
  readonly part: "element" | "position";
  /** One object for each call of a generator, whose parts go through the elements together. */
  readonly generator: { readonly outer: boolean; readonly withPosition: boolean };
}

/** The function argument of a higher-order `Call`. `args[0]` is its body, whose type it has. */
export interface Lambda extends Node {
  readonly kind: "Lambda";
  readonly parameters: readonly Attribute[];
}

/**
 * A query inside an expression. `args` gives a value for each of `references`, and for `in` then the values to look
 * for. Analysis ends by turning each one into a join.
 */
export interface Subquery extends Node {
  readonly kind: "Subquery";
  readonly form: "scalar" | "exists" | "in";
  /** It has no subquery of its own. */
  readonly plan: LogicalPlan;
  readonly references: readonly OuterReference[];
  readonly deterministic: boolean;
  /** The same only for subqueries whose plans are bound to give the same rows. */
  readonly identity: unknown;
  readonly span?: Span;
}

/** In a subquery's plan, a value from the current row of the query around it. Its `id` is no column's. */
export interface OuterReference extends Node {
  readonly kind: "OuterReference";
  readonly id: number;
  readonly name: string;
}

/** An opaque function. It runs on the main thread, in row order, and is never copied. */
export interface Invoke extends Node {
  readonly kind: "Invoke";
  /** For plans: `opaque src/report.ts:14:31`. */
  readonly label: string;
  readonly run: (...datums: Datum[]) => Datum;
  /** For a batch UDF: the results for a batch of arguments. */
  readonly overBatch?: (args: Batch) => Promise<Vector>;
}

/** An expression and the column that holds its value. A column that passes through is its own expression. */
export interface Named<E extends Expression = Expression> {
  readonly attribute: Attribute;
  readonly expression: E;
}

export interface SortKey {
  readonly expression: Expression;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}
