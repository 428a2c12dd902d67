import type { Shape } from "../../core/shape.js";
import type { Expression } from "../../plan/expression.js";
import type { FunctionNode } from "../captured-syntax.js";
import type { Scope } from "./scope.js";

/**
 * A JavaScript value while a lambda is run at plan time, on a row that is not known yet. Whatever does not depend on
 * the row is simply computed; whatever does becomes an expression.
 */
export type Symbolic = Constant | Column | Fields | List | Reference | Iterated | Closure | Native | Choice | Throws;

/** Known at plan time: a literal, a captured value, a built-in. It is never changed. */
export interface Constant {
  readonly kind: "constant";
  readonly value: unknown;
}

/**
 * The value of an expression. The shape states the expression's real types, and says whether it can be NULL on the
 * path where it is used: `expression.nullable` knows nothing of the tests that came before.
 */
export interface Column<S extends Shape = Shape> {
  readonly kind: "column";
  readonly shape: S;
  readonly expression: Expression;
}

/** An object's own properties. `members` has no prototype, and so orders its keys as the object would. */
export interface Fields {
  readonly kind: "fields";
  readonly members: Readonly<Record<string, Symbolic>>;
  readonly prototype: object;
}

/** An array whose length is known. */
export interface List {
  readonly kind: "list";
  readonly items: readonly Symbolic[];
}

/** A variable, or an object that the lambda made. What it holds after a change is in the machine's store. */
export interface Cell {
  readonly id: number;
  /** Absent for a variable whose declaration has not run. */
  initial?: Symbolic;
  readonly role: "const" | "let" | "object";
  /** Set once an object has been copied into an expression, where a change would not be seen. */
  isSealed?: boolean;
}

/** An object, an array or a date that the lambda made, and so may change. */
export interface Reference {
  readonly kind: "reference";
  readonly cell: Cell;
}

/** A `Set` that the lambda made, or an iterator. `items` is an array. */
export interface Iterated {
  readonly kind: "set" | "iterator";
  readonly items: Symbolic;
  isUsed?: boolean;
}

export interface Closure {
  readonly kind: "closure";
  readonly node: FunctionNode;
  readonly scope: Scope;
}

/** A function that the compiler supplies. */
export interface Native {
  readonly kind: "native";
  readonly call: (args: readonly Symbolic[]) => Symbolic;
}

/** One of two values that no single column can hold. `test` is not NULL. */
export interface Choice {
  readonly kind: "choice";
  readonly test: Expression;
  readonly ifTrue: Symbolic;
  readonly ifFalse: Symbolic;
}

/**
 * No value: computing it throws. An `explicit` exception is raised even if the value is not used. `inherited` stands
 * for a method of `Object.prototype` that a look-up found, which can be tested but not kept.
 */
export interface Throws {
  readonly kind: "throws";
  readonly cause: "explicit" | "implicit" | "inherited";
  readonly text: Expression;
  readonly place: string;
  /** The name of what is `inherited`. */
  readonly key?: Expression;
}

export function constant(value: unknown): Constant {
  return { kind: "constant", value };
}

export const UNDEFINED: Constant = constant(undefined);
export const NULL: Constant = constant(null);

export function column<S extends Shape>(shape: S, expression: Expression): Column<S> {
  return { kind: "column", shape, expression };
}

export function list(items: readonly Symbolic[]): List {
  return { kind: "list", items };
}

export function fields(entries: Iterable<readonly [string, Symbolic]>, prototype: object = Object.prototype): Fields {
  const members: Record<string, Symbolic> = Object.create(null);
  for (const [name, value] of entries) members[name] = value;
  return { kind: "fields", members, prototype };
}

export function native(call: Native["call"]): Native {
  return { kind: "native", call };
}

export function isMissing(value: Symbolic): value is Constant & { value: null | undefined } {
  return value.kind === "constant" && (value.value === null || value.value === undefined);
}

export function isUndefined(value: Symbolic): boolean {
  return value.kind === "constant" && value.value === undefined;
}

export function isColumnOf<K extends Shape["kind"]>(
  value: Symbolic,
  ...kinds: K[]
): value is Column<Shape & { readonly kind: K }> {
  return value.kind === "column" && kinds.includes(value.shape.kind as K);
}
