import { FiresteelError } from "../core/errors.js";

/** The `try_` form of an implementation: NULL where it refuses its input. */
export function orNull<Args extends unknown[], Result>(
  run: (...args: Args) => Result,
): (...args: Args) => Result | null {
  return (...args) => {
    try {
      return run(...args);
    } catch (error) {
      if (error instanceof FiresteelError && error.code !== "FIRESTEEL_NOT_IMPLEMENTED") return null;
      throw error;
    }
  };
}
