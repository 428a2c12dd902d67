import { FiresteelError } from "../core/errors.js";
import { nearMatches } from "../core/near-matches.js";
import type { ParsedName } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { type Column, requireEncoded } from "./relation.js";

/** A column, and the parts of the name that are left over for its fields. */
export interface Match {
  readonly column: Column;
  /** The column's name as the query spells it. */
  readonly spelling: string;
  readonly fields: readonly string[];
}

/** A catalog, a database and a table. */
const MAX_QUALIFIER_PARTS = 3;

const indexes = new WeakMap<readonly Column[], Map<string, Column[]>>();

export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

export function quoted(parts: readonly string[]): string {
  return parts.map((part) => `\`${part.replaceAll("`", "``")}\``).join(".");
}

/** Hidden columns included. */
export function columnsNamed(columns: readonly Column[], name: string): readonly Column[] {
  let index = indexes.get(columns);
  if (index === undefined) {
    index = new Map();
    for (const column of columns) {
      const key = column.attribute.name.toLowerCase();
      if (index.get(key)?.push(column) === undefined) index.set(key, [column]);
    }
    indexes.set(columns, index);
  }
  return index.get(name.toLowerCase()) ?? [];
}

export function isQualifiedBy({ qualifier }: Column, parts: readonly string[]): boolean {
  const skipped = qualifier.length - parts.length;
  return skipped >= 0 && parts.every((part, i) => sameName(part, qualifier[skipped + i]));
}

/** The one column that a name means, if any. `a.b` is column b of table a before it is field b of column a. */
export function findColumn(columns: readonly Column[], { parts, origin }: ParsedName): Match | undefined {
  for (let at = Math.min(parts.length - 1, MAX_QUALIFIER_PARTS); at >= 0; at--) {
    const qualifier = parts.slice(0, at);
    let found = columnsNamed(columns, parts[at]).filter((column) => isQualifiedBy(column, qualifier));
    if (origin !== undefined) found = comingFrom(found, origin).map(({ column }) => column);
    const visible = found.filter((column) => !column.hidden);
    if (visible.length > 0 || (at === 0 && origin === undefined)) found = visible;
    if (found.length === 0) continue;
    if (found.some(({ identity }) => identity !== found[0].identity)) throw ambiguous(parts, found, origin);
    return { column: found[0], spelling: parts[at], fields: parts.slice(at + 1) };
  }
  return undefined;
}

/**
 * The columns that passed through `origin`, in the order that they had there. Where both sides of a join did,
 * the side that is `origin` itself is meant, and not the one derived from it.
 */
export function comingFrom(columns: readonly Column[], origin: ParsedPlan): { column: Column; position: number }[] {
  const found = columns.flatMap((column) => {
    let after: ParsedPlan | undefined;
    for (let step = column.lineage; step !== undefined; after = step.node, step = step.previous) {
      const isOperand = after === undefined || after.kind === "Join";
      if (step.node === origin) return [{ column, position: step.position, isOperand }];
      if (step.standsFor?.(origin)) return [{ column, position: step.position, isOperand: false }];
    }
    return [];
  });
  const operands = new Set(found.filter(({ isOperand }) => isOperand).map(({ position }) => position));
  return found
    .filter(({ isOperand, position }) => isOperand || !operands.has(position))
    .sort((a, b) => a.position - b.position);
}

function fullName({ qualifier, attribute }: Column): string {
  return quoted([...qualifier.filter((part) => !part.startsWith("__auto_generated")), attribute.name]);
}

export function ambiguous(parts: readonly string[], found: readonly Column[], origin?: ParsedPlan): FiresteelError {
  const choices = `Reference ${quoted(parts)} is ambiguous: it could be [${found.map(fullName).join(", ")}].`;
  return origin === undefined
    ? new FiresteelError("AMBIGUOUS_REFERENCE", `${choices} Qualify it with its table's alias, or rename one.`)
    : new FiresteelError(
        "AMBIGUOUS_COLUMN_REFERENCE",
        `${choices} Give each side of the join an alias, as in df.as("a"), and use col("a.${parts.join(".")}").`,
      );
}

export function unresolved({ parts, origin }: ParsedName, columns: readonly Column[]): FiresteelError {
  const visible = columns.filter((column) => !column.hidden);
  if (origin !== undefined && columnsNamed(columns, parts[0]).length > 0) {
    return new FiresteelError(
      "CANNOT_RESOLVE_DATAFRAME_COLUMN",
      `Column ${quoted(parts)} belongs to another DataFrame, or has since been replaced. ` +
        `Use col("${parts.join(".")}") for the column that has that name here.`,
    );
  }
  for (const { attribute } of visible) requireEncoded(attribute);
  const start = `There is no column named ${quoted(parts)}.`;
  if (visible.length === 0) return new FiresteelError("UNRESOLVED_COLUMN.WITHOUT_SUGGESTION", start);
  const names = visible.map((column) => (parts.length > 1 ? fullName(column) : quoted([column.attribute.name])));
  const matches = nearMatches(quoted(parts), names).join(", ");
  const isUnnamed = visible.every(({ attribute }) => /^_c\d+$/.test(attribute.name));
  const wayOut = isUnnamed ? ' If a CSV file has the names, read it with option("header", true).' : "";
  return new FiresteelError(
    "UNRESOLVED_COLUMN.WITH_SUGGESTION",
    `${start} Did you mean one of these? [${matches}]${wayOut}`,
  );
}
