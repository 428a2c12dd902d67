import type { Loop } from "../captured-syntax.js";
import { fall } from "../untranslatable.js";
import { truthy } from "./coerce.js";
import { equals } from "./compare.js";
import { evaluate } from "./expressions.js";
import { fold } from "./fold.js";
import type { Machine } from "./machine.js";
import { watchForChanges } from "./mutation.js";
import { type Ending, type Exit, either, ending, forEachLeaf, landing, type Outcome, resume } from "./outcome.js";
import { fieldAt, itemsOf } from "./parts.js";
import { bind, declare } from "./patterns.js";
import type { Scope } from "./scope.js";
import { type ArrayColumn, arrayColumn, iterated, MAX_UNROLLED } from "./sequences.js";
import { isNothing, NOTHING } from "./shapes.js";
import { declareAll, run } from "./statements.js";
import { constant, fields, isColumnOf, isMissing, list, NULL, type Symbolic, UNDEFINED } from "./symbolic.js";

type Node<Kind> = Loop & { readonly kind: Kind };

export function runLoop(m: Machine, scope: Scope, loop: Loop, labels: readonly string[]): Outcome {
  const continues = ["", ...labels].map((label): Ending => `continue ${label}`);
  const body = (inner: Scope): Outcome => landing(m, run(m, inner, loop.body), continues);
  return landing(m, "subject" in loop ? runForEach(m, scope, loop, body) : runCounted(m, scope, loop, body), [
    "break ",
  ]);
}

/** A loop is written out if the number of its rounds is known at plan time. */
function runCounted(
  m: Machine,
  outer: Scope,
  loop: Exclude<Loop, { subject: unknown }>,
  body: (scope: Scope) => Outcome,
): Outcome {
  const { start, step } = loop.kind === "For" ? loop : ({} as Partial<Node<"For">>);
  const round = (scope: Scope, count: number): Outcome => {
    const skipsTest = loop.test === undefined || (loop.kind === "DoWhile" && count === 0);
    const test = skipsTest ? undefined : truthy(m, evaluate(m, scope, loop.test));
    if (test !== undefined && test.kind !== "Literal")
      fall("it has a loop whose length depends on the row", LOOP_WAY_OUT);
    if (test?.value === false) return ending(m, "normal");
    if (count === MAX_UNROLLED) fall(`it has a loop of more than ${MAX_UNROLLED} rounds`, LOOP_WAY_OUT);
    return resume(m, body(scope), "normal", () => {
      // Each round has its own copy of the loop's variables.
      const next = outer.child();
      for (const [name, cell] of scope.cells) next.cells.set(name, m.newCell(cell.role, m.read(cell)));
      if (step !== undefined) evaluate(m, next, step);
      return round(next, count + 1);
    });
  };
  const first = outer.child();
  if (start === undefined) return round(first, 0);
  declareAll(m, first, [start]);
  return resume(m, run(m, first, start), "normal", () => round(first, 0));
}

const LOOP_WAY_OUT = "Use for...of over an array, or an array method.";

function runForEach(m: Machine, scope: Scope, loop: Node<"ForOf" | "ForIn">, body: (scope: Scope) => Outcome): Outcome {
  const { target, declares } = loop;
  const subject = evaluate(m, scope, loop.subject);
  const keysOf = (leaf: Symbolic): Symbolic => (isMissing(leaf) ? list([]) : m.call(constant(Object.keys), [leaf]));
  const source = loop.kind === "ForIn" ? m.alternatives(subject, keysOf) : subject;
  return forEachItem(m, source, (item) => {
    const inner = scope.child();
    if (declares !== undefined) declare(m, inner, target, declares);
    bind(m, inner, target, item, declares === undefined ? "assign" : "declare");
    return body(inner);
  });
}

/** Runs `body` for the items of an iterable, until it ends in some way other than normally. */
export function forEachItem(
  m: Machine,
  iterable: Symbolic,
  body: (item: Symbolic, index: Symbolic) => Outcome,
): Outcome {
  const guardedBody = (item: Symbolic, index: Symbolic): Outcome => {
    const check = watchForChanges(m, iterable);
    const outcome = body(item, index);
    for (const { store } of outcome.values()) check(store);
    return outcome;
  };
  return forEachLeaf(m, iterated(m, iterable), (array) => {
    const items = itemsOf(array);
    if (items === undefined || items.length > MAX_UNROLLED) return folded(m, arrayColumn(m, array), guardedBody);
    const from = (i: number): Outcome =>
      i === items.length
        ? ending(m, "normal")
        : resume(m, guardedBody(items[i], constant(i)), "normal", () => from(i + 1));
    return from(0);
  });
}

/** The way in which the loop ended early, if it did, is part of the fold's state. */
function folded(m: Machine, array: ArrayColumn, body: (item: Symbolic, index: Symbolic) => Outcome): Outcome {
  const endings: Ending[] = ["normal"];
  const status = m.newCell("let", constant(0));
  // The value is boxed, so that having none yet does not make it nullable.
  const returned = m.newCell("let", NULL);
  const returnedValue = (): Symbolic => {
    const box = m.read(returned);
    const shape = isColumnOf(box, "object") ? box.shape.members[0].shape : NOTHING;
    // Where the loop only throws, the fold has raised the exception before this one is reached.
    if (box.kind !== "column" || (isNothing(shape) && shape.missing === "never"))
      return m.throws("no value", "explicit");
    return fieldAt(box, shape, 0);
  };
  const hasEnded = (how: Ending): ReturnType<typeof truthy> =>
    equals(m, "strict", m.read(status), constant(endings.indexOf(how)));
  fold(m, array, (item, index) => {
    let outcome = either(
      m,
      hasEnded("normal"),
      () => body(item, index),
      () => ending(m, "normal"),
    );
    for (const [how, { value }] of outcome) {
      if (how === "normal") continue;
      if (!endings.includes(how)) endings.push(how);
      outcome = resume(m, outcome, how, () => {
        m.write(status, constant(endings.indexOf(how)));
        if (how === "return") m.write(returned, fields([["value", value]]));
        return ending(m, "normal");
      });
    }
    m.store = (outcome.get("normal") as Exit).store;
  });
  const from = (i: number): Outcome =>
    i === endings.length
      ? ending(m, "normal")
      : either(
          m,
          hasEnded(endings[i]),
          () => ending(m, endings[i], endings[i] === "return" ? returnedValue() : UNDEFINED),
          () => from(i + 1),
        );
  return from(1);
}
