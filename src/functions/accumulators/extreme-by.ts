import type { Code } from "../../compile/code.js";
import { comparison } from "../../compile/emit-comparison.js";
import type { Accumulator } from "../../compile/library.js";
import { datumOrNull, present, type Value } from "../../compile/value.js";
import { childTypes } from "../../core/data-types.js";
import { representationOf } from "../../core/datum.js";
import { mergeStates, phaseOf } from "./merge-again.js";

/**
 * Of a value and a key, the struct of both from the row whose key is best, or NULL if all keys are NULL.
 * `data` is `<=` or `>=`, so the last of equal keys wins.
 */
export const extremeByAccumulator: Accumulator = {
  start: (call, state) => {
    const { merges, data } = phaseOf(call);
    const keyType = childTypes(call.type)[1];
    const seen = state.number("0");
    const best = ["int32", "float64"].includes(representationOf(keyType)) ? state.number("0") : state.value();
    const kept = state.value();
    const offer = (code: Code, datum: string, key: Value): void => {
      const held = present(code.hold(key), key.magnitude);
      const isBetter = comparison(code, data as "<=" | ">=", keyType, held, present(best()));
      code.line(
        `if (${seen()} === 0 || ${isBetter}) { ${seen()} = 1; ${best()} = ${held.datum}; ${kept()} = ${datum}; }`,
      );
    };
    return {
      update: (code, [value, key]) =>
        merges
          ? code.unlessNull([value], () => offer(code, `${code.hold(value)}[0]`, present(`${code.hold(value)}[1]`)))
          : code.unlessNull([key], () => offer(code, datumOrNull(value), key)),
      finish: (code) => code.fromDatum(call.type, `${seen()} === 0 ? null : [${kept()}, ${best()}]`, true),
    };
  },
  merge: mergeStates,
};
