import { jsColumn } from "../calls.js";
import { isAmong, lookUp } from "../lookup.js";
import type { Machine } from "../machine.js";
import { findEntry, getMember } from "../members.js";
import { seal } from "../mutation.js";
import { checkReadable, computed, itemsOf, plainDataOf } from "../parts.js";
import { arrayColumn, iterated } from "../sequences.js";
import { constant, isColumnOf, list, type Symbolic, UNDEFINED } from "../symbolic.js";
import { mapped } from "./array-callbacks.js";
import { includes } from "./arrays.js";
import { type Handler, type Handlers, known, of, unsupported } from "./handler.js";

/** Whether an item of a plain array, or its `part`, is an object that the lambda made, whose copy is another key. */
function hasOwnObject(m: Machine, source: Symbolic, part?: 0): boolean {
  const items = source.kind === "reference" ? (itemsOf(m.read(source.cell)) ?? []) : [];
  return items.some((item) => (part === undefined ? item : getMember(m, item, constant(part))).kind === "reference");
}

/** `new Set(...)`. Its items must be such that equal datums are equal values. */
export function newSet(m: Machine, [source = list([])]: readonly Symbolic[]): Symbolic {
  const data = plainDataOf(m, source);
  if (data !== undefined && !hasOwnObject(m, source)) return computed(m, () => new Set(data.value as unknown[]));
  const { expression, shape } = arrayColumn(m, iterated(m, source));
  if (!["boolean", "number", "bigint", "string", "dateText"].includes(shape.element.kind)) unsupported(m);
  return { kind: "set", items: jsColumn("distinct", [expression], shape) };
}

export function newMap(m: Machine, [source = list([])]: readonly Symbolic[]): Symbolic {
  const entries = known(m, source);
  if (hasOwnObject(m, source, 0)) unsupported(m);
  seal(m, source);
  return computed(m, () => new Map(entries as []));
}

/** A collection that is known at plan time. */
function captured<C>(m: Machine, content: Symbolic, Class: new () => C): C {
  if (content.kind !== "constant" || !(content.value instanceof Class)) return unsupported(m);
  checkReadable(m, content.value);
  return content.value;
}

const size: Handler = (m, receiver) => getMember(m, iterated(m, receiver), constant("length"));

function iterating(part?: 0 | 1): Handler {
  return (m, receiver) =>
    m.alternatives(iterated(m, receiver), (items) => ({
      kind: "iterator",
      items: part === undefined ? items : mapped(m, items, (pair) => getMember(m, pair, constant(part))),
    }));
}

export const collectionHandlers: Handlers = {
  ...of("Map.prototype", {
    get: (m, receiver, [key = UNDEFINED]) =>
      m.contents(receiver, (map) =>
        isColumnOf(map, "map")
          ? findEntry(m, map, key, (value) => value)
          : lookUp(
              m,
              key,
              [...captured(m, map, Map)].map(([own, value]) => [own, constant(value)]),
            ),
      ),
    has: (m, receiver, [key = UNDEFINED]) =>
      m.contents(receiver, (map) =>
        isColumnOf(map, "map")
          ? findEntry(
              m,
              map,
              key,
              () => constant(true),
              () => constant(false),
            )
          : isAmong(m, key, [...captured(m, map, Map).keys()]),
      ),
    size,
    keys: iterating(0),
    values: iterating(1),
    entries: iterating(),
  }),
  ...of("Set.prototype", {
    has: (m, receiver, [key = UNDEFINED]) =>
      m.contents(receiver, (set) =>
        set.kind === "set" ? includes(m, set.items, [key]) : isAmong(m, key, [...captured(m, set, Set)]),
      ),
    size,
    values: iterating(),
  }),
};
