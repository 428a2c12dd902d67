import type { Accumulator } from "../../compile/library.js";

/** An array of the values that are not NULL, in source order. Merging would gain nothing, so it has no `merge`. */
export const collectAccumulator: Accumulator = {
  start: ({ type }, state) => {
    const list = state.value();
    return {
      update: (code, [value]) => code.unlessNull([value], () => code.line(`(${list()} ??= []).push(${value.datum});`)),
      finish: (code) => code.fromDatum(type, `${list()} ?? []`, false),
    };
  },
};
