import { FiresteelError, internalError, messageOf } from "../../core/errors.js";
import type { Stage, Task } from "../task.js";

export type Request =
  | { readonly kind: "task"; readonly task: Task }
  | { readonly kind: "infer"; readonly format: string; readonly part: unknown };

/** A request as it travels. A task leaves its stage out if it is the one that the worker was sent last. */
export type Order = { readonly slot: number; readonly ticket: number } & (
  | { readonly kind: "task"; readonly task: Omit<Task, "stage">; readonly stage?: Stage }
  | Extract<Request, { kind: "infer" }>
);

/** Tells an idle worker to let go of its stage, which may hold large join tables. */
export const REST = "rest";

export interface Reply {
  readonly ticket: number;
  /** How long the worker took. */
  readonly milliseconds: number;
  readonly value?: unknown;
  readonly failure?: Failure;
  readonly bytesRead: number;
  /** About how much new shared memory the value holds. */
  readonly sharedBytes: number;
  readonly warnings: readonly (readonly [topic: string, message: string, rows?: number])[];
}

/** What a worker is given when it starts. */
export interface WorkerData {
  /**
   * The state of each order that is under way. The pool stores its ticket, and the worker negates that to start it.
   * The pool stores anything else to take it back, or to stop it if it has started.
   */
  readonly slots: Int32Array;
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
