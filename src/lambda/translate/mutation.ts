import { fall } from "../untranslatable.js";
import type { Machine, Store } from "./machine.js";
import { propertyName } from "./members.js";
import { entriesOf, itemsOf, prototypeOf } from "./parts.js";
import { type Cell, fields, list, type Symbolic, UNDEFINED } from "./symbolic.js";

/**
 * Changes an object that the lambda made. `change` gets what it holds, and a function that replaces that. Any other
 * object outlives the call, so changing it is a side effect.
 */
export function mutate(
  m: Machine,
  object: Symbolic,
  change: (content: Symbolic, replace: (content: Symbolic) => void) => Symbolic,
): Symbolic {
  return m.contents(object, (content, self) => {
    if (self.kind !== "reference") fall(`${m.quote} changes an object that the lambda did not make`, "Change a copy.");
    return change(content, (next) => m.write(self.cell, next));
  });
}

function cellsOf(m: Machine, value: Symbolic): Cell[] {
  return m.split(
    value,
    (leaf) => (leaf.kind === "reference" ? [leaf.cell] : []),
    (_, a, b) => [...a, ...b],
  );
}

/**
 * A loop sees changes to the array that it runs over, which a copy of its items would not. Gives a function that falls
 * if the array is not in a later store what it is now.
 */
export function watchForChanges(m: Machine, array: Symbolic): (later: Store) => void {
  const [cells, before] = [cellsOf(m, array), m.store];
  return (later) => {
    if (cells.some((cell) => later.get(cell) !== before.get(cell)))
      fall(`${m.quote} changes the array that it runs over`);
  };
}

/** Runs `work`, which goes through a copy of the array's items. */
export function unchanging<T>(m: Machine, array: Symbolic, work: () => T): T {
  const check = watchForChanges(m, array);
  const result = work();
  check(m.store);
  return result;
}

/** Makes any later change fall, to the value or to an object in it, since a copy has been taken. */
export function seal(m: Machine, value: Symbolic): void {
  for (const cell of cellsOf(m, value)) {
    if (cell.isSealed) continue;
    cell.isSealed = true;
    const content = m.read(cell);
    const parts = content.kind === "list" ? content.items : content.kind === "fields" ? content.members : [];
    for (const part of Object.values(parts)) seal(m, part);
  }
}

/** `object[key] = value`, or `delete object[key]` if there is no value. */
export function setMember(m: Machine, object: Symbolic, key: Symbolic, value?: Symbolic): Symbolic {
  return mutate(m, object, (content, replace) =>
    m.alternatives(key, (leaf) => {
      const name = propertyName(m, leaf) ?? fall(`${m.quote} sets a property whose name depends on the row`);
      const items = itemsOf(content);
      const entries =
        prototypeOf(content) === Object.prototype && name !== "__proto__" ? entriesOf(m, content) : undefined;
      if (entries !== undefined) {
        replace(fields(value === undefined ? entries.filter(([own]) => own !== name) : [...entries, [name, value]]));
      } else if (
        items !== undefined &&
        value !== undefined &&
        /^(0|[1-9]\d*)$/.test(name) &&
        Number(name) <= items.length
      ) {
        replace(list(items.toSpliced(Number(name), 1, value)));
      } else {
        fall(`${m.quote} changes something other than a plain object or an item of a short array`);
      }
      return UNDEFINED;
    }),
  );
}
