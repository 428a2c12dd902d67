import { FiresteelError } from "../core/errors.js";
import { getField, makeStruct, newAttribute } from "../plan/build-expression.js";
import type { ParsedName, ParsedStar } from "../plan/parsed-expression.js";
import { javaRegex } from "../text/java-regex.js";
import { fieldIndex } from "./extract.js";
import { ambiguous, comingFrom, findColumn, isQualifiedBy, quoted, unresolved } from "./lookup.js";
import { type Column, newColumn, requireEncoded } from "./relation.js";
import { nameOf, ofColumn, type Resolved, type Scope } from "./resolved.js";

/** The columns of `*` or `table.*`, or the fields of `struct.*`. */
export function expandStar(star: ParsedStar, scope: Scope): Resolved[] {
  const columns = columnsOf(star, scope.columns);
  for (const { attribute } of columns) requireEncoded(attribute);
  const isStruct = columns.length === 0 && star.qualifier.length > 0;
  const items = isStruct ? fieldsOf(structOf(star, scope)) : columns.map((column) => ofColumn(column));
  if (star.pattern !== undefined) {
    const pattern = javaRegex(`(?i)\\A(?:${star.pattern})\\z`);
    return items.filter((item) => nameOf(item).search(pattern) === 0);
  }
  return star.except === undefined ? items : without(items, star.except);
}

function columnsOf({ qualifier, origin }: ParsedStar, columns: readonly Column[]): Column[] {
  const visible = columns.filter((column) => !column.hidden);
  if (qualifier.length > 0) {
    return [...columns.filter((column) => column.hidden), ...visible].filter((column) =>
      isQualifiedBy(column, qualifier),
    );
  }
  if (origin === undefined) return visible;
  const found = comingFrom(columns, origin);
  if (found.length === 0 && visible.length > 0) {
    throw new FiresteelError("CANNOT_RESOLVE_DATAFRAME_COLUMN", 'This col("*") belongs to another DataFrame.');
  }
  const columnsFound = found.map(({ column }) => column);
  if (new Set(found.map(({ position }) => position)).size < found.length) throw ambiguous(["*"], columnsFound, origin);
  return columnsFound;
}

function structOf({ qualifier, origin }: ParsedStar, scope: Scope): Resolved {
  const struct = scope.find({ kind: "Name", parts: qualifier, origin });
  if (struct?.expression.type.kind === "struct") return struct;
  throw new FiresteelError(
    "CANNOT_RESOLVE_STAR_EXPAND",
    `There is no table or struct named ${quoted(qualifier)} to expand.`,
  );
}

function fieldsOf({ expression, text }: Resolved): Resolved[] {
  const fields = expression.type.kind === "struct" ? expression.type.fields : [];
  return fields.map(({ name }, i) => ({
    expression: getField(expression, i),
    text: () => `${text()}.${name} AS ${name}`,
    name,
  }));
}

/** `* EXCEPT (a, s.x)` */
function without(items: readonly Resolved[], names: readonly ParsedName[]): Resolved[] {
  const columns = items.map(
    (item) => item.column ?? newColumn(newAttribute({ ...item.expression, name: nameOf(item) })),
  );
  const paths = names.map((name) => {
    const match = findColumn(columns, name);
    if (match === undefined) throw unresolved(name, columns);
    return { index: columns.indexOf(match.column), fields: match.fields };
  });
  return withoutPaths(items, paths);
}

interface Path {
  readonly index: number;
  readonly fields: readonly string[];
}

function withoutPaths(items: readonly Resolved[], paths: readonly Path[]): Resolved[] {
  return items.flatMap((item, i) => {
    const own = paths.filter(({ index }) => index === i);
    if (own.length === 0) return [item];
    if (own.some(({ fields }) => fields.length === 0)) {
      if (own.length === 1) return [];
      throw new FiresteelError("EXCEPT_OVERLAPPING_COLUMNS", `EXCEPT names ${quoted([nameOf(item)])} more than once.`);
    }
    const { type } = item.expression;
    if (type.kind !== "struct") {
      throw new FiresteelError("EXCEPT_NESTED_COLUMN_INVALID_TYPE", `${quoted([nameOf(item)])} is not a struct.`);
    }
    const inner = own.map(({ fields: [name, ...fields] }) => ({ index: fieldIndex(type.fields, name), fields }));
    const kept = withoutPaths(fieldsOf(item), inner);
    const expression = makeStruct(
      kept.map(nameOf),
      kept.map((field) => field.expression),
    );
    return [{ expression, text: item.text, name: item.name }];
  });
}
