import type { Code } from "../../compile/code.js";
import type { Value } from "../../compile/value.js";
import { isFloating } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Wide } from "../../core/wide.js";
import type { CastMode } from "../../plan/expression.js";
import { type ComputedFunction, defineFunction, type TypedCall, typeOfFirst } from "../define.js";
import { ANY, repeated } from "../parameters.js";
import { emitFit } from "./emit-exact.js";
import { rangeOf } from "./exact.js";
import { emitOverflow, outcomeOfOverflow } from "./overflow.js";

/** Its `data` is its `CastMode`. */
export type Operated = Pick<TypedCall, "args" | "type" | "data">;

export interface Operation {
  readonly name: string;
  /** Whether a second operand of zero is a fault. */
  readonly divides?: boolean;
  /** The source of the result, from those of floating-point operands, if it takes any. */
  float?(...operands: string[]): string;
  /** The result for exact operands, at the scale of the call's type but not yet checked against its range. */
  exact(code: Code, values: readonly Value[], call: Operated): Value;
  /** No result of `exact` is further from zero than this. */
  bound(call: Operated): Wide;
}

function canOverflow(operation: Operation, call: Operated): boolean {
  return !isFloating(call.type) && operation.bound(call) > rangeOf(call.type).max;
}

function canDivideByZero({ divides }: Operation, { args: [, divisor] }: Operated): boolean {
  return divides === true && (divisor.kind !== "Literal" || divisor.value === 0);
}

function divideByZero(): FiresteelError {
  return new FiresteelError("DIVIDE_BY_ZERO", "Division by zero. Use try_divide or try_mod to get NULL instead.");
}

/** An internal function for an operation, with the checks that its types and its mode need. */
export function numericCall(operation: Operation): ComputedFunction {
  const hasOutcome = (call: Operated, outcome: "error" | "null"): boolean =>
    (canOverflow(operation, call) && outcomeOfOverflow(call.type, call.data as CastMode) === outcome) ||
    (canDivideByZero(operation, call) && (call.data === "ansi") === (outcome === "error"));

  function compute(code: Code, values: readonly Value[], call: Operated): Value | string {
    if (isFloating(call.type) && operation.float !== undefined) {
      const double = operation.float(...values.map((value) => code.hold(value)));
      return call.type.kind === "float" ? `Math.fround(${double})` : double;
    }
    const overflow = emitOverflow(code, operation.name, call.type, call.data as CastMode);
    const exact = operation.exact(code, values, call);
    return emitFit(code, exact, call.type, canOverflow(operation, call) ? overflow : undefined);
  }

  return defineFunction({
    name: operation.name,
    internal: true,
    summary: "Arithmetic on operands that have been cast.",
    parameters: { operands: repeated(ANY) },
    returns: typeOfFirst,
    failure: (call) => (hasOutcome(call, "error") ? "sql" : "none"),
    nullable: (call) => hasOutcome(call, "null"),
    emit: (code, values, call) => {
      if (!canDivideByZero(operation, call)) return compute(code, values, call);
      const isZero = code.constant("isZero", `${values[1].datum} === 0`);
      if (call.data === "ansi") {
        code.line(`if (${isZero}) throw ${code.bind(divideByZero)}();`);
        return compute(code, values, call);
      }
      return code.propagateNull(call.type, [{ ...values[1], isNull: isZero }], () => compute(code, values, call));
    },
  });
}
