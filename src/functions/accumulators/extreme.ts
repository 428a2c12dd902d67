import { comparison } from "../../compile/emit-comparison.js";
import type { Accumulator } from "../../compile/library.js";
import { present } from "../../compile/value.js";
import { representationOf } from "../../core/datum.js";
import { mergeAgain } from "./merge-again.js";

/** Keeps the value that is `better` than all others in Spark's order, skipping NULLs. */
function extreme(better: "<" | ">"): Accumulator {
  return {
    start: ({ type }, state) => {
      const seen = state.number("0");
      const best = ["int32", "float64"].includes(representationOf(type)) ? state.number("0") : state.value();
      return {
        update: (code, [value]) =>
          code.unlessNull([value], () => {
            const held = present(code.hold(value), value.magnitude);
            const isBetter = comparison(code, better, type, held, present(best()));
            code.line(`if (${seen()} === 0 || ${isBetter}) { ${seen()} = 1; ${best()} = ${held.datum}; }`);
          }),
        finish: (code) => ({ isNull: code.constant("isNull", `${seen()} === 0`), datum: best() }),
      };
    },
    merge: mergeAgain,
  };
}

export const minAccumulator: Accumulator = extreme("<");
export const maxAccumulator: Accumulator = extreme(">");
