import type { Accumulator } from "../../compile/library.js";
import type { Datum } from "../../core/datum.js";
import { mergeStates, phaseOf } from "./merge-again.js";

/** A group's state as an object, for aggregates that a few numbers cannot hold. */
export interface Summary {
  /** Takes a row's arguments, none of them NULL. */
  add(...datums: never[]): void;
  /** Takes what another summary with the same options gave from `save`. */
  merge(saved: never): void;
  /** The state, as a datum of the call's type. More rows may follow. */
  save(): NonNullable<Datum>;
}

/** An accumulator of the rows with no NULL argument. `create` is given the call's `data`. */
export function summarizing<Options>(create: (options: Options) => Summary): Accumulator {
  return {
    start: (call, state) => {
      const { merges, data } = phaseOf(call);
      const slot = state.value();
      const newSummary = (): Summary => create(data as Options);
      return {
        update: (code, args) =>
          code.unlessNull(args, () => {
            const datums = args.map(({ datum }) => datum).join(", ");
            code.line(`(${slot()} ??= ${code.bind(newSummary)}()).${merges ? "merge" : "add"}(${datums});`);
          }),
        finish: (code) => code.fromDatum(call.type, `(${slot()} ?? ${code.bind(newSummary)}()).save()`, false),
      };
    },
    merge: mergeStates,
  };
}
