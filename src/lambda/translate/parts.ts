import { Decimal } from "../../core/decimal.js";
import { Row } from "../../core/row.js";
import type { Shape } from "../../core/shape.js";
import { builtinPath } from "../../functions/javascript/builtins.js";
import { getField } from "../../plan/build-expression.js";
import { isObject } from "../snapshot.js";
import { fall } from "../untranslatable.js";
import type { Machine } from "./machine.js";
import { type Column, column, constant, isColumnOf, type Symbolic } from "./symbolic.js";

// The parts of a value that `Machine.contents` has opened.

const PROTOTYPES: Readonly<Record<Shape["kind"], object>> = {
  boolean: Boolean.prototype,
  number: Number.prototype,
  bigint: BigInt.prototype,
  decimal: Decimal.prototype,
  string: String.prototype,
  dateText: String.prototype,
  bytes: Uint8Array.prototype,
  date: Date.prototype,
  array: Array.prototype,
  tuple: Array.prototype,
  map: Map.prototype,
  record: Object.prototype,
  object: Object.prototype,
  row: Row.prototype,
  any: Object.prototype,
};

/** What `Object.getPrototypeOf` gives. The value is not missing. */
export function prototypeOf(content: Symbolic): object | null {
  switch (content.kind) {
    case "constant":
      return Object.getPrototypeOf(content.value);
    case "column":
      return (content.shape.kind === "object" && content.shape.prototype) || PROTOTYPES[content.shape.kind];
    case "fields":
      return content.prototype;
    case "list":
      return Array.prototype;
    case "set":
      return Set.prototype;
    case "iterator":
      return fall("it uses an iterator for something other than iterating");
    default:
      return Function.prototype;
  }
}

/** What `typeof` gives, with `null` as a type of its own. */
export function typeOf(content: Symbolic): string {
  if (content.kind === "constant") return content.value === null ? "null" : typeof content.value;
  if (content.kind === "closure" || content.kind === "native") return "function";
  if (isColumnOf(content, "dateText")) return "string";
  return isColumnOf(content, "boolean", "number", "bigint", "string") ? content.shape.kind : "object";
}

export function isPrimitive(content: Symbolic): boolean {
  return typeOf(content) !== "object" && typeOf(content) !== "function";
}

/** A field of a struct. */
export function fieldAt({ expression }: Column, shape: Shape, index: number): Column {
  const field = getField(expression, index);
  if (field.type.kind.endsWith("interval")) fall("it reads an INTERVAL", "Cast the column to a number or a string.");
  return column(shape, field);
}

/** The items of an array whose length is known. */
export function itemsOf(content: Symbolic): readonly Symbolic[] | undefined {
  if (content.kind === "list") return content.items;
  if (isColumnOf(content, "tuple")) return content.shape.items.map((item, i) => fieldAt(content, item, i));
  return content.kind === "constant" && Array.isArray(content.value) ? Array.from(content.value, constant) : undefined;
}

/** Falls for a captured object whose state the snapshot does not have. */
export function checkReadable(m: Machine, value: unknown): void {
  if (isObject(value) && m.snapshot.isForeign(value)) {
    fall(`${m.quote} uses an object that is not plain data`, "Read what it needs into a constant before the lambda.");
  }
}

/** The own enumerable properties of an object whose keys are known. */
export function entriesOf(m: Machine, content: Symbolic): readonly (readonly [string, Symbolic])[] | undefined {
  if (content.kind === "fields") return Object.entries(content.members);
  if (isColumnOf(content, "object") && content.shape.prototype !== Row.prototype) {
    return content.shape.members.map(({ name, shape }, i) => [name, fieldAt(content, shape, i)]);
  }
  if (content.kind !== "constant" || typeOf(content) !== "object") return undefined;
  checkReadable(m, content.value);
  const owner = builtinPath(prototypeOf(content));
  if (builtinPath(content.value) !== undefined || (owner !== undefined && owner !== "Object.prototype"))
    return undefined;
  return Object.entries(Object.getOwnPropertyDescriptors(content.value))
    .filter(([, { enumerable }]) => enumerable)
    .map(([name, { get, value }]) => [name, get === undefined ? constant(value) : m.call(constant(get), [], content)]);
}

const plainObjects = new WeakMap<object, boolean>();

/** Whether a built-in can be given the value at plan time, without running the user's code or missing any state. */
export function isPlainData(m: Machine, value: unknown): boolean {
  if (!isObject(value)) return typeof value !== "symbol";
  if (typeof value === "function" || m.snapshot.isForeign(value)) return false;
  if (value instanceof Date || value instanceof RegExp || value instanceof Decimal) return true;
  if (!plainObjects.has(value)) {
    plainObjects.set(value, false);
    const isCollection = Array.isArray(value) || value instanceof Set || value instanceof Map;
    const parts = isCollection
      ? [...value]
      : Object.values(Object.getOwnPropertyDescriptors(value)).map((p) => p.get ?? p.value);
    const isPlain =
      isCollection || (Object.getPrototypeOf(value) === Object.prototype && builtinPath(value) === undefined);
    plainObjects.set(value, isPlain && parts.every((part) => isPlainData(m, part)));
  }
  return plainObjects.get(value) === true;
}

/** The value as plain data, if none of it depends on the row. Objects that the lambda made are copied. */
export function plainDataOf(m: Machine, value: Symbolic, depth = 0): { readonly value: unknown } | undefined {
  if (value.kind === "constant") return isPlainData(m, value.value) ? value : undefined;
  if (value.kind === "reference")
    return depth > MAX_NESTING ? undefined : plainDataOf(m, m.read(value.cell), depth + 1);
  const isObjectLiteral = value.kind === "fields" && value.prototype === Object.prototype;
  if (value.kind !== "list" && !isObjectLiteral) return undefined;
  const entries: [string, unknown][] = [];
  for (const [key, part] of Object.entries(value.kind === "list" ? value.items : value.members)) {
    const known = plainDataOf(m, part, depth);
    if (known === undefined) return undefined;
    entries.push([key, known.value]);
  }
  return { value: value.kind === "list" ? entries.map(([, item]) => item) : Object.fromEntries(entries) };
}

/** Deeper than this, an object is taken to contain itself. */
export const MAX_NESTING = 50;

/** Calls a built-in at plan time. If it throws, so does the lambda, for any row that gets here. */
export function computed(m: Machine, compute: () => unknown): Symbolic {
  try {
    return constant(compute());
  } catch (thrown) {
    return m.throws(String(thrown));
  }
}
