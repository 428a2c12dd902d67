import { fall } from "../untranslatable.js";
import type { Machine } from "./machine.js";
import { propertyName } from "./members.js";
import { entriesOf, itemsOf, prototypeOf } from "./parts.js";
import { fields, list, type Symbolic, UNDEFINED } from "./symbolic.js";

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
