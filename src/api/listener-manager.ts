import { inspect } from "node:util";
import { invalidArgument } from "../core/errors.js";
import type { QueryExecutionListener } from "../monitor/listener.js";
import type { SessionState } from "./session-state.js";

const CALLS = ["onStart", "onProgress", "onSuccess", "onFailure"] as const;

/** A session's listeners. A query tells those that were there when it started. */
export class ExecutionListenerManager {
  /** @internal */
  constructor(private readonly state: SessionState) {}

  /** Adds a listener. */
  register(listener: QueryExecutionListener): void {
    if (!CALLS.some((name) => typeof listener?.[name] === "function")) {
      const given = inspect(listener, { depth: 0 });
      throw invalidArgument(`A listener is an object with some of the methods ${CALLS.join(", ")}, not ${given}.`);
    }
    this.state.listeners.add(listener);
  }

  /** Removes a listener. */
  unregister(listener: QueryExecutionListener): void {
    this.state.listeners.delete(listener);
  }

  /** Removes all of them. */
  clear(): void {
    this.state.listeners.clear();
  }
}
