import type { DataType } from "../../core/data-types.js";
import { BIGINT, BOOLEAN, INT, isFloating, isIntegral } from "../../core/data-types.js";
import { resolveCall } from "../../functions/registry.js";
import { FALSE, literal } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { unchecked } from "../../plan/expression-properties.js";
import { isJsCall, jsCall, widen } from "./calls.js";
import { truth } from "./logic.js";
import type { Machine } from "./machine.js";

/** Whether two values of the type may round to one double, as decimals of over 15 digits may. */
export function outgrowsDouble(type: DataType): boolean {
  return type.kind === "decimal" && type.precision > 15;
}

/**
 * The same number in the type that it came from, where the sign of a zero does not matter: in comparisons, keys and
 * text. So `r.id % 10 === 0` is computed in integers, as SQL would.
 */
export function narrowest(m: Machine, number: Expression): Expression {
  if (number.kind === "Cast" && number.type.kind === "double")
    return outgrowsDouble(number.args[0].type) ? number : unchecked(number.args[0]);
  if (!isJsCall(number, "remainder")) return number;
  const [dividend, divisor] = [narrowest(m, number.args[0]), number.args[1]];
  const by = divisor.kind === "Literal" ? (divisor.value as number) : 0;
  if (!isIntegral(dividend.type) || (by | 0) !== by || by === 0) return number;
  const type = dividend.type.kind === "bigint" ? BIGINT : INT;
  return sqlCall(m, "%", [widen(dividend, type), literal(by, type)]);
}

/** A call of one of SQL's functions, with arguments for which it cannot fail. */
export function sqlCall(m: Machine, name: string, args: readonly Expression[]): Expression {
  const call = resolveCall(name, args, m.settings);
  return call.kind === "Call" ? { ...call, failure: "none" } : call;
}

function mayBeNaN(number: Expression): boolean {
  if (!isFloating(number.type)) return false;
  if (number.kind === "Literal") return Number.isNaN(number.value);
  if (number.kind === "Cast" || number.kind === "Coalesce") return number.args.some(mayBeNaN);
  return !isJsCall(number, "getTime");
}

export function isNaNTest(number: Expression): Expression {
  if (!mayBeNaN(number)) return FALSE;
  return number.kind === "Literal" ? truth(true) : jsCall("isNotANumber", [number], BOOLEAN);
}
