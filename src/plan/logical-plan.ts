import type { Batch } from "../columnar/vector.js";
import type { AggregateCall, Attribute, Expression, Named, SortKey, WindowCall } from "./expression.js";
import type { OpenedTable, Scan, Selection } from "./scan.js";
import type { TableStatistics } from "./statistics.js";

/** A resolved plan, as read-only plain data. Every front end arrives here. */
export type LogicalPlan =
  | FileScan
  | SourceScan
  | LocalRelation
  | CachedRelation
  | Range
  | Project
  | Filter
  | Generate
  | Aggregate
  | Window
  | Join
  | Sort
  | Limit
  | MapBatches
  | Union;

interface Node {
  readonly output: readonly Attribute[];
}

interface Leaf extends Node {
  /** Present once the table has been opened. A scan's columns and filters are then settled. */
  readonly statistics?: TableStatistics;
}

/** `output` matches `scan.columns`. */
export interface FileScan extends Leaf {
  readonly kind: "FileScan";
  readonly format: string;
  /** The paths as the user gave them. */
  readonly paths: readonly string[];
  readonly scan: Scan;
}

/** A read of a `DataSource`. `output` matches `scan.columns`. */
export interface SourceScan extends Leaf {
  readonly kind: "SourceScan";
  readonly format: string;
  readonly table: OpenedTable;
  readonly scan: Selection;
  /** This many rows that pass the filters are enough. */
  readonly limit?: number;
}

export interface LocalRelation extends Leaf {
  readonly kind: "LocalRelation";
  readonly batches: readonly Batch[];
  /** Where each of `output` is in the batches. */
  readonly columns: readonly number[];
}

/** The rows of a plan, computed by the first action that needs them. */
export interface CachedTable {
  readonly plan: LogicalPlan;
}

export interface CachedRelation extends Leaf {
  readonly kind: "CachedRelation";
  readonly table: CachedTable;
  /** Where each of `output` is in the table. */
  readonly columns: readonly number[];
}

/** `count` BIGINTs, all safe integers. `output` is the one column, or empty if nothing reads it. */
export interface Range extends Node {
  readonly kind: "Range";
  readonly start: number;
  readonly step: number;
  readonly count: number;
}

export interface Project extends Node {
  readonly kind: "Project";
  readonly child: LogicalPlan;
  readonly items: readonly Named[];
}

/** The conjuncts of `condition` are tested in order, and a row is dropped at the first that is not true. */
export interface Filter extends Node {
  readonly kind: "Filter";
  readonly child: LogicalPlan;
  readonly condition: Expression;
}

/** How a row becomes one row for each element of an array, in order. */
export interface Generation {
  /** An ARRAY, or a MAP, whose elements are structs of a key and a value. It is computed once for each row. */
  readonly array: Expression;
  readonly element: Attribute;
  /** An INT, counted from 0. */
  readonly position?: Attribute;
  /** Whether a NULL or empty array gives one row, with NULLs for the element and its position. */
  readonly outer: boolean;
}

/** `output` is the child's, then the position if there is one, then the element. */
export interface Generate extends Node, Generation {
  readonly kind: "Generate";
  readonly child: LogicalPlan;
}

/** `output` is the keys, then the aggregates. DISTINCT is an aggregate with keys alone. */
export interface Aggregate extends Node {
  readonly kind: "Aggregate";
  readonly child: LogicalPlan;
  readonly keys: readonly Named[];
  readonly aggregates: readonly Named<AggregateCall>[];
}

/**
 * `output` is the child's, then the calls, which all have the same partition keys and order. Each partition's rows
 * come out together, in that order.
 */
export interface Window extends Node {
  readonly kind: "Window";
  readonly child: LogicalPlan;
  readonly calls: readonly Named<WindowCall>[];
}

export type JoinType = "inner" | "left" | "right" | "full" | "semi" | "anti";

/**
 * Subqueries need two more left joins, which give each left row once and in order. `first` takes any one match, and
 * `single` raises an error if there are two.
 */
export type LogicalJoinType = JoinType | "first" | "single";

export type JoinStrategy = "broadcast" | "merge" | "shuffle_hash";

/** How the user asked for a join to run, and for which side they asked: the one to build, unless it is a merge. */
export interface JoinHint {
  readonly strategy: JoinStrategy;
  readonly side: "left" | "right";
}

/** A cross join is an inner join on TRUE. An attribute keeps its id above an outer join, but becomes nullable. */
export interface Join extends Node {
  readonly kind: "Join";
  readonly left: LogicalPlan;
  readonly right: LogicalPlan;
  readonly joinType: LogicalJoinType;
  readonly condition: Expression;
  readonly hint?: JoinHint;
}

/** A stable sort. */
export interface Sort extends Node {
  readonly kind: "Sort";
  readonly child: LogicalPlan;
  readonly keys: readonly SortKey[];
}

/** Skips `offset` rows, then keeps `rows` rows, which may be Infinity. */
export interface Limit extends Node {
  readonly kind: "Limit";
  readonly child: LogicalPlan;
  readonly rows: number;
  readonly offset: number;
}

/** The rows of each input in turn. Columns match by position and have the same types; `output` has ids of its own. */
export interface Union extends Node {
  readonly kind: "Union";
  readonly inputs: readonly LogicalPlan[];
}

/** What a function on the main thread makes of each batch of the child, in order. It may wait. */
export interface MapBatches extends Node {
  readonly kind: "MapBatches";
  readonly child: LogicalPlan;
  readonly label: string;
  readonly run: (batch: Batch) => AsyncIterable<Batch>;
}
