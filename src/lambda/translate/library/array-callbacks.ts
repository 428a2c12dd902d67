import type { Shape } from "../../../core/shape.js";
import { isLiteral, isNull } from "../../../plan/build-expression.js";
import type { Expression, Lambda } from "../../../plan/expression.js";
import { arithmetic } from "../arithmetic.js";
import { jsColumn } from "../calls.js";
import { flag } from "../choose.js";
import { narrowed, truthy } from "../coerce.js";
import { equals } from "../compare.js";
import { negate } from "../logic.js";
import { forEachItem } from "../loops.js";
import type { Machine } from "../machine.js";
import { columnOf } from "../materialize.js";
import { getMember } from "../members.js";
import { unchanging } from "../mutation.js";
import { type Exit, ending, resume } from "../outcome.js";
import { itemsOf, prototypeOf } from "../parts.js";
import { arrayColumn, elementAt, itemLambda, joined, MAX_UNROLLED } from "../sequences.js";
import { arrayOf, FLAG, INTEGER, isNothing } from "../shapes.js";
import { unlessThrown } from "../statements.js";
import { column, constant, isMissing, list, type Symbolic, UNDEFINED } from "../symbolic.js";
import { atMost, type Handler, type Handlers, of } from "./handler.js";

// Each method is written out for an array of a known, small length, and is otherwise a call with a lambda.

type Visit<T> = (item: Symbolic, index: Symbolic) => T;

export function shortItems(array: Symbolic): readonly Symbolic[] | undefined {
  const items = itemsOf(array);
  return items !== undefined && items.length <= MAX_UNROLLED ? items : undefined;
}

export function mapped(m: Machine, array: Symbolic, change: Visit<Symbolic>): Symbolic {
  const items = shortItems(array);
  if (items !== undefined) return list(items.map((item, i) => change(item, constant(i))));
  const source = arrayColumn(m, array);
  const { expression, shape } = itemLambda(m, source, (item, index) => columnOf(m, change(item, index)));
  return jsColumn("array.map", [source.expression, expression], arrayOf(shape));
}

/** A value as the items that `concat` and `flatMap` take from it. */
export function asItems(m: Machine, value: Symbolic): Symbolic {
  return m.contents(value, (content, self) =>
    !isMissing(content) && prototypeOf(content) === Array.prototype ? content : list([self]),
  );
}

export function flatMapped(m: Machine, array: Symbolic, change: Visit<Symbolic>): Symbolic {
  const items = shortItems(array);
  if (items !== undefined)
    return joined(
      m,
      items.map((item, i) => asItems(m, change(item, constant(i)))),
    );
  const source = arrayColumn(m, array);
  const { expression, shape } = itemLambda(m, source, (item, index) => arrayColumn(m, asItems(m, change(item, index))));
  return jsColumn("array.flatMap", [source.expression, expression], shape);
}

function withTest(m: Machine, array: Symbolic, test: Visit<Expression>): [array: Expression, test: Expression] {
  const source = arrayColumn(m, array);
  return [source.expression, itemLambda(m, source, (item, index) => column(FLAG, test(item, index))).expression];
}

function filtered(m: Machine, array: Symbolic, test: Visit<Expression>): Symbolic {
  if (shortItems(array) === undefined) {
    const [source, passes] = withTest(m, array, test) as [Expression, Lambda];
    const { element } = arrayColumn(m, array).shape;
    const dropsMissing = isLiteral(
      m.assuming(isNull(passes.parameters[0]), () => m.decide(passes.args[0])),
      false,
    );
    const kept: Shape = dropsMissing && !isNothing(element) ? { ...element, missing: "never" } : element;
    return jsColumn("array.filter", [source, passes], arrayOf(kept));
  }
  return flatMapped(m, array, (item, index) =>
    m.branch(
      test(item, index),
      () => list([narrowed(m, item)]),
      () => list([]),
    ),
  );
}

/** What `found` makes of the first item that passes, among some that are written out. */
function firstOf(
  m: Machine,
  items: readonly Symbolic[],
  isBackward: boolean,
  test: Visit<Expression>,
  found: Visit<Symbolic>,
  none: Symbolic,
): Symbolic {
  const from = (step: number): Symbolic => {
    if (step === items.length) return none;
    const i = isBackward ? items.length - 1 - step : step;
    return m.branch(
      test(items[i], constant(i)),
      () => found(items[i], constant(i)),
      () => from(step + 1),
    );
  };
  return from(0);
}

