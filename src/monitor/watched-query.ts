import { FiresteelError, messageOf } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import { Action } from "../execution/action.js";
import { Recorder } from "../execution/metrics/recorder.js";
import { clock } from "../execution/metrics/task-meter.js";
import { ExpressionPrinter } from "../plan/print-expression.js";
import type { Query, QueryExecutionListener, QueryMetrics, QueryProgress } from "./listener.js";
import { literalPrinter } from "./literal-printer.js";
import { workOf } from "./progress.js";
import { queryMetrics } from "./query-metrics.js";

const PROGRESS_INTERVAL_MS = 100;

export interface QueryOrigin {
  readonly description: string;
  readonly sql: string | undefined;
  /** Whether it only hands on the result of a command, which has been reported itself. */
  isEcho(): boolean;
}

let lastId = 0;

/**
 * An action that has listeners. They hear of it once it starts a plan, fails, or has taken a while, so the many quick
 * actions that only analyze, such as `schema()`, go unmentioned.
 */
export class WatchedQuery implements Query {
  id = 0;
  readonly description: string;
  readonly sql: string | undefined;
  readonly startedAt = new Date();
  status: Query["status"] = "running";
  readonly #listeners: readonly QueryExecutionListener[];
  readonly #recorder: Recorder;
  readonly #stopped = new AbortController();
  readonly #signal: AbortSignal | undefined;
  readonly #origin = clock();
  #timer: NodeJS.Timeout | undefined;
  #timeZone = "UTC";
  #endedAt: number | undefined;
  /** When the first plan started, and the most that has been seen done of the latest. */
  #pace = { since: 0, fraction: 0 };

  constructor(origin: QueryOrigin, listeners: readonly QueryExecutionListener[], signal: AbortSignal | undefined) {
    this.description = origin.description;
    this.sql = origin.sql;
    this.#listeners = listeners;
    this.#recorder = new Recorder(() => {
      this.#pace = { since: this.#pace.since || clock(), fraction: 0 };
      if (!origin.isEcho()) this.announce();
    });
    this.#signal = signal;
  }

  get duration(): number {
    return (this.#endedAt ?? clock()) - this.#origin;
  }

  get progress(): QueryProgress {
    const { rows, totalRows, done, total, isOpenEnded } = workOf(this.#recorder);
    if (this.status === "succeeded") return { rows, totalRows, fraction: 1, timeLeft: 0 };
    const fraction = Math.min(0.99, Math.max(this.#pace.fraction, total === 0 ? 0 : done / total));
    this.#pace.fraction = fraction;
    const isKnown = fraction > 0 && !isOpenEnded && this.status === "running";
    const timeLeft = isKnown ? ((clock() - this.#pace.since) * (1 - fraction)) / fraction : undefined;
    return { rows, totalRows, fraction, timeLeft };
  }

  metrics(): QueryMetrics {
    return queryMetrics(this.#recorder, new ExpressionPrinter(literalPrinter(this.#timeZone)), this.#origin);
  }

  cancel(): void {
    this.#stopped.abort(new FiresteelError("OPERATION_CANCELED", `Query ${this.id} was cancelled.`));
  }

  /** An action that reports here, and that `cancel` stops. */
  newAction(settings: Settings): Action {
    this.#timeZone = settings.timeZone;
    const action = new Action(settings, this.#stopped.signal);
    action.recorder = this.#recorder;
    return action;
  }

  /** From here on, `end` must be called. */
  begin(): void {
    if (this.#signal?.aborted) this.#forwardAbort();
    this.#signal?.addEventListener("abort", this.#forwardAbort);
    this.#timer = setInterval(() => this.#tick(), PROGRESS_INTERVAL_MS).unref();
  }

  /** Tells the listeners that it has started, unless they know. */
  announce(): void {
    if (this.id > 0) return;
    this.id = ++lastId;
    this.#tell((listener) => listener.onStart?.(this));
  }

  /** Only the first call counts. */
  end(failure?: { readonly error: unknown }): void {
    if (this.status !== "running") return;
    clearInterval(this.#timer);
    this.#signal?.removeEventListener("abort", this.#forwardAbort);
    if (failure !== undefined) this.announce();
    this.#endedAt = clock();
    this.status = failure === undefined ? "succeeded" : this.#stopped.signal.aborted ? "cancelled" : "failed";
    if (this.id === 0) return;
    this.#tell((listener) => (failure ? listener.onFailure?.(this, failure.error) : listener.onSuccess?.(this)));
  }

  readonly #forwardAbort = (): void => this.#stopped.abort(this.#signal?.reason);

  #tick(): void {
    this.announce();
    this.#tell((listener) => listener.onProgress?.(this));
  }

  #tell(call: (listener: QueryExecutionListener) => unknown): void {
    const warn = (error: unknown): void => console.warn(`firesteel: a query listener failed: ${messageOf(error)}`);
    for (const listener of this.#listeners) {
      try {
        const result = call(listener);
        if (result instanceof Promise) result.catch(warn);
      } catch (error) {
        warn(error);
      }
    }
  }
}
