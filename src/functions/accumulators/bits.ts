import type { Accumulator } from "../../compile/library.js";
import { representationOf } from "../../core/datum.js";
import { WIDE_OPERATIONS } from "../arithmetic/bitwise.js";
import { mergeAgain } from "./merge-again.js";

/** Joins the integers that are not NULL with the operator in `data`: `&`, `|` or `^`. */
export const bitsAccumulator: Accumulator = {
  start: ({ type, data }, state) => {
    const operator = data as keyof typeof WIDE_OPERATIONS;
    const isNarrow = representationOf(type) === "int32";
    const seen = state.number("0");
    const bits = isNarrow ? state.number("0") : state.value();
    return {
      update: (code, [value]) =>
        code.unlessNull([value], () => {
          const term = code.hold(value);
          const joined = isNarrow
            ? `${bits()} ${operator} ${term}`
            : `${code.bind(WIDE_OPERATIONS[operator], "joinBits")}(${bits()}, ${term})`;
          code.line(`${bits()} = ${seen()} === 0 ? ${term} : ${joined};`);
          code.line(`${seen()} = 1;`);
        }),
      finish: (code) => code.fromDatum(type, `${seen()} === 0 ? null : ${bits()}`, true),
    };
  },
  merge: mergeAgain,
};
