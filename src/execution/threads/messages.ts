import { FiresteelError, internalError, messageOf } from "../../core/errors.js";
import type { Task } from "../task.js";

export type Request =
  | { readonly kind: "task"; readonly task: Task }
  | { readonly kind: "infer"; readonly format: string; readonly part: unknown };

export interface Reply {
  readonly value?: unknown;
  readonly failure?: Failure;
  readonly bytesRead: number;
  readonly warnings: readonly (readonly [topic: string, message: string, rows?: number])[];
}

/** What a worker is given when it starts. */
export interface WorkerData {
  /** The pool sets the first element to 1 to stop the request that the worker is running. */
  readonly cancelled: Int32Array;
}

/** A thrown value in a form that can cross threads, which a subclass of Error cannot. */
export interface Failure {
  readonly code: string;
  readonly detail: string;
  readonly cause?: Error;
}

/** Whatever our own code threw, as one of our errors. */
export function asFiresteelError(thrown: unknown): FiresteelError {
  if (thrown instanceof FiresteelError) return thrown;
  if (
    thrown instanceof RangeError &&
    /allocation failed|Invalid (typed )?array|Invalid string length/i.test(thrown.message)
  ) {
    const detail = `The query ran out of memory (${thrown.message}). Filter first, or select fewer columns.`;
    return new FiresteelError("UNABLE_TO_ACQUIRE_MEMORY", detail, { cause: thrown });
  }
  return internalError(`A task failed: ${messageOf(thrown)}.`, thrown);
}

export function toFailure(thrown: unknown): Failure {
  const { code, detail, cause } = asFiresteelError(thrown);
  return { code, detail, cause: cause instanceof Error && cause.cause === undefined ? cause : undefined };
}

export function fromFailure({ code, detail, cause }: Failure): FiresteelError {
  return new FiresteelError(code, detail, cause && { cause });
}
