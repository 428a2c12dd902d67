import { typeSql } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";

import type { Expression } from "../plan/expression.js";
import type { ParsedName } from "../plan/parsed-expression.js";
import type { Column } from "./relation.js";

/** An expression, with what is needed to name a column after it. */
export interface Resolved {
  readonly expression: Expression;
  /** How it reads in a generated column name. That follows the query's text, so implicit casts do not show. */
  readonly text: () => string;
  /** The name of a column, a field or an alias. */
  readonly name?: string;
  /** A cast has its column's name in a select list, but gives it to no field. */
  readonly isCast?: boolean;
  /** Present if it is just this column. */
  readonly column?: Column;
  /** Present if it is a CHAR column, perhaps renamed. */
  readonly charLength?: number;
  /** Whether an aggregate function was called, even one that then simplified away. */
  readonly aggregates?: boolean;
  /** Whether it is an item of a select list that uses an earlier item's alias. */
  readonly usesAlias?: boolean;
}

/** What names mean in one clause of a query. */
export interface Scope {
  /** For stars and near matches. */
  readonly columns: readonly Column[];
  find(name: ParsedName): Resolved | undefined;
  /** The scope of an aggregate function's arguments, if it differs. */
  readonly insideAggregates?: Scope;
  /** Only a select list may call window functions. */
  readonly isSelectList?: boolean;
  /** In a select list: how often the alias of an earlier item has been found. */
  readonly aliasUses?: { count: number };
}

export function nameOf(resolved: Resolved): string {
  return resolved.name ?? resolved.text();
}

export function ofColumn(column: Column, name = column.attribute.name): Resolved {
  return { expression: column.attribute, text: () => name, name, column, charLength: column.charLength };
}

export function renamed(resolved: Resolved, name: string): Resolved {
  return {
    expression: resolved.expression,
    text: resolved.text,
    name,
    aggregates: resolved.aggregates,
    charLength: resolved.charLength,
  };
}

/** `code` is the error class if it is not a BOOLEAN. */
export function asCondition({ expression, text }: Resolved, code: string): Expression {
  if (expression.type.kind === "boolean") return expression;

  throw new FiresteelError(
    code,
    `The condition ${text()} is ${typeSql(expression.type)}, not BOOLEAN. Compare it with a value.`,
  );
}
