import { FiresteelError } from "../core/errors.js";
import { ROW_SHAPE } from "../core/shape.js";
import type { ParsedDrop, ParsedRename, ParsedTableAlias, ParsedToDataFrame } from "../plan/parsed-plan.js";
import { select } from "./aggregates.js";
import { columnsNamed, findColumn, quoted, sameName } from "./lookup.js";
import { projection } from "./projection.js";
import { type Relation, requireEncoded, visibleColumns, visiblePlan } from "./relation.js";
import { nameOf, ofColumn, type Resolved, renamed } from "./resolved.js";

export function allColumns(input: Relation): Resolved[] {
  return visibleColumns(input).map((column) => {
    requireEncoded(column.attribute);
    return ofColumn(column);
  });
}

export function resolveDrop(node: ParsedDrop, input: Relation): Relation {
  const dropped = node.columns.flatMap((name) => {
    if (typeof name === "string") return columnsNamed(input.columns, name);
    const match = name.kind === "Name" ? findColumn(input.columns, name) : undefined;
    return match?.fields.length === 0 ? [match.column] : [];
  });
  const identities = new Set<number | undefined>(dropped.map(({ identity }) => identity));
  return select(
    input,
    allColumns(input).filter(({ column }) => !identities.has(column?.identity)),
  );
}

/** Each pair applies to the result of those before it. */
export function resolveRename(node: ParsedRename, input: Relation): Relation {
  const rename = (item: Resolved): Resolved =>
    node.names.reduce(
      (current, [from, to]) => (sameName(nameOf(current), from) ? renamed(current, to) : current),
      item,
    );
  return select(input, allColumns(input).map(rename));
}

export function resolveToDataFrame({ names }: ParsedToDataFrame, input: Relation): Relation {
  const items = allColumns(input);
  return names === undefined ? { ...input, shape: ROW_SHAPE } : select(input, withNames(items, names));
}

export function resolveTableAlias({ name, columns: names }: ParsedTableAlias, input: Relation): Relation {
  return qualified(names === undefined ? input : projection(input.plan, withNames(allColumns(input), names)), [name]);
}

/** The relation as a table of this name. Nothing inside it can be seen any more. */
export function qualified(input: Relation, qualifier: readonly string[]): Relation {
  const columns = visibleColumns(input).map((column) => ({ ...column, qualifier }));
  return { plan: visiblePlan(input), shape: input.shape, columns };
}

export function withNames(
  items: readonly Resolved[],
  names: readonly string[],
  code = "ASSIGNMENT_ARITY_MISMATCH",
): Resolved[] {
  if (names.length === items.length) return items.map((item, i) => renamed(item, names[i]));
  const columns = items.map((item) => quoted([nameOf(item)])).join(", ");
  throw new FiresteelError(code, `There are ${names.length} names for ${items.length} columns: ${columns}.`);
}
