/** Why a lambda falls to a lower tier. It is caught where the tier is chosen, and users never see it thrown. */
export class Untranslatable extends Error {
  /** Where the cause is, once that is known. */
  place?: string;

  constructor(
    /** A clause: "it uses try". */
    readonly reason: string,
    /** A sentence. */
    readonly wayOut: string = "Write it with what docs/lambdas.md lists as translated, or use a Column.",
  ) {
    super(reason);
  }
}

export function fall(reason: string, wayOut?: string): never {
  throw new Untranslatable(reason, wayOut);
}

/** What `attempt` gives, or why it fell. */
export function orFall<T>(attempt: () => T): T | Untranslatable {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Untranslatable) return error;
    throw error;
  }
}
