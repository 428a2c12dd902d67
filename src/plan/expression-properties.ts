import {
  childTypes,
  containsKind,
  type DataType,
  isDatetime,
  isFloating,
  isIntegral,
  isNested,
  sameType,
} from "../core/data-types.js";
import type { Expression, Failure } from "./expression.js";
import { containing, memoized } from "./expression-tree.js";

/** The ids of the columns that an expression reads. */
export const referencesOf: (expression: Expression) => ReadonlySet<number> = memoized((expression) => {
  if (expression.kind === "Attribute") return new Set([expression.id]);
  const ids = referencesOfAll(expression.args);
  if (expression.kind === "Lambda") for (const { id } of expression.parameters) ids.delete(id);
  return ids;
});

export function referencesOfAll(expressions: readonly Expression[]): Set<number> {
  const ids = new Set<number>();
  for (const expression of expressions) for (const id of referencesOf(expression)) ids.add(id);
  return ids;
}

export function readsOnly(expression: Expression, ids: { has(id: number): boolean }): boolean {
  for (const id of referencesOf(expression)) if (!ids.has(id)) return false;
  return true;
}

export const hasOpaqueCall = containing(({ kind }) => kind === "Invoke");
export const hasAggregate = containing(({ kind }) => kind === "AggregateCall");
export const hasWindow = containing(({ kind }) => kind === "WindowCall");
export const hasGenerator = containing(({ kind }) => kind === "Generated");

/** Whether the expression has one value, which can be computed with no row. */
export function isConstant(expression: Expression): boolean {
  const needsRows = [hasAggregate, hasWindow, hasGenerator, hasSubquery, hasOuterReference, isVolatile].some((test) =>
    test(expression),
  );
  return !needsRows && referencesOf(expression).size === 0;
}

/** Whether evaluating the expression twice, or at another moment, could differ from evaluating it once. */
export const isVolatile = containing((e) => e.kind === "Invoke" || ("deterministic" in e && !e.deterministic));

/** Which rows a random function sees decides its values, so no filter moves past one. */
export const isRandom = containing((expression) => expression.kind === "Call" && !expression.deterministic);

export const hasSubquery = containing(({ kind }) => kind === "Subquery");
export const hasOuterReference = containing(({ kind }) => kind === "OuterReference");

export const mayFail = containing((expression) => ownFailure(expression) !== "none");
export const mayFailStrictly = containing((expression) => ownFailure(expression) === "strict");

function ownFailure(expression: Expression): Failure {
  switch (expression.kind) {
    case "Call":
      return expression.failure;
    case "Check":
    case "Invoke":
      return "strict";
    case "Cast":
      return expression.mode === "ansi" && castMayFail(expression.args[0].type, expression.type) ? "sql" : "none";
    default:
      return "none";
  }
}

const INTEGER_DIGITS: Partial<Record<DataType["kind"], number>> = { tinyint: 3, smallint: 5, int: 10, bigint: 19 };

function integerDigits(type: DataType): number {
  return type.kind === "decimal" ? type.precision - type.scale : (INTEGER_DIGITS[type.kind] ?? Number.NaN);
}

/** Whether a cast keeps every value exactly, and so keeps equality and order too. */
export function isExactWidening(from: DataType, to: DataType): boolean {
  if (to.kind === "double") return from.kind === "float" || (isIntegral(from) && from.kind !== "bigint");
  if (isIntegral(to)) return isIntegral(from) && integerDigits(from) <= integerDigits(to);
  if (to.kind !== "decimal") return false;
  return integerDigits(from) <= integerDigits(to) && (from.kind !== "decimal" || from.scale <= to.scale);
}

/** Whether there is no value that the cast fails on, but for a date beyond the range of timestamps. */
export function alwaysConverts(from: DataType, to: DataType): boolean {
  if (from.kind === "void" || to.kind === "string" || to.kind === "binary" || sameType(from, to)) return true;
  if (from.kind === "string" || (from.kind === "date" && !isDatetime(to))) return false;
  if (isNested(from)) return childTypes(from).every((child, i) => alwaysConverts(child, childTypes(to)[i]));
  if (to.kind === "boolean" || isFloating(to) || isExactWidening(from, to)) return true;
  if (from.kind === "boolean") return to.kind !== "decimal" || integerDigits(to) > 0;
  if (from.kind === "decimal" && to.kind === "decimal") return integerDigits(from) < integerDigits(to);
  return isDatetime(from) && isDatetime(to);
}

function castMayFail(from: DataType, to: DataType): boolean {
  const makesTimestamp = containsKind(to, "timestamp") || containsKind(to, "timestamp_ntz");
  return !alwaysConverts(from, to) || (makesTimestamp && from.kind !== "void");
}

/** The number of nodes if no node were shared, which bounds both the depth and the size of generated code. */
export const treeSize: (expression: Expression) => number = memoized(({ args }) =>
  args.reduce((size, arg) => size + treeSize(arg), 1),
);

/** The expression without the checks around it, which do not change its value. */
export function unchecked(expression: Expression): Expression {
  return expression.kind === "Check" ? unchecked(expression.args[0]) : expression;
}

/** The accumulators whose rows may come, and whose partial results may be merged, in any order. */
export const UNORDERED = new Set(["sum", "count", "min", "max", "bits", "moments", "comoments"]);
