import {
  childTypes,
  type DataType,
  isDatetime,
  isFloating,
  isIntegral,
  isNested,
  isNumeric,
} from "../../core/data-types.js";
import type { CastMode } from "../../plan/expression.js";
import { alwaysConverts, isExactWidening } from "../../plan/expression-properties.js";
import { scaleOf } from "../arithmetic/decimal-types.js";
import { isAnsiInterval } from "../parameters.js";

function childNullability(type: DataType): boolean[] {
  if (type.kind === "array") return [type.containsNull];
  if (type.kind === "map") return [false, type.valueContainsNull];
  return type.kind === "struct" ? type.fields.map(({ nullable }) => nullable) : [];
}

/** Whether Spark has the cast. */
export function canCast(from: DataType, to: DataType, mode: CastMode): boolean {
  if (from.kind === "void") return true;
  if (from.kind === "object" || to.kind === "object") return from.kind === to.kind;
  if (to.kind === "string") return true;
  if (isNested(from) || isNested(to)) return from.kind === to.kind && canCastChildren(from, to, mode);
  if (from.kind === to.kind) return true;
  if (from.kind === "string") return to.kind !== "void";
  if (isDatetime(from) && isDatetime(to)) return true;
  if (isAnsiInterval(from) || isAnsiInterval(to)) return [from, to].some((t) => isIntegral(t) || t.kind === "decimal");
  const hasNumber = ({ kind }: DataType): boolean => kind === "boolean" || kind === "timestamp";
  if (isNumeric(from) ? isNumeric(to) || hasNumber(to) : hasNumber(from) && isNumeric(to)) return true;
  if (mode !== "legacy") return false;
  if (from.kind === "date") return isNumeric(to) || to.kind === "boolean";
  return (hasNumber(from) && hasNumber(to)) || (isIntegral(from) && to.kind === "binary");
}

function canCastChildren(from: DataType, to: DataType, mode: CastMode): boolean {
  const [sources, targets] = [childTypes(from), childTypes(to)];
  const [hasNull, takesNull] = [childNullability(from), childNullability(to)];
  const keepsNotNull = (i: number): boolean => !hasNull[i] && !mayBecomeNull(sources[i], targets[i], mode);
  return (
    sources.length === targets.length &&
    sources.every((source, i) => canCast(source, targets[i], mode) && (takesNull[i] || keepsNotNull(i)))
  );
}

/** Whether the cast can give NULL for a value that is not NULL. */
export function mayBecomeNull(from: DataType, to: DataType, mode: CastMode): boolean {
  if (alwaysConverts(from, to)) return false;
  if (mode === "try") return true;
  if (isNested(from)) return false;
  if ((isFloating(from) && to.kind === "decimal") || to.kind === "interval") return true;
  return mode === "legacy" && !(isNumeric(from) && isIntegral(to)) && !isAnsiInterval(from) && !isAnsiInterval(to);
}

/** Whether the cast is between number types and leaves every datum as it is. */
export function keepsDatum(from: DataType, to: DataType): boolean {
  return isExactWidening(from, to) && scaleOf(from) === scaleOf(to);
}
