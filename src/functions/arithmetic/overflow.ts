import type { Code } from "../../compile/code.js";
import { type DataType, isIntegral, typeSql } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Wide } from "../../core/wide.js";
import type { CastMode, Expression } from "../../plan/expression.js";
import { keepsDatum } from "../cast/cast-rules.js";
import { isAnsiInterval } from "../parameters.js";
import type { Overflow } from "./emit-exact.js";
import { absWide, bitsOf, rangeOf, wrapTo } from "./exact.js";

/** No datum of the expression, which has an exact type, is further from zero than this. */
export function boundOf(expression: Expression): Wide {
  if (expression.kind === "Literal") return absWide((expression.value ?? 0) as Wide);
  const { type, args } = expression;
  return expression.kind === "Cast" && keepsDatum(args[0].type, type) ? boundOf(args[0]) : absWide(rangeOf(type).min);
}

function overflowCode(type: DataType): string {
  if (type.kind === "decimal") return "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION";
  if (isAnsiInterval(type)) return "INTERVAL_ARITHMETIC_OVERFLOW.WITH_SUGGESTION";
  return "ARITHMETIC_OVERFLOW";
}

export function overflowError(name: string, type: DataType, code: string = overflowCode(type)): FiresteelError {
  const wayOut = "Cast the operands to a wider type, or use a try_ function, such as try_add, to get NULL.";
  return new FiresteelError(code, `The result of \`${name}\` does not fit ${typeSql(type)}. ${wayOut}`);
}

/** Outside ANSI mode, integers wrap and DECIMALs become NULL, but other types still fail. */
export function outcomeOfOverflow(type: DataType, mode: CastMode): "error" | "null" | "wrap" {
  if (mode === "try" || (mode === "legacy" && type.kind === "decimal")) return "null";
  return mode === "legacy" && isIntegral(type) ? "wrap" : "error";
}

/** The function that deals with a result of `name` that does not fit `type`. */
export function onOverflow(name: string, type: DataType, mode: CastMode): (value: Wide) => Wide | null {
  const outcome = outcomeOfOverflow(type, mode);
  const isNarrowOperator = isIntegral(type) && bitsOf(type) < 32 && ["+", "-", "*"].includes(name);
  return function overflow(value) {
    if (outcome !== "error") return outcome === "wrap" ? wrapTo(type, value) : null;
    throw overflowError(name, type, isNarrowOperator ? "BINARY_ARITHMETIC_OVERFLOW" : undefined);
  };
}

export function emitOverflow(code: Code, name: string, type: DataType, mode: CastMode): Overflow {
  return {
    source: (value) => `${code.bind(onOverflow(name, type, mode))}(${value})`,
    givesNull: outcomeOfOverflow(type, mode) === "null",
  };
}
