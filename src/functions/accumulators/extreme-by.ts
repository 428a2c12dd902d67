import { comparison } from "../../compile/emit-comparison.js";
import type { Accumulator } from "../../compile/library.js";
import { datumOrNull, present } from "../../compile/value.js";
import { representationOf } from "../../core/datum.js";
import { getField } from "../../plan/build-expression.js";

/**
 * Of a value and a key, the struct of both from the row whose key is best, or NULL if all keys are NULL.
 * `data` is `<=` or `>=`, so the last of equal keys wins.
 */
export const extremeByAccumulator: Accumulator = {
  start: ({ type, args: [, { type: keyType }], data }, state) => {
    const seen = state.number("0");
    const best = ["int32", "float64"].includes(representationOf(keyType)) ? state.number("0") : state.value();
    const kept = state.value();
    return {
      update: (code, [value, key]) =>
        code.unlessNull([key], () => {
          const held = present(code.hold(key), key.magnitude);
          const isBetter = comparison(code, data as "<=" | ">=", keyType, held, present(best()));
          code.block(`if (${seen()} === 0 || ${isBetter})`, () =>
            code.line(`${seen()} = 1; ${best()} = ${held.datum}; ${kept()} = ${datumOrNull(value)};`),
          );
        }),
      finish: (code) => code.fromDatum(type, `${seen()} === 0 ? null : [${kept()}, ${best()}]`, true),
    };
  },
  merge: (call, partial) => ({ ...call, args: [getField(partial, 0), getField(partial, 1)], filtered: false }),
};
