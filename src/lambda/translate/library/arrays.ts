import { fall } from "../../untranslatable.js";
import { jsColumn } from "../calls.js";
import { concatenate, doubleOf, narrowed, nullish, textExpression, toText } from "../coerce.js";
import { equals } from "../compare.js";
import { isAmong } from "../lookup.js";
import type { Machine } from "../machine.js";
import { parameterFor } from "../materialize.js";
import { getMember } from "../members.js";
import { mutate, seal, unchanging } from "../mutation.js";
import { itemsOf, plainDataOf, prototypeOf } from "../parts.js";
import { arrayColumn, elementAt, iterated, joined, lengthOf, MAX_UNROLLED, pureLambda } from "../sequences.js";
import { NUMBER, TEXT } from "../shapes.js";
import { column, constant, isMissing, isUndefined, list, type Symbolic, UNDEFINED } from "../symbolic.js";
import { asItems, flatMapped, indexWhere, mapped, shortItems, someOf } from "./array-callbacks.js";
import { atMost, type Handler, type Handlers, known, of, unsupported } from "./handler.js";

type Method = (m: Machine, array: Symbolic, args: readonly Symbolic[]) => Symbolic;

/** A handler for a method that takes up to `count` arguments. */
function reading(count: number, method: Method): Handler {
  return (m, receiver, args) => {
    atMost(m, args, count);
    return m.contents(receiver, (array) => method(m, array, args));
  };
}

const copying = (count: number, method: Method): Handler =>
  reading(count, (m, array, args) => m.allocate(method(m, array, args)));

/** `sort` and `reverse`, which change their receiver and give it back. */
function inPlace(method: Method): Handler {
  return (m, receiver, args) =>
    mutate(m, receiver, (array, replace) => {
      replace(method(m, array, args));
      return receiver;
    });
}

export function includes(m: Machine, array: Symbolic, [wanted = UNDEFINED]: readonly Symbolic[]): Symbolic {
  const items = itemsOf(array);
  if (items?.every((item) => item.kind === "constant"))
    return isAmong(
      m,
      wanted,
      items.map((item) => item.value),
    );
  return someOf(m, array, (item) => equals(m, "sameValueZero", item, wanted));
}

function slice(m: Machine, array: Symbolic, [start = UNDEFINED, end = UNDEFINED]: readonly Symbolic[]): Symbolic {
  const items = itemsOf(array);
  if (items !== undefined && start.kind === "constant" && end.kind === "constant") {
    return list(items.slice(known(m, start) as number, known(m, end) as number));
  }
  const last = m.branch(
    equals(m, "strict", end, UNDEFINED),
    () => constant(Number.POSITIVE_INFINITY),
    () => narrowed(m, end),
  );
  const { expression, shape } = arrayColumn(m, array);
  return jsColumn("array.slice", [expression, doubleOf(m, start), doubleOf(m, last)], shape);
}

function at(m: Machine, array: Symbolic, [index = UNDEFINED]: readonly Symbolic[]): Symbolic {
  const items = itemsOf(array);
  if (items !== undefined && index.kind === "constant") return items.at(known(m, index) as number) ?? UNDEFINED;
  const source = arrayColumn(m, array);
  return elementAt(m, source, jsColumn("positionOf", [lengthOf(source).expression, doubleOf(m, index)], NUMBER));
}

function join(m: Machine, array: Symbolic, [given = UNDEFINED]: readonly Symbolic[]): Symbolic {
  const separator = m.branch(
    equals(m, "strict", given, UNDEFINED),
    () => constant(","),
    () => toText(m, given),
  );
  const texts = mapped(m, array, (item) =>
    m.branch(
      nullish(m, item),
      () => constant(""),
      () => toText(m, item),
    ),
  );
  const items = shortItems(texts);
  if (items !== undefined)
    return concatenate(
      m,
      items.flatMap((item, i) => (i === 0 ? [item] : [separator, item])),
    );
  return jsColumn("array.join", [arrayColumn(m, texts).expression, textExpression(m, separator)], TEXT);
}

function reversed(m: Machine, array: Symbolic): Symbolic {
  const items = itemsOf(array);
  if (items !== undefined) return list(items.toReversed());
  const { expression, shape } = arrayColumn(m, array);
  return jsColumn("array.toReversed", [expression], shape);
}

