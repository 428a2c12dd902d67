import { type DataType, INT, isFloating, isNumeric } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import { resolveCast } from "../../functions/cast/resolve-cast.js";
import { sessionMode } from "../../functions/coercion.js";
import { resolveCall } from "../../functions/registry.js";
import {
  and,
  type Branch,
  caseWhen,
  coalesce,
  compare,
  ifElse,
  isNotNull,
  literal,
  not,
  or,
} from "../../plan/build-expression.js";
import { filter } from "../../plan/build-plan.js";
import type { Attribute, Expression } from "../../plan/expression.js";
import type { ParsedDropMissing, ParsedFillMissing, ParsedReplace } from "../../plan/frame-plan.js";
import { ALL_COLUMNS } from "../../plan/parsed-expression.js";
import { select } from "../aggregates.js";
import type { ExpressionResolver } from "../expressions.js";
import { type Relation, visibleColumns } from "../relation.js";
import { ofColumn, type Resolved, renamed } from "../resolved.js";

export function resolveDropMissing(
  { columns = [ALL_COLUMNS], minPresent }: ParsedDropMissing,
  input: Relation,
  resolver: ExpressionResolver,
  settings: Settings,
): Relation {
  const tests = columns
    .flatMap((column) => resolver.expand(column))
    .map(({ expression }) =>
      isFloating(expression.type)
        ? and([isNotNull(expression), not(resolveCall("isnan", [expression], settings))])
        : isNotNull(expression),
    );
  // Halving keeps the sum shallow, however many columns there are.
  const countOf = (part: readonly Expression[]): Expression => {
    if (part.length <= 1) return resolveCast(part[0] ?? literal(0, INT), INT, "ansi");
    const half = part.length >> 1;
    return resolveCall("+", [countOf(part.slice(0, half)), countOf(part.slice(half))], settings);
  };
  const atLeast = (count: number): Expression =>
    count === 1 ? or(tests) : compare(">=", countOf(tests), literal(count, INT));
  return { ...input, plan: filter(input.plan, minPresent === "all" ? and(tests) : atLeast(minPresent)) };
}

export function resolveFillMissing(
  node: ParsedFillMissing,
  input: Relation,
  resolver: ExpressionResolver,
  settings: Settings,
): Relation {
  const changes = new Map<number, Expression>();
  for (const { columns = [ALL_COLUMNS], filler } of node.fills) {
    const value = resolver.resolve(filler).expression;
    for (const { expression: column } of columns.flatMap((name) => resolver.expand(name))) {
      if (column.kind !== "Attribute" || !(node.anyType || isSameKind(column.type, value.type))) continue;
      const fill = resolveCast(value, column.type, sessionMode(settings));
      const filled = coalesce([column, fill]);
      const isFloat = isFloating(column.type);
      changes.set(column.id, isFloat ? ifElse(resolveCall("isnan", [column], settings), fill, filled) : filled);
    }
  }
  return withChanges(input, changes);
}

export function resolveReplace(
  node: ParsedReplace,
  input: Relation,
  resolver: ExpressionResolver,
  settings: Settings,
): Relation {
  const pairs = node.pairs.map((pair) => pair.map((side) => resolver.resolve(side).expression));
  const changes = new Map<number, Expression>();
  for (const column of node.columns.flatMap((name) => resolver.expand(name)).map(wholeColumn)) {
    const branches = pairs
      .filter(([from]) => isSameKind(column.type, from.type))
      .map(
        ([from, to]): Branch => [
          resolveCall("=", [column, from], settings),
          resolveCast(to, column.type, sessionMode(settings)),
        ],
      );
    if (branches.length > 0) changes.set(column.id, caseWhen(branches, column));
  }
  return withChanges(input, changes);
}

function wholeColumn({ expression, text }: Resolved): Attribute {
  if (expression.kind === "Attribute") return expression;
  const detail = `replace() works on whole columns, and ${text()} is a field. Use withField().`;
  throw new FiresteelError("UNSUPPORTED_FEATURE.REPLACE_NESTED_COLUMN", detail);
}

function isSameKind(a: DataType, b: DataType): boolean {
  return a.kind === b.kind || (isNumeric(a) && isNumeric(b));
}

/** `changes` has the new values of some columns, by attribute id. */
function withChanges(input: Relation, changes: ReadonlyMap<number, Expression>): Relation {
  const items = visibleColumns(input).map((column) => {
    const { id, name } = column.attribute;
    const expression = changes.get(id);
    return expression === undefined ? ofColumn(column) : renamed({ expression, text: () => name }, name);
  });
  return select(input, items);
}
