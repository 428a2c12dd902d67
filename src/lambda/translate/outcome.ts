import { BOOLEAN } from "../../core/data-types.js";
import { FALSE, TRUE } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { branched } from "./branching.js";
import { choose } from "./choose.js";
import { negate } from "./logic.js";
import type { Machine, Store } from "./machine.js";
import { type Symbolic, UNDEFINED } from "./symbolic.js";

/** How a statement ends. An exception is a return of a value that throws, since nothing here can catch one. */
export type Ending = "normal" | "return" | `break ${string}` | `continue ${string}`;

export interface Exit {
  /** Exactly one of an outcome's exits holds. */
  readonly when: Expression;
  readonly value: Symbolic;
  readonly store: Store;
}

/** The ways in which a statement can end. Paths that end alike are merged, so what follows them is run once. */
export type Outcome = ReadonlyMap<Ending, Exit>;

export function ending(m: Machine, how: Ending, value: Symbolic = UNDEFINED): Outcome {
  return new Map([[how, { when: TRUE, value, store: m.store }]]);
}

/** The outcome of `if (test) ... else ...`. */
export function either(m: Machine, undecided: Expression, ifTrue: () => Outcome, ifFalse: () => Outcome): Outcome {
  const test = m.decide(undecided);
  if (test.kind === "Literal") return test.value === true ? ifTrue() : ifFalse();
  return merged(m, test, m.assuming(test, ifTrue), m.assuming(negate(test), ifFalse));
}

function merged(m: Machine, test: Expression, ifTrue: Outcome, ifFalse: Outcome): Outcome {
  const endings = new Set([...ifTrue.keys(), ...ifFalse.keys()]);
  const whenOf = (outcome: Outcome, how: Ending): Expression =>
    outcome.has(how) && outcome.size === 1 ? TRUE : (outcome.get(how)?.when ?? FALSE);
  const exitOf = (how: Ending): Exit => {
    const [a, b] = [ifTrue.get(how), ifFalse.get(how)];
    const when = endings.size === 1 ? TRUE : branched(test, whenOf(ifTrue, how), whenOf(ifFalse, how), BOOLEAN);
    if (a === undefined || b === undefined) return { ...((a ?? b) as Exit), when };
    return { when, value: choose(test, a.value, b.value), store: m.interpreter.mergeStores(m, test, a.store, b.store) };
  };
  return new Map([...endings].map((how) => [how, exitOf(how)]));
}

/** Goes on with `rest` from the paths that end in one way. */
export function resume(m: Machine, outcome: Outcome, how: Ending, rest: () => Outcome): Outcome {
  const exit = outcome.get(how);
  if (exit === undefined) return outcome;
  const run = (): Outcome => {
    m.store = exit.store;
    return rest();
  };
  if (outcome.size === 1) return run();
  const others = new Map([...outcome].filter(([own]) => own !== how));
  const elsewhere = others.size === 1 ? [...others.values()][0].when : negate(exit.when);
  return merged(
    m,
    elsewhere,
    others,
    m.assuming(exit.when, () => m.assuming(negate(elsewhere), run)),
  );
}

/** The outcome after the statement that some `break`s or `continue`s aim at. */
export function landing(m: Machine, outcome: Outcome, jumps: readonly Ending[]): Outcome {
  return jumps.reduce((so, how) => resume(m, so, how, () => ending(m, "normal")), outcome);
}

/** Applies `use` to each thing that a value can be, as `Machine.split` does. */
export function forEachLeaf(m: Machine, value: Symbolic, use: (leaf: Symbolic) => Outcome): Outcome {
  if (value.kind === "throws") return value.cause === "inherited" ? use(value) : ending(m, "return", value);
  if (value.kind !== "choice") return use(value);
  return either(
    m,
    value.test,
    () => forEachLeaf(m, value.ifTrue, use),
    () => forEachLeaf(m, value.ifFalse, use),
  );
}
