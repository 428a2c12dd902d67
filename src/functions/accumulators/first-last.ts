import type { Accumulator } from "../../compile/library.js";
import { mergeAgain } from "./merge-again.js";

/** Keeps one value that is not NULL. To keep a NULL too, wrap the value in a struct. */
function keepOne(assignment: "??=" | "="): Accumulator {
  return {
    start: ({ type }, state) => {
      const kept = state.value();
      return {
        update: (code, [value]) => code.unlessNull([value], () => code.line(`${kept()} ${assignment} ${value.datum};`)),
        finish: (code) => code.fromDatum(type, `${kept()} ?? null`, true),
      };
    },
    merge: mergeAgain,
  };
}

export const firstAccumulator: Accumulator = keepOne("??=");
export const lastAccumulator: Accumulator = keepOne("=");
