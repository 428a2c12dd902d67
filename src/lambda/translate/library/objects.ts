import { fall } from "../../untranslatable.js";
import { jsColumn } from "../calls.js";
import type { Machine } from "../machine.js";
import { pairsShape } from "../materialize.js";
import { getMember, hasOwnMember, propertyName } from "../members.js";
import { mutate } from "../mutation.js";
import { entriesOf, isPrimitive, itemsOf, typeOf } from "../parts.js";
import { iterated } from "../sequences.js";
import { constant, fields, isColumnOf, isMissing, list, type Symbolic, UNDEFINED } from "../symbolic.js";
import { mapped } from "./array-callbacks.js";
import { type Handler, type Handlers, of, unsupported } from "./handler.js";

const unknownKeys = (m: Machine): never => fall(`${m.quote} makes an object whose keys depend on the row`);

/** `{ ...object, ...source }`, where `object` is the fields so far. */
export function spreadOnto(m: Machine, object: Symbolic, source: Symbolic): Symbolic {
  return m.allContents([object, source], ([own, added]) => {
    if (isPrimitive(added) && typeOf(added) !== "string") return own;
    return fields([own, added].flatMap((part) => entriesOf(m, part) ?? unknownKeys(m)));
  });
}

/** `Object.entries`, or with a part its keys or its values. */
function listing(part?: 0 | 1): Handler {
  return (m, _, [object = UNDEFINED]) =>
    m.contents(object, (content) => {
      if (isMissing(content)) return m.throws("TypeError: Cannot convert undefined or null to object");
      if (isColumnOf(content, "record")) {
        const pairs = jsColumn("recordEntries", [content.expression], pairsShape(content.shape));
        return m.allocate(part === undefined ? pairs : mapped(m, pairs, (pair) => getMember(m, pair, constant(part))));
      }
      const pairs = (entriesOf(m, content) ?? unsupported(m)).map(([name, value]) => [constant(name), value]);
      return m.allocate(list(pairs.map((pair) => (part === undefined ? m.allocate(list(pair)) : pair[part]))));
    });
}

const fromEntries: Handler = (m, _, [pairs = UNDEFINED]) => {
  const entryOf = (pair: Symbolic): [string, Symbolic] => {
    const [key, value] = [0, 1].map((i) => getMember(m, pair, constant(i)));
    return [(key.kind === "constant" ? propertyName(m, key) : undefined) ?? unknownKeys(m), value];
  };
  return m.allocate(fields((itemsOf(iterated(m, pairs)) ?? unknownKeys(m)).map(entryOf)));
};

const assign: Handler = (m, _, [target = UNDEFINED, ...sources]) =>
  mutate(m, target, (content, replace) => {
    if (content.kind !== "fields" || content.prototype !== Object.prototype) unsupported(m);
    for (const source of sources) replace(spreadOnto(m, target, source));
    return target;
  });

function hasOwn(m: Machine, object: Symbolic, key: Symbolic = UNDEFINED): Symbolic {
  return m.allContents([object, key], ([content, name]) =>
    isPrimitive(content) ? unsupported(m) : hasOwnMember(m, content, name),
  );
}

export const objectHandlers: Handlers = {
  ...of("Object", {
    keys: listing(0),
    values: listing(1),
    entries: listing(),
    fromEntries,
    assign,
    hasOwn: (m, _, [object = UNDEFINED, key]) => hasOwn(m, object, key),
  }),
  "Object.prototype.hasOwnProperty": (m, receiver, [key]) => hasOwn(m, receiver, key),
};
