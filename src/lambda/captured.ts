import { messageOf } from "../core/errors.js";
import type { Shape } from "../core/shape.js";
import { CaseClass } from "../encoders/case-class.js";
import { type RowType, shapeOfRowType } from "../encoders/row-type.js";
import {
  CAPTURE_VERSION,
  REGISTRY_KEY,
  type Registry,
  type StoredFunction,
  type StoredRecord,
  type StoredShape,
  type StoredType,
  TYPE_KEY,
} from "./captured-format.js";
import type { FunctionNode, Spanned } from "./captured-syntax.js";

/** What the build step recorded about a function, a method or a getter. */
export interface Captured {
  /** Relative to the project's root, with forward slashes. */
  readonly file: string;
  /** Where `source` starts, counted from 1. */
  readonly line: number;
  readonly column: number;
  /** The function as it was written, for messages only. */
  readonly source: string;
  readonly tree: FunctionNode;
  /** Every name that the tree uses and does not declare, globals included. */
  readonly free: ReadonlyMap<string, FreeVariable>;
  /** The declared type of each parameter before any rest parameter. One with no annotation or default has no shape. */
  parameters(): RecordedType[];
  result(): RecordedType;
  /** The type of the result's items, if it is an iterable, an async iterable, or a promise of one. */
  elements(): RecordedType;
}

/**
 * A variable from outside a function. The `this` around an arrow is one too, and so is each member that is read from
 * an `import * as` namespace; their names are made up, and clash with none in the tree.
 */
export interface FreeVariable {
  /** The value now. Throws a `ReferenceError` if the variable does not exist, or not yet. */
  read(): unknown;
  /** Whether the function, or one nested in it, assigns to the variable itself. */
  readonly assigned: boolean;
}

/**
 * A TypeScript type as a shape, or a clause that says why it has none and names the field. A `number` is a DOUBLE
 * and a `Decimal` a DECIMAL(38,18), but a case class keeps the types that it declares. A shape is only as true as the
 * type: `xs[9]` is typed as never missing.
 */
export type RecordedType =
  { readonly shape: Shape; readonly reason?: undefined } | { readonly shape?: undefined; readonly reason: string };

type Getters = readonly (() => unknown)[];

const known = new WeakMap<object, Captured>();

function registry(): Registry | undefined {
  return Reflect.get(globalThis, Symbol.for(REGISTRY_KEY));
}

/** Whether any code that went through the build step has run. */
export function hasBuildStep(): boolean {
  return registry() !== undefined;
}

/**
 * Gives `undefined` if the build step has not seen the function, left it alone, or wrote another version of the
 * format. For a getter, pass the `get` of its property descriptor.
 */
export function capturedOf(fn: unknown): Captured | undefined {
  if (typeof fn !== "function") return undefined;
  if (known.has(fn)) return known.get(fn);
  const record = registry()?.read(fn);
  if (record === undefined) return undefined;
  const [version, json, ...getters] = record(fn);
  if (version !== CAPTURE_VERSION) return undefined;
  const captured = linkFunction(JSON.parse(json) as StoredFunction, getters);
  known.set(fn, captured);
  return captured;
}

/**
 * The row type that the build step passed as the missing argument of `.as<T>()` or `createDataset(rows)`. Gives
 * `undefined` for any other value.
 */
export function recordedTypeOf(argument: unknown): RecordedType | undefined {
  if (typeof argument !== "object" || argument === null) return undefined;
  const record = Reflect.get(argument, Symbol.for(TYPE_KEY)) as StoredRecord | undefined;
  if (record === undefined) return undefined;
  const [version, json, ...getters] = record(argument);
  if (version !== CAPTURE_VERSION) return { reason: "it was compiled by another version of firesteel" };
  return linkType(JSON.parse(json) as StoredType, getters);
}

/** What the build step would record for a function with no types and no free variables, which `fn` then has. */
export function madeUp(place: string, tree: FunctionNode, fn?: object): Captured {
  const [, file = place, line = 1, column = 1] = /^(.*):(\d+):(\d+)$/.exec(place) ?? [];
  const untyped = (): RecordedType => ({ reason: "it has no recorded type" });
  const types = { parameters: (): [] => [], result: untyped, elements: untyped };
  const captured = {
    file,
    line: Number(line),
    column: Number(column),
    source: "the function",
    tree,
    free: new Map(),
    ...types,
  };
  if (fn !== undefined) known.set(fn, captured);
  return captured;
}

/** `file:line:column` of a node of the function's tree, or of the function itself. */
export function placeOf(captured: Captured, node?: Spanned): string {
  const lines = captured.source.slice(0, node?.span?.[0] ?? 0).split("\n");
  const column = (lines.length === 1 ? captured.column : 1) + (lines.at(-1)?.length ?? 0);
  return `${captured.file}:${captured.line + lines.length - 1}:${column}`;
}

/** The text of a node as the user wrote it, or of the whole function if the node has no span. */
export function textOf(captured: Captured, node: Spanned): string {
  return node.span === undefined ? captured.source : captured.source.slice(...node.span);
}

function linkFunction(stored: StoredFunction, getters: Getters): Captured {
  const { file, line, column, source, tree } = stored;
  const result = (): RecordedType => linkType(stored.result, getters);
  const elements = (): RecordedType => {
    if (stored.elements !== undefined) return linkType(stored.elements, getters);
    const type = result();
    if (type.shape === undefined) return type;
    return type.shape.kind === "array" ? { shape: type.shape.element } : { reason: "the result is not an array" };
  };
  const free = new Map(stored.free.map(({ name, assigned }, i) => [name, { read: getters[i], assigned }]));
  const parameters = (): RecordedType[] => stored.parameters.map((type) => linkType(type, getters));
  return { file, line, column, source, tree, free, parameters, result, elements };
}

function linkType(stored: StoredType, getters: Getters): RecordedType {
  if ("reason" in stored) return stored;
  try {
    return { shape: linkShape(stored.shape, getters) };
  } catch (thrown) {
    return { reason: `one of its classes cannot be reached (${messageOf(thrown)})` };
  }
}

function linkShape(shape: StoredShape, getters: Getters): Shape {
  const link = (child: StoredShape): Shape => linkShape(child, getters);
  switch (shape.kind) {
    case "array":
      return { ...shape, element: link(shape.element) };
    case "map":
      return { ...shape, key: link(shape.key), value: link(shape.value) };
    case "record":
      return { ...shape, value: link(shape.value) };
    case "tuple":
      return { ...shape, items: shape.items.map(link) };
    case "object": {
      const members = shape.members.map((member) => ({ name: member.name, shape: link(member.shape) }));
      const plain = { kind: shape.kind, missing: shape.missing, members };
      if (shape.class === undefined) return plain;
      const Class = getters[shape.class]() as RowType<unknown> & { prototype: object };
      if (Class.prototype instanceof CaseClass) return { ...shapeOfRowType(Class), missing: shape.missing };
      return { ...plain, prototype: Class.prototype };
    }
    default:
      return shape;
  }
}
