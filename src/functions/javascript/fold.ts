import type { Accumulator } from "../../compile/library.js";
import type { Attribute, Expression } from "../../plan/expression.js";

/** One step of a fold: the next state, in terms of the state so far and an item. */
export interface FoldStep {
  readonly state: Attribute;
  readonly item: Attribute;
  readonly next: Expression;
}

/** The `data` of a `js.fold`. No state is NULL. */
export interface Fold {
  /** The state before the first item. Without it, the first item is the state. */
  readonly start?: Expression;
  readonly add: FoldStep;
  /** The step whose item is the state of some later rows. */
  readonly merge: FoldStep;
}

/** Folds the values that are not NULL with translated functions. It is NULL if there are none. */
export const foldAccumulator: Accumulator = {
  start: ({ type, data }, group) => {
    const { start, add } = data as Fold;
    const slot = group.value();
    return {
      update: (code, [value]) =>
        code.unlessNull([value], () => {
          const item = { ...value, isNull: "false" };
          code.block(`if (${slot()} === undefined)`, () =>
            code.line(`${slot()} = ${(start ? code.evaluate(start) : item).datum};`),
          );
          code.block(start ? "" : "else", () => {
            code.define(add.state, () => code.fromDatum(type, slot(), false));
            code.define(add.item, () => item);
            code.line(`${slot()} = ${code.evaluate(add.next).datum};`);
          });
        }),
      finish: (code) => code.fromDatum(type, `${slot()} ?? null`, true),
    };
  },
  merge: (call, partial) => {
    const { merge } = call.data as Fold;
    return { ...call, args: [partial], data: { add: merge, merge } satisfies Fold };
  },
};
