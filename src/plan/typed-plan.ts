import type { CallSite } from "../core/call-site.js";
import type { Shape } from "../core/shape.js";
import type { JoinType } from "./logical-plan.js";
import type { ParsedNode, ParsedPlan, ParsedUnary } from "./parsed-plan.js";

/** The steps of the typed API. The analyzer lowers them to the same logical plans as SQL's. */
export type TypedPlan = TypedAs | TypedFilter | TypedMap | TypedAggregate | TypedJoin | TypedSort;

/** A function that the user passed to a Dataset. */
export interface UserFunction {
  readonly kind: "UserFunction";
  readonly fn: (...args: never[]) => unknown;
  readonly site: CallSite;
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
  readonly kind: "TypedMap";
  readonly mapper: UserFunction;
  /** From `map(fn, Type)`. */
  readonly shape?: Shape;
}

export interface TypedAggregate extends ParsedUnary {
  readonly kind: "TypedAggregate";
  /** Absent for an aggregate over all rows. */
  readonly key?: UserFunction;
  readonly aggregator: UserFunction;
}

export interface TypedJoin extends ParsedNode {
  readonly kind: "TypedJoin";
  readonly left: ParsedPlan;
  readonly right: ParsedPlan;
  readonly joinType: JoinType;
  readonly predicate: UserFunction;
}

export interface TypedSort extends ParsedUnary {
  readonly kind: "TypedSort";
  readonly keys: readonly { readonly key: UserFunction; readonly descending: boolean }[];
}
