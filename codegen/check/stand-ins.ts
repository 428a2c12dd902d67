import { CAPTURE_VERSION, type StoredFunction, type StoredRecord } from "../../src/lambda/captured-format.js";
import { ATTACH, PRELUDE } from "../attach/prelude.js";

// Functions that carry what the translator reads from the user's, and none of their code.

/** Thrown for a value that only running the program would give. */
export class Unknown extends Error {}

/** Any function of the user's, of a package or of the platform. */
export type StandIn = (...args: unknown[]) => unknown;

const attach = new Function(`${PRELUDE}; return ${ATTACH};`)() as (fn: StandIn, record: StoredRecord) => StandIn;

const UNKNOWN_CAUSE = /(`[^`]+`) is (?:known only at run time|not initialized)/;

/** A function that the build step does not see. */
export function withNoTree(length = 0): StandIn {
  const refuse = (): never => {
    throw new Unknown();
  };
  return Object.defineProperty(refuse, "length", { value: length });
}

export function withTree(stored: StoredFunction, getters: readonly (() => unknown)[]): StandIn {
  const { parameters } = stored.tree;
  return attach(withNoTree(parameters.length), () => [CAPTURE_VERSION, JSON.stringify(stored), ...getters]);
}

/** A function whose tree is not known. A lambda that comes to call it falls, in a way that `unknownCause` tells. */
export function withUnknownTree(name: string): StandIn {
  const reason = `\`${name}\` is known only at run time`;
  const rest = { kind: "Variable", name: "args" } as const;
  const body = [{ kind: "Unsupported", reason }] as const;
  const tree = { kind: "Function", arrow: true, parameters: [], rest, body } as const;
  return withTree(
    { file: "", line: 1, column: 1, source: name, tree, free: [], parameters: [], result: { reason } },
    [],
  );
}

/** Why the tier cannot be told, if the reason for a fall is a value that is not known. */
export function unknownCause(reason: string): string | undefined {
  const name = UNKNOWN_CAUSE.exec(reason)?.[1];
  return name && `${name} is known only at run time`;
}

/** An object with state of its own, such as a socket or `process`. */
export function foreignObject(): object {
  return new Proxy({}, {});
}

/** What `attempt` gives. If that needs the program to run, or fails as the program would, what `otherwise` gives. */
export function orElse<T>(attempt: () => T, otherwise: () => T): T {
  try {
    return attempt();
  } catch {
    return otherwise();
  }
}
