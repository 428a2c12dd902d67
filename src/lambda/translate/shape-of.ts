import type { Shape } from "../../core/shape.js";
import { fall } from "../untranslatable.js";
import type { Machine } from "./machine.js";
import { entriesOf, itemsOf, MAX_NESTING, prototypeOf } from "./parts.js";
import { literalOf } from "./scalars.js";
import { arrayOf, NOTHING, partOf, unify } from "./shapes.js";
import { constant, type Symbolic } from "./symbolic.js";

export interface Inference {
  /** Whether the value must read back just as it is. See `unify`. */
  readonly isExact: boolean;
  /** The TypeScript type, which tells a tuple from an array. */
  readonly hint?: Shape;
  readonly depth?: number;
}

export const EXACTLY: Inference = { isExact: true };

export function unifyOrFall(a: Shape, b: Shape, isExact: boolean): Shape {
  const reason = `it has a value that is sometimes ${describe(a)} and sometimes ${describe(b)}`;
  return unify(a, b, isExact) ?? fall(reason, "Give the value one type, since a column has one.");
}

function describe({ kind, missing }: Shape): string {
  return missing === "never" ? kind : `${kind} | ${missing}`;
}

/** The shape of a column that can hold the value. */
export function shapeOf(m: Machine, value: Symbolic, inference: Inference): Shape {
  return m.split(
    value,
    (leaf) => shapeOfLeaf(m, leaf, inference),
    (_, a, b) => {
      const shape = unifyOrFall(a, b, inference.isExact);
      // A null that the recorded type rules out is on a path that no row takes.
      const isUndefined =
        inference.hint?.missing === "undefined" && [a, b].some(({ missing }) => missing === "undefined");
      return isUndefined ? { ...shape, missing: "undefined" } : shape;
    },
  );
}

function shapeOfLeaf(m: Machine, leaf: Symbolic, inference: Inference): Shape {
  const { isExact, hint, depth = 0 } = inference;
  if (depth > MAX_NESTING) fall("it has an object that contains itself");
  if (leaf.kind === "column") return leaf.shape;
  if (leaf.kind === "throws") return NOTHING;
  if (leaf.kind === "reference") return shapeOf(m, m.read(leaf.cell), inference);
  const scalar = leaf.kind === "constant" ? literalOf(leaf.value) : undefined;
  if (scalar !== undefined) return scalar.shape;

  const child = (part: Symbolic, key: string | number): Shape =>
    shapeOf(m, part, { isExact, hint: partOf(hint, key), depth: depth + 1 });
  const items = itemsOf(leaf)?.map(child);
  if (items !== undefined) {
    const asked = hint?.kind === "tuple" && hint.items.length === items.length;
    const element = asked ? undefined : commonShape(items, isExact || hint?.kind !== "array");
    return element === undefined ? { kind: "tuple", missing: "never", items } : arrayOf(element);
  }
  if (leaf.kind === "constant" && leaf.value instanceof Map) {
    const [key, value] = [leaf.value.keys(), leaf.value.values()].map((parts) =>
      commonShape(
        [...parts].map((part) => child(constant(part), 0)),
        isExact,
      ),
    );
    if (key?.missing === "never" && value !== undefined) return { kind: "map", missing: "never", key, value };
  }
  const entries = entriesOf(m, leaf) ?? fall("it has a value that no column can hold, such as a function or a Set");
  const members = entries.map(([name, part]) => ({ name, shape: child(part, name) }));
  const prototype = prototypeOf(leaf) ?? Object.prototype;
  return { kind: "object", missing: "never", members, ...(prototype !== Object.prototype && { prototype }) };
}

function commonShape(shapes: readonly Shape[], isExact: boolean): Shape | undefined {
  return shapes.reduce<Shape | undefined>((a, b) => a && unify(a, b, isExact), NOTHING);
}