export function indexWhere(m: Machine, array: Symbolic, test: Visit<Expression>, isBackward = false): Symbolic {
  const items = shortItems(array);
  if (items !== undefined) return firstOf(m, items, isBackward, test, (_, index) => index, constant(-1));
  return jsColumn(isBackward ? "array.findLastIndex" : "array.findIndex", withTest(m, array, test), INTEGER);
}

function itemWhere(m: Machine, array: Symbolic, test: Visit<Expression>, isBackward = false): Symbolic {
  const items = shortItems(array);
  if (items !== undefined) return firstOf(m, items, isBackward, test, (item) => item, UNDEFINED);
  return elementAt(m, arrayColumn(m, array), indexWhere(m, array, test, isBackward));
}

export function someOf(m: Machine, array: Symbolic, test: Visit<Expression>): Symbolic {
  const items = shortItems(array);
  if (items !== undefined) return firstOf(m, items, false, test, () => constant(true), constant(false));
  return jsColumn("array.some", withTest(m, array, test), FLAG);
}

/** Runs `step` for each item, with whatever it changes, and then gives `result`. */
function loop(m: Machine, array: Symbolic, step: Visit<Symbolic>, result: () => Symbolic): Symbolic {
  const rounds = forEachItem(m, array, (item, index) => unlessThrown(m, step(item, index)));
  const { value, store } = resume(m, rounds, "normal", () => ending(m, "return", result())).get("return") as Exit;
  m.store = store;
  return value;
}

export function reduced(
  m: Machine,
  array: Symbolic,
  start: Symbolic,
  step: (total: Symbolic, item: Symbolic, index: Symbolic) => Symbolic,
): Symbolic {
  const total = m.newCell("let", start);
  const add: Visit<Symbolic> = (item, index) => {
    const next = step(m.read(total), item, index);
    m.write(total, next);
    return next;
  };
  return loop(m, array, add, () => m.read(total));
}

const reduce: Handler = (m, receiver, [callback = UNDEFINED, ...rest]) => {
  const call = (total: Symbolic, item: Symbolic, index: Symbolic): Symbolic =>
    unchanging(m, receiver, () => m.call(callback, [total, item, index, receiver]));
  if (rest.length > 0) return reduced(m, receiver, rest[0], call);
  const fromSecond = (): Symbolic =>
    reduced(
      m,
      m.call(constant(Array.prototype.slice), [constant(1)], receiver),
      firstItem(m, receiver),
      (total, item, index) => call(total, item, arithmetic(m, "+", index, constant(1))),
    );
  const isEmpty = equals(m, "strict", getMember(m, receiver, constant("length")), constant(0));
  return m.branch(isEmpty, () => m.throws("TypeError: Reduce of empty array with no initial value"), fromSecond);
};

/** The first item of an array that is not empty. */
function firstItem(m: Machine, array: Symbolic): Symbolic {
  return m.contents(array, (content) => {
    const items = itemsOf(content);
    if (items !== undefined) return items[0];
    const { expression, shape } = arrayColumn(m, content);
    return jsColumn("element", [expression, columnOf(m, constant(0)).expression], shape.element);
  });
}

function withCallback(use: (m: Machine, array: Symbolic, call: Visit<Symbolic>, self: Symbolic) => Symbolic): Handler {
  return (m, receiver, args) => {
    atMost(m, args, 1);
    return m.contents(receiver, (array, self) =>
      use(
        m,
        array,
        (item, index) => unchanging(m, self, () => m.call(args[0] ?? UNDEFINED, [item, index, self])),
        self,
      ),
    );
  };
}

function withPredicate(use: (m: Machine, array: Symbolic, test: Visit<Expression>) => Symbolic): Handler {
  return withCallback((m, array, call) => use(m, array, (item, index) => truthy(m, call(item, index))));
}

export const arrayCallbackHandlers: Handlers = of("Array.prototype", {
  map: withCallback((m, array, call) => m.allocate(mapped(m, array, call))),
  flatMap: withCallback((m, array, call) => m.allocate(flatMapped(m, array, call))),
  forEach: withCallback((m, _, call, self) => loop(m, self, call, () => UNDEFINED)),
  filter: withPredicate((m, array, test) => m.allocate(filtered(m, array, test))),
  some: withPredicate(someOf),
  every: withPredicate((m, array, test) =>
    flag(
      negate(
        truthy(
          m,
          someOf(m, array, (item, index) => negate(test(item, index))),
        ),
      ),
    ),
  ),
  find: withPredicate(itemWhere),
  findLast: withPredicate((m, array, test) => itemWhere(m, array, test, true)),
  findIndex: withPredicate(indexWhere),
  findLastIndex: withPredicate((m, array, test) => indexWhere(m, array, test, true)),
  reduce,
});
