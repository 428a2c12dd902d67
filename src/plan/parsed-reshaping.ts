import { FiresteelError } from "../core/errors.js";
import type { ParsedCall, ParsedExpression, Span } from "./parsed-expression.js";
import type { ParsedUnary } from "./parsed-plan.js";

/** `child AS (a, b)`, which names the columns of a generator. */
export interface ParsedMultiAlias {
  readonly kind: "MultiAlias";
  readonly child: ParsedExpression;
  readonly names: readonly string[];
  readonly span?: Span;
}

/** Adds a generator's columns, as those of the table `name`. */
export interface ParsedLateralView extends ParsedUnary {
  readonly kind: "LateralView";
  readonly call: ParsedCall;
  readonly outer: boolean;
  readonly name: string;
  readonly columns?: readonly string[];
}

/** A row for each group, with a column for each of `values` and each aggregate. */
export interface ParsedPivot extends ParsedUnary {
  readonly kind: "Pivot";
  /** If absent, every column that `column` and `aggregates` do not read. */
  readonly keys?: readonly ParsedExpression[];
  readonly column: ParsedExpression;
  /** Constants, perhaps with aliases. If absent, each action first finds the column's distinct values. */
  readonly values?: readonly ParsedExpression[];
  readonly aggregates: readonly ParsedExpression[];
}

/** Turns each row into one for each of `groups`: the ids, then the group's label, then its values. */
export interface ParsedUnpivot extends ParsedUnary {
  readonly kind: "Unpivot";
  /** If absent, the columns that are in no group. */
  readonly ids?: readonly ParsedExpression[];
  /** If absent, each column that is not an id. */
  readonly groups?: readonly { readonly values: readonly ParsedExpression[]; readonly label?: string }[];
  readonly labelName: string;
  readonly valueNames: readonly string[];
  /** Whether to keep a row whose values are all NULL. */
  readonly keepsNulls: boolean;
}

/** Several ways to group the same rows. Each lists its keys. */
export type GroupingSets<Key> = readonly (readonly Key[])[];

const MAX_GROUPING_SETS = 65_536;

/** All of `items`, then all but the last, and so on down to none. */
export function rollupSets<Key>(items: GroupingSets<Key>): GroupingSets<Key> {
  return Array.from({ length: items.length + 1 }, (_, dropped) => items.slice(0, items.length - dropped).flat());
}

/** Every choice of `items`. */
export function cubeSets<Key>(items: GroupingSets<Key>): GroupingSets<Key> {
  return combinedSets(items.map((item) => [item, []]));
}

/** Every way to take one set from each factor. */
export function combinedSets<Key>(factors: readonly GroupingSets<Key>[]): GroupingSets<Key> {
  if (factors.reduce((count, { length }) => count * length, 1) > MAX_GROUPING_SETS) {
    const detail = `A query can have ${MAX_GROUPING_SETS} grouping sets. List the ones you need in GROUPING SETS.`;
    throw new FiresteelError("FIRESTEEL_QUERY_TOO_LARGE", detail);
  }
  return factors.reduce((sets, factor) => sets.flatMap((set) => factor.map((more) => [...set, ...more])), [[]]);
}
