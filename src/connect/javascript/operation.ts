import type { DataType } from "../../core/data-types.js";
import type { Call, Expression } from "../../plan/expression.js";
import type { Term } from "../protocol/messages.js";

/** An argument of an operation. */
export interface Operand {
  /** It is not NULL, and may be used any number of times. */
  readonly term: Term;
  readonly type: DataType;
  readonly node: Expression;
  /** What JavaScript would be given, if that is known now. */
  readonly known?: { readonly value: unknown };
  /** Whether it may hold half of a surrogate pair. */
  readonly halves: boolean;
  /** For a lambda, its body over these values. */
  apply(...values: Term[]): Term;
}

/** One call of an operation. */
export interface Site {
  readonly node: Call;
  /** The type in which Spark holds the result, where a BIGINT may have become a DECIMAL. */
  readonly type: DataType;
  /** A term that raises the exception that JavaScript would throw. */
  throws(exception: string): Term;
  /** A term that raises an error of ours. */
  raises(code: string, detail: Term | string): Term;
  /** A term for the rare values that Spark has no exact answer for. `what` names them. */
  inexact(what: string): Term;
  /** For when that is so of the call as a whole. */
  refuse(what?: string): never;
}

/** One of the library's `js.` functions in Spark's terms, with exactly its meaning. */
export type Operation = (args: readonly Operand[], site: Site) => Term;

export type Operations = Readonly<Record<string, Operation>>;
