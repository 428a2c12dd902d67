import type { Accumulator } from "../../compile/library.js";
import { present } from "../../compile/value.js";
import { MAX_SAFE } from "../../core/wide.js";
import { mergeAgain } from "./merge-again.js";

/** The number of rows in which no argument is NULL. With `data: "merge"`, the sum of such counts. */
export const countAccumulator: Accumulator = {
  start: ({ data }, state) => {
    const count = state.number("0");
    return {
      update: (code, args) =>
        code.unlessNull(args, () => code.line(`${count()} += ${data === "merge" ? args[0].datum : "1"};`)),
      finish: () => present(count(), MAX_SAFE),
    };
  },
  merge: (call, partial) => ({ ...mergeAgain(call, partial), data: "merge" }),
};
