import type { Code } from "../../compile/code.js";
import type { Accumulation, Accumulator, GroupState, Slot } from "../../compile/library.js";
import { present } from "../../compile/value.js";
import { type DataType, typeSql } from "../../core/data-types.js";
import { representationOf } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import { fitsInt64, MAX_SAFE, powerOfTen, toWide, type Wide } from "../../core/wide.js";
import type { AggregateCall } from "../../plan/expression.js";
import { isAnsiInterval } from "../parameters.js";
import { mergeAgain } from "./merge-again.js";

/**
 * The sum of the values that are not NULL, or NULL if there are none. Integers add exactly, and only the total is
 * checked against the call's type, which has at least 64 bits. With `data: "try"`, a total that does not fit is NULL.
 *
 * A sum starts as -0, which no addition gives back, so "no values yet" needs no flag.
 */
export const sumAccumulator: Accumulator = {
  start: (call, state) => (representationOf(call.type) === "float64" ? floatSum(state) : exactSum(call, state)),
  merge: mergeAgain,
};

const isUntouched = (code: Code, sum: Slot): string => code.constant("isNull", `Object.is(${sum()}, -0)`);

function floatSum(state: GroupState): Accumulation {
  const sum = state.number("-0");
  return {
    update: (code, [value]) => code.unlessNull([value], () => code.line(`${sum()} += ${value.datum} + 0;`)),
    finish: (code) => ({ ...present(sum()), isNull: isUntouched(code, sum) }),
  };
}

/** Adds in a double while that is exact, and moves the running sum into a bigint when it would not be. */
function exactSum({ type, data }: AggregateCall, state: GroupState): Accumulation {
  const sum = state.number("-0");
  const carry = state.value();
  return {
    update: (code, [value]) =>
      code.unlessNull([value], () => {
        const term = code.hold(value);
        const added = `${sum()} + ${term}`;
        const next = code.constant("sum", value.magnitude ? added : `typeof ${term} === "number" ? ${added} : NaN`);
        code.line(`if (Math.abs(${next}) <= ${MAX_SAFE}) ${sum()} = ${next};`);
        code.line(
          `else { ${carry()} = (${carry()} ?? 0n) + BigInt(${sum()}) + ${code.bind(addend)}(${term}); ${sum()} = 0; }`,
        );
      }),
    finish: (code, isFinal) => {
      const onOverflow = data === "try" ? "null" : code.settings.ansi ? "fail" : "legacy";
      const fit = (total: Wide): Wide | null => (isFinal ? fitTotal(total, type, onOverflow) : fitPartial(total));
      const carried = `${code.bind(fit)}(${code.bind(toWide)}(${carry()} + BigInt(${sum()})))`;
      const alwaysFits = !isFinal || type.kind !== "decimal" || 10 ** type.precision > MAX_SAFE;
      const total = `${carry()} === undefined ? ${alwaysFits ? sum() : `${code.bind(fit)}(${sum()})`} : ${carried}`;
      return code.propagateNull(type, [{ isNull: isUntouched(code, sum), datum: "0" }], () =>
        code.fromDatum(type, `(${total})`, true),
      );
    },
  };
}

export function sumOverflow(type: DataType): FiresteelError {
  const detail = `The sum does not fit ${typeSql(type)}. Cast the values to a wider type, or use try_sum to get NULL.`;
  return new FiresteelError(
    isAnsiInterval(type) ? "INTERVAL_ARITHMETIC_OVERFLOW.WITH_SUGGESTION" : "ARITHMETIC_OVERFLOW",
    detail,
  );
}

/** Stands for a partial sum that a vector cannot hold. No value of any type is this large. */
const OVERFLOWED = 2n ** 127n - 1n;

/** A partial sum may pass the type's range, since later values may bring it back. */
function fitPartial(total: Wide): Wide {
  return typeof total === "number" || BigInt.asIntN(128, total) === total ? total : OVERFLOWED;
}

function addend(term: Wide): bigint {
  return term === OVERFLOWED ? OVERFLOWED * OVERFLOWED : BigInt(term);
}

function fitTotal(total: Wide, type: DataType, onOverflow: "null" | "fail" | "legacy"): Wide | null {
  if (type.kind === "decimal" ? (total < 0 ? -total : total) < powerOfTen(type.precision) : fitsInt64(total)) {
    return total;
  }
  if (onOverflow === "legacy" && type.kind === "bigint") return toWide(BigInt.asIntN(64, BigInt(total)));
  if (onOverflow === "null" || (onOverflow === "legacy" && type.kind === "decimal")) return null;
  throw sumOverflow(type);
}
