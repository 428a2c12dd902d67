const BRAND = Symbol.for("firesteel.error");

/**
 * Every failure that firesteel reports. `code` is Spark's error class where Spark has one, and otherwise starts
 * with `FIRESTEEL_`. The message names the place, the cause and the way out.
 */
export class FiresteelError extends Error {
  override readonly name: string = "FiresteelError";

  constructor(
    /** The error class, such as `UNRESOLVED_COLUMN.WITH_SUGGESTION`. */
    readonly code: string,
    /** The message without the `[code]` that it starts with. */
    readonly detail: string,
    options?: { cause?: unknown },
  ) {
    super(`[${code}] ${detail}`, options);
  }

  /** @internal */
  get [BRAND](): true {
    return true;
  }

  /**
   * The build step has its own copy of this class, whose errors count too.
   * @internal
   */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: `this` may be a subclass.
    if (this !== FiresteelError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return value instanceof Error && BRAND in value;
  }
}

/** For what Spark accepts and we do not yet. `what` is a noun phrase; `wayOut` is a sentence. */
export function notImplemented(what: string, wayOut?: string): FiresteelError {
  return new FiresteelError("FIRESTEEL_NOT_IMPLEMENTED", `Not supported: ${what}.${wayOut ? ` ${wayOut}` : ""}`);
}

/** For a broken invariant of ours, never for bad input. */
export function internalError(detail: string, cause?: unknown): FiresteelError {
  return new FiresteelError("INTERNAL_ERROR", `${detail} This is a bug in firesteel.`, { cause });
}

/** For a wrong argument to a public function. */
export function invalidArgument(detail: string): FiresteelError {
  return new FiresteelError("FIRESTEEL_INVALID_ARGUMENT", detail);
}

/** For where an argument has been found wrong: the commonest cause gets a message of its own. */
export function refusePromise(argument: unknown, what: string): void {
  if (argument instanceof Promise) throw invalidArgument(`${what} is a Promise. Put await before it.`);
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  if (thrown instanceof FiresteelError) return thrown.detail;
  return thrown instanceof Error ? thrown.message : String(thrown);
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}
