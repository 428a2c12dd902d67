import { typeOfShape } from "../../encoders/shape-types.js";
import type { Expression } from "../../plan/expression.js";
import { orFall, Untranslatable } from "../untranslatable.js";
import { branched } from "./branching.js";
import { choose } from "./choose.js";
import { negate } from "./logic.js";
import type { Machine, Store } from "./machine.js";
import { expressionOf } from "./materialize.js";
import { EXACTLY, shapeOf, unifyOrFall } from "./shape-of.js";
import { type Cell, column, fields, isColumnOf, list, type Symbolic } from "./symbolic.js";

/** The store after `test ? ... : ...`. */
export function mergeStores(m: Machine, test: Expression, ifTrue: Store, ifFalse: Store): Store {
  if (ifTrue === ifFalse) return ifTrue;
  const merged = new Map<Cell, Symbolic>();
  for (const cell of new Set([...ifTrue.keys(), ...ifFalse.keys()])) {
    const [a, b] = [ifTrue.get(cell) ?? cell.initial, ifFalse.get(cell) ?? cell.initial] as Symbolic[];
    const content = a !== b && cell.role === "object" ? mergeContents(m, test, [a, ifTrue], [b, ifFalse]) : undefined;
    merged.set(cell, content ?? choose(test, a, b));
  }
  return merged;
}

type Side = readonly [content: Symbolic, store: Store];

/** An object is merged part by part, or each conditional change would double the number of things that it can be. */
function mergeContents(m: Machine, test: Expression, ifTrue: Side, ifFalse: Side): Symbolic | undefined {
  const [[a], [b]] = [ifTrue, ifFalse];
  if (a.kind === "fields" && b.kind === "fields") {
    const names = Object.keys(a.members);
    if (JSON.stringify(names) !== JSON.stringify(Object.keys(b.members))) return undefined;
    return fields(
      names.map((name) => [name, choose(test, a.members[name], b.members[name])]),
      a.prototype,
    );
  }
  if (a.kind === "list" && b.kind === "list" && a.items.length === b.items.length) {
    return list(a.items.map((item, i) => choose(test, item, b.items[i])));
  }
  if (![a, b].every((side) => side.kind === "list" || isColumnOf(side, "array"))) return undefined;
  const onSides = <T>(work: (content: Symbolic) => T): T[] =>
    [ifTrue, ifFalse].map(([content, store], i) =>
      m.assuming(i === 0 ? test : negate(test), () => {
        m.store = store;
        return work(content);
      }),
    );
  const array = orFall(() => {
    const [first, second] = onSides((content) => shapeOf(m, content, EXACTLY));
    const shape = unifyOrFall(first, second, true);
    const [x, y] = onSides((content) => expressionOf(m, content, { shape }));
    return column(shape, branched(test, x, y, typeOfShape(shape)));
  });
  return array instanceof Untranslatable ? undefined : array;
}
