import { FiresteelError } from "../../core/errors.js";
import { Cursor, type Page } from "./cursor.js";
import { STATES } from "./protocol.js";
import type { Result } from "./statements.js";

/** The most values in one page, whatever the client asks for. */
const MAX_PAGE_CELLS = 200_000;
/** The most that a timer can wait. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/** A statement or a metadata call. It counts as finished once its first rows are ready. */
export class Operation {
  state: number = STATES.running;
  failure: unknown;
  /** Settles when the state is no longer `running`, and never rejects. */
  private readonly settled: Promise<void>;
  private onSettled: (() => void) | undefined;
  private readonly controller = new AbortController();
  private ready: (Result & { readonly cursor: Cursor }) | undefined;
  private readonly timeout = new FiresteelError("FIRESTEEL_QUERY_TIMEOUT", "The statement ran past its timeout.");

  /** `timeoutSeconds` limits the wait for the first rows, and for each page. With 0 there is no limit. */
  constructor(
    start: (signal: AbortSignal) => Promise<Result>,
    private readonly timeoutSeconds = 0,
  ) {
    const run = async (): Promise<void> => {
      const result = await start(this.controller.signal);
      this.ready = { ...result, cursor: new Cursor(result.batches) };
      await this.ready.cursor.fill(1);
      this.state = STATES.finished;
    };
    this.settled = this.timed(run)
      .catch((error) => this.fail(error))
      .then(() => this.onSettled?.());
  }

  /** Waits a while for the operation to stop running. */
  wait(milliseconds: number): Promise<void> {
    if (this.state !== STATES.running) return this.settled;
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, milliseconds);
      this.onSettled = () => resolve(clearTimeout(timer));
    });
  }

  /** Waits for the result, or throws what kept it from coming. */
  async result(): Promise<Result & { readonly cursor: Cursor }> {
    await this.settled;
    if (this.state !== STATES.finished || this.ready === undefined) throw this.failure;
    return this.ready;
  }

  async fetch(orientation: number, maxRows: number): Promise<Page> {
    const { cursor, columns } = await this.result();
    const rows = Math.min(maxRows, Math.ceil(MAX_PAGE_CELLS / Math.max(1, columns.length)));
    const range = cursor.rangeOf(orientation, rows);
    // A query that fails part of the way must not look as if it had ended there.
    await this.timed(() => cursor.fill(range.end)).catch((error) => {
      this.fail(error);
      throw this.failure;
    });
    return cursor.moveTo(range);
  }

  /** Settles when the work has stopped, and never rejects. */
  async cancel(): Promise<void> {
    const reason = new FiresteelError("OPERATION_CANCELED", "The statement was cancelled.");
    const wasFinished = this.state === STATES.finished;
    this.controller.abort(reason);
    if (wasFinished) this.fail(reason);
    await this.settled;
    // A command that ran to its end all the same is reported as finished.
    if (this.state !== STATES.finished) await this.release();
  }

  /** The same, for an operation that nobody will ask about again. */
  async close(): Promise<void> {
    await this.cancel();
    await this.release();
  }

  private async release(): Promise<void> {
    await this.ready?.cursor.close().catch(() => undefined);
  }

  private async timed(work: () => Promise<void>): Promise<void> {
    const delay = Math.min(this.timeoutSeconds * 1000, MAX_DELAY_MS);
    const timer = delay > 0 ? setTimeout(() => this.controller.abort(this.timeout), delay) : undefined;
    await work().finally(() => clearTimeout(timer));
  }

  private fail(error: unknown): void {
    const { aborted, reason } = this.controller.signal;
    this.failure = aborted ? reason : error;
    this.state = !aborted ? STATES.failed : reason === this.timeout ? STATES.timedOut : STATES.cancelled;
  }
}
