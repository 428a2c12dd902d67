import { isDeepStrictEqual } from "node:util";
import { type DataType, isIntegral, sameType, typeSql } from "../../core/data-types.js";
import type { CastMode, Expression } from "../../plan/expression.js";
import { mismatch } from "../mismatch.js";
import { isAnsiInterval } from "../parameters.js";
import { canCast, mayBecomeNull } from "./cast-rules.js";

/** Equality of types, nullability included. */
export function isSameExactly(a: DataType, b: DataType): boolean {
  return a === b || (a.kind === b.kind && isDeepStrictEqual(a, b));
}

/** The cast, or Spark's error if it has none. A cast to the expression's own type is the expression. */
export function resolveCast(expression: Expression, type: DataType, mode: CastMode): Expression {
  const from = expression.type;
  // Beside a DECIMAL, `CAST(1 AS INT)` has all the digits of an INT and `1` has one, so that cast must stay.
  if (isSameExactly(from, type) && !(expression.kind === "Literal" && isIntegral(type))) return expression;
  if (!canCast(from, type, mode)) throw noSuchCast(from, type, mode);
  const nullable = expression.nullable || mayBecomeNull(from, type, mode);
  return { kind: "Cast", type, nullable, args: [expression], mode: effectiveMode(from, type, mode) };
}

/** The optimizer takes a cast to be one that can fail just if its mode is `ansi`. */
function effectiveMode(from: DataType, to: DataType, mode: CastMode): CastMode {
  if (sameType(from, to)) return "legacy";
  return mode === "legacy" && (isAnsiInterval(from) || isAnsiInterval(to)) ? "ansi" : mode;
}

function noSuchCast(from: DataType, to: DataType, mode: CastMode): Error {
  const cause = `${typeSql(from)} cannot be cast to ${typeSql(to)}`;
  if (mode !== "ansi" || !canCast(from, to, "legacy")) return mismatch("CAST_WITHOUT_SUGGESTION", "cast", `${cause}.`);
  const detail = `${cause} in ANSI mode. To allow it, set spark.sql.ansi.enabled to false.`;
  return mismatch("CAST_WITH_CONF_SUGGESTION", "cast", detail);
}
