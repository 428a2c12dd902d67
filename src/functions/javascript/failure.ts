import { inspect } from "node:util";
import { FiresteelError, messageOf } from "../../core/errors.js";

/** The error for a lambda that threw. `what` is the exception as text. */
export function lambdaThrew(place: string, what: string, options?: { cause: unknown }): FiresteelError {
  return new FiresteelError("FAILED_EXECUTE_UDF", `The function at ${place} threw ${what}`, options);
}

/** The same for an exception that was caught, which becomes the cause. */
export function lambdaFailure(place: string, thrown: unknown): FiresteelError {
  const plain = typeof thrown === "string" ? thrown : inspect(thrown, { depth: 1, breakLength: Infinity });
  return lambdaThrew(place, thrown instanceof Error ? `${thrown.name}: ${messageOf(thrown)}` : plain, {
    cause: thrown,
  });
}