function sorted(m: Machine, array: Symbolic, [comparator = UNDEFINED]: readonly Symbolic[]): Symbolic {
  const { expression, shape } = arrayColumn(m, array);
  const { element } = shape;
  if (element.missing === "undefined") fall(`${m.quote} sorts an array that may hold undefined`);
  if (isUndefined(comparator) && element.kind === "string") return jsColumn("array.toSorted", [expression], shape);
  const pair = [parameterFor("left", element, expression), parameterFor("right", element, expression)];
  const order = pureLambda(m, pair, () =>
    isUndefined(comparator)
      ? jsColumn(
          "order",
          pair.map((item) => textExpression(m, item)),
          NUMBER,
        )
      : column(NUMBER, doubleOf(m, m.call(comparator, pair))),
  );
  return jsColumn("array.toSorted", [expression, order.expression], shape);
}

function adding(
  place: (array: Symbolic, items: Symbolic) => Symbolic[],
): (m: Machine, receiver: Symbolic, items: Symbolic) => Symbolic {
  return (m, receiver, items) =>
    mutate(m, receiver, (array, replace) => {
      const longer = joined(m, place(array, items));
      replace(longer);
      return getMember(m, longer, constant("length"));
    });
}

export const push = adding((array, items) => [array, items]);
const unshift = adding((array, items) => [items, array]);

function removing(index: 0 | -1): Handler {
  return (m, receiver) =>
    mutate(m, receiver, (array, replace) => {
      replace(slice(m, array, index === 0 ? [constant(1)] : [constant(0), constant(-1)]));
      return at(m, array, [constant(index)]);
    });
}

const from: Handler = (m, _, [source = UNDEFINED, change = UNDEFINED]) => {
  const data = plainDataOf(m, source)?.value;
  const length =
    typeof data === "object" && data !== null && !(Symbol.iterator in data) ? Reflect.get(data, "length") : undefined;
  if (length !== undefined && !(length <= MAX_UNROLLED)) unsupported(m);
  const items = length === undefined ? iterated(m, source) : list(Array.from(data as unknown[], constant));
  const copy = (array: Symbolic): Symbolic =>
    mapped(m, array, (item, i) => (isUndefined(change) ? item : m.call(change, [item, i])));
  return m.allocate(unchanging(m, source, () => m.alternatives(items, copy)));
};

const entries: Handler = (m, receiver) => {
  seal(m, receiver);
  return m.contents(receiver, (array) => ({
    kind: "iterator",
    items: mapped(m, array, (item, index) => list([index, item])),
  }));
};

export const arrayHandlers: Handlers = {
  ...of("Array", {
    from,
    of: (m, _, args) => m.allocate(list(args)),
    isArray: (m, _, [value = UNDEFINED]) =>
      m.contents(value, (content) => constant(!isMissing(content) && prototypeOf(content) === Array.prototype)),
  }),
  ...of("Array.prototype", {
    includes: reading(1, includes),
    indexOf: reading(1, (m, array, [wanted = UNDEFINED]) =>
      indexWhere(m, array, (item) => equals(m, "strict", item, wanted)),
    ),
    lastIndexOf: (m, receiver, args) =>
      args.length === 1
        ? m.contents(receiver, (array) => indexWhere(m, array, (item) => equals(m, "strict", item, args[0]), true))
        : unsupported(m),
    at: reading(1, at),
    join: reading(1, join),
    toString: reading(0, join),
    entries,
    slice: copying(2, slice),
    concat: copying(Number.POSITIVE_INFINITY, (m, array, args) =>
      joined(m, [array, ...args.map((arg) => asItems(m, arg))]),
    ),
    flat: copying(0, (m, array) => flatMapped(m, array, (item) => item)),
    toReversed: copying(0, reversed),
    toSorted: copying(1, sorted),
    reverse: inPlace(reversed),
    sort: inPlace(sorted),
    push: (m, receiver, args) => push(m, receiver, list(args)),
    unshift: (m, receiver, args) => unshift(m, receiver, list(args)),
    pop: removing(-1),
    shift: removing(0),
  }),
};
