import { containsKind } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import { ROW_SHAPE, type Shape } from "../core/shape.js";
import { passThrough } from "../plan/build-expression.js";
import { project } from "../plan/build-plan.js";
import type { Attribute, Expression } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { Analyzed } from "./context.js";

/** The nodes that a column has passed through unchanged, the latest first. */
export interface Lineage {
  readonly node: ParsedPlan;
  /** Present if earlier steps were resolved together with `node`: whether the column passed through one of them. */
  readonly standsFor?: (step: ParsedPlan) => boolean;
  readonly position: number;
  readonly previous: Lineage | undefined;
}

/** An attribute and the ways in which it can be named. */
export interface Column {
  readonly attribute: Attribute;
  /** Shared by the copies that `SELECT a, a` makes, so that they are not ambiguous. */
  readonly identity: number;
  readonly qualifier: readonly string[];
  readonly lineage?: Lineage;
  /** Present if a table declares it as CHAR. */
  readonly charLength?: number;
  /** A key of a USING join that is found only through its table, and is not part of the result. */
  readonly hidden?: boolean;
}

/** A resolved node. Its plan may give more than its columns: what a filter or a sort needed from further down. */
export interface Relation extends Analyzed {
  readonly columns: readonly Column[];
  /** The input of the last projection, whose columns a filter or a sort can still use. */
  readonly beneath?: Relation;
  /** Present if that projection was an aggregate. */
  readonly groupedBy?: readonly Expression[];
  /** Present if that aggregate had grouping sets. It states an expression in terms of the keys that they use. */
  readonly overSets?: (expression: Expression) => Expression;
}

export function newColumn(attribute: Attribute): Column {
  return { attribute, identity: attribute.id, qualifier: [] };
}

export function relationOf(plan: LogicalPlan, shape: Shape = ROW_SHAPE): Relation {
  return { plan, shape, columns: plan.output.map(newColumn) };
}

export function visibleColumns({ columns }: Relation): Column[] {
  return columns.filter((column) => !column.hidden);
}

/** The plan whose output is exactly the relation's visible columns. */
export function visiblePlan(relation: Relation): LogicalPlan {
  const { plan } = relation;
  const attributes = visibleColumns(relation).map((column) => column.attribute);
  const isExact = attributes.length === plan.output.length && attributes.every(({ id }, i) => id === plan.output[i].id);
  return isExact ? plan : project(plan, attributes.map(passThrough));
}

/**
 * A relation whose `plan` gives new attributes for the visible columns of `source`, by position. `keepsCopies` is
 * false if two copies of a column may now differ.
 */
export function replacingAttributes(source: Relation, plan: LogicalPlan, keepsCopies = true): Relation {
  const columns = visibleColumns(source).map((column, i) => ({
    ...column,
    attribute: plan.output[i],
    identity: keepsCopies ? column.identity : plan.output[i].id,
  }));
  return { plan, shape: source.shape, columns };
}

export function requireEncoded({ name, type }: Attribute): void {
  if (!containsKind(type, "object")) return;
  throw new FiresteelError(
    "FIRESTEEL_NO_SCHEMA",
    `Column \`${name}\` holds JavaScript objects with no schema, which SQL and Column expressions cannot read. ` +
      "Give the map that made them a row type: map(fn, Type).",
  );
}
