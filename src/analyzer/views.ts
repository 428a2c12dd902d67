import {
  childTypes,
  type DataType,
  isDatetime,
  isNested,
  isNumeric,
  sameType,
  typeSql,
  withNulls,
} from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import { canCast } from "../functions/cast/cast-rules.js";
import { resolveCast } from "../functions/cast/resolve-cast.js";
import { commonType } from "../functions/coercion.js";
import { newAttribute } from "../plan/build-expression.js";
import { project } from "../plan/build-plan.js";
import type { ParsedNamed, ViewColumn } from "../plan/parsed-plan.js";
import { columnsNamed, quoted } from "./lookup.js";
import { projection } from "./projection.js";
import { type Relation, replacingAttributes, visibleColumns } from "./relation.js";
import type { Resolved } from "./resolved.js";

export function resolveNamed(node: ParsedNamed, input: Relation, settings: Settings): Relation {
  const relation = withDeclaredColumns(node, input, settings);
  const { comments } = node;
  const columns = visibleColumns(relation);
  if (comments === undefined || columns.every(({ attribute }, i) => attribute.comment === comments[i])) return relation;
  const items = columns.map(({ attribute }, i) => ({
    attribute: newAttribute({ ...attribute, comment: comments[i] }),
    expression: attribute,
  }));
  return replacingAttributes(relation, project(relation.plan, items), false);
}

/** A view's columns, from those that its query gives now. */
function withDeclaredColumns({ columns, charLengths }: ParsedNamed, input: Relation, settings: Settings): Relation {
  if (charLengths !== undefined)
    return { ...input, columns: input.columns.map((column, i) => ({ ...column, charLength: charLengths[i] })) };
  if (columns === undefined) return input;
  const available = visibleColumns(input);
  const taken = new Map<string, number>();
  const items = columns.map((column, i): Resolved => {
    const key = column.source.toLowerCase();
    const position = taken.get(key) ?? 0;
    taken.set(key, position + 1);
    const inPlace = available.length === columns.length && isSameButForVariables(key, available[i].attribute.name);
    const { attribute, charLength } =
      columnsNamed(available, key)[position] ?? (inPlace ? available[i] : undefined) ?? {};
    if (attribute === undefined) {
      const detail = `The view's query no longer gives a column ${quoted([column.source])}. Replace the view.`;
      throw new FiresteelError("INCOMPATIBLE_VIEW_SCHEMA_CHANGE", detail);
    }
    const { name, type = attribute.type } = column;
    if (sameType(attribute.type, type)) return { expression: attribute, name, text: () => name, charLength };
    checkConversion(column, attribute.type, withNulls(type), settings);
    return { expression: resolveCast(attribute, withNulls(type), "ansi"), name, text: () => name };
  });
  const isUnchanged = ({ expression, name }: Resolved, i: number): boolean =>
    expression === available[i].attribute && name === available[i].attribute.name;
  return items.length === available.length && items.every(isUnchanged) ? input : projection(input.plan, items);
}

/** A generated name shows the values of the variables in it, which may have changed. */
function isSameButForVariables(a: string, b: string): boolean {
  const stemOf = (name: string): string | undefined => /^.*?variablereference\([^=]*=/s.exec(name.toLowerCase())?.[0];
  return stemOf(a) !== undefined && stemOf(a) === stemOf(b);
}

function checkConversion({ name, onlyWidens }: ViewColumn, from: DataType, to: DataType, settings: Settings): void {
  if (canCast(from, to, "ansi") && (!onlyWidens || widens(from, to, settings))) return;
  const detail = `The view's column ${quoted([name])} is ${typeSql(to)}, and its query now gives ${typeSql(from)}. Replace the view.`;
  throw new FiresteelError("CANNOT_UP_CAST_DATATYPE", detail);
}

function widens(from: DataType, to: DataType, settings: Settings): boolean {
  if (isNested(from))
    return isNested(to) && childTypes(from).every((child, i) => widens(child, childTypes(to)[i], settings));
  if (from.kind === "void" || to.kind === "string" || sameType(from, to)) return true;
  const isAlike = (isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to));
  return isAlike && sameType(commonType([from, to], settings) ?? from, to);
}
