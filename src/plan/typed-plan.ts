import type { CallSite } from "../core/call-site.js";
import type { DataType } from "../core/data-types.js";
import type { Shape } from "../core/shape.js";
import type { JoinType } from "./logical-plan.js";
import type { ParsedNode, ParsedPlan, ParsedUnary } from "./parsed-plan.js";

/** The steps of the typed API. The analyzer lowers them to the same logical plans as SQL's. */
export type TypedPlan =
  | TypedAs
  | TypedFilter
  | TypedMap
  | TypedMapPartitions
  | TypedColumns
  | TypedAggregate
  | TypedCogroup
  | TypedJoin
  | TypedSort
  | TypedWindow;

/** A function that the user passed to a Dataset. */
export interface UserFunction {
  readonly kind: "UserFunction";
  readonly fn: (...args: never[]) => unknown;
  /** The method that it was passed to. */
  readonly role: string;
  readonly site: CallSite;
  /** The object that it is a method of. */
  readonly owner?: object;
  /** Set for a getter, whose one argument is its `this`. */
  readonly takesThis?: boolean;
  /** Set for a function of ours, whose tier is not the user's concern. */
  readonly isOurs?: boolean;
}

/** A user's function for SQL and `Column` expressions. */
export interface Udf {
  readonly kind: "Udf";
  readonly name: string;
  readonly user: UserFunction;
  readonly returnType?: DataType;
  readonly parameterShapes?: readonly Shape[];
  /** Whether it is given Arrow vectors, and not single values. */
  readonly takesVectors?: boolean;
}

export interface TypedAs extends ParsedUnary {
  readonly kind: "As";
  readonly shape: Shape;
}

export interface TypedFilter extends ParsedUnary {
  readonly kind: "TypedFilter";
  readonly predicate: UserFunction;
}

export interface TypedMap extends ParsedUnary {
  readonly kind: "TypedMap" | "TypedFlatMap";
  readonly mapper: UserFunction;
  /** From `map(fn, Type)`. */
  readonly shape?: Shape;
}

export interface TypedMapPartitions extends Omit<TypedMap, "kind"> {
  readonly kind: "TypedMapPartitions";
}

/** A change to the fields of rows that are objects. */
export type FieldEdit =
  | { readonly does: "select" | "drop"; readonly names: readonly string[] }
  | { readonly does: "rename"; readonly from: string; readonly to: string }
  | { readonly does: "add"; readonly name: string; readonly user: UserFunction };

export interface TypedColumns extends ParsedUnary {
  readonly kind: "TypedColumns";
  readonly edit: FieldEdit;
  /** What the step means for other rows, over the same `child`. */
  readonly untyped?: ParsedPlan;
}

/** From `groupByKey(key).mapValues(...)`. */
export interface Grouping {
  /** Absent if all rows are one group. */
  readonly key?: UserFunction;
  readonly mappers: readonly UserFunction[];
}

/** What is made of each group. An `aggregator` is its function's `owner`. */
export type GroupWork =
  | { readonly does: "count" | "keys" }
  | { readonly does: "agg" | "aggregator" | "reduce" | "map" | "flatMap"; readonly user: UserFunction };

export interface TypedAggregate extends ParsedUnary {
  readonly kind: "TypedAggregate";
  readonly grouping: Grouping;
  readonly work: GroupWork;
  readonly shape?: Shape;
}

export interface TypedCogroup extends ParsedNode {
  readonly kind: "TypedCogroup";
  readonly left: ParsedPlan;
  readonly right: ParsedPlan;
  readonly groupings: readonly [left: Grouping, right: Grouping];
  readonly mapper: UserFunction;
  readonly shape?: Shape;
}

export interface TypedJoin extends ParsedNode {
  readonly kind: "TypedJoin";
  readonly left: ParsedPlan;
  readonly right: ParsedPlan;
  readonly joinType: JoinType;
  readonly predicate: UserFunction;
  /** Whether a row is one object with the fields of both sides, and not a pair. */
  readonly merges?: boolean;
}

export interface OrderKey {
  readonly key: UserFunction;
  readonly descending: boolean;
}

export interface TypedSort extends ParsedUnary {
  readonly kind: "TypedSort";
  readonly keys: readonly OrderKey[];
}

export interface TypedWindow extends Omit<TypedMap, "kind"> {
  readonly kind: "TypedWindow";
  /** Absent if all rows are one partition. */
  readonly key?: UserFunction;
  readonly order: readonly OrderKey[];
  /** From `rowsBetween`. */
  readonly frame?: readonly [start: number, end: number];
}
