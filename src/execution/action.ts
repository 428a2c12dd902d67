import type { Settings } from "../core/settings.js";
import type { Recorder } from "./metrics/recorder.js";
import { threadsWithin } from "./spill/budget.js";
import { nextTurn } from "./threads/turns.js";

/** How long work on the main thread may run before the event loop gets a turn. */
const TIME_SLICE_MS = 10;

/** What the parts of one action share. */
export class Action {
  readonly settings: Settings;
  /** Set if somebody is watching. */
  recorder: Recorder | undefined;
  private readonly topics = new Set<string>();
  private readonly counted = new Map<string, { readonly message: string; readonly rows: number }>();
  private sliceEnd = performance.now() + TIME_SLICE_MS;

  constructor(
    settings: Settings,
    readonly signal?: AbortSignal,
  ) {
    this.settings = { ...settings, threads: threadsWithin(settings), startedAt: Date.now() };
  }

  /** See `ReadMonitor.warn`. */
  readonly warn = (topic: string, message: string, rows?: number): void => {
    if (rows !== undefined) {
      const before = this.counted.get(topic) ?? { message, rows: 0 };
      this.counted.set(topic, { message: before.message, rows: before.rows + rows });
      return;
    }
    if (!this.topics.has(topic)) console.warn(`firesteel: ${message}`);
    this.topics.add(topic);
  };

  /** Prints the warnings that have waited for their totals. */
  warnOfRows(): void {
    for (const [topic, { message, rows }] of this.counted) this.warn(topic, `${message} Rows affected: ${rows}.`);
  }

  /** For work on the main thread to call between batches. It throws if the action has been aborted. */
  readonly checkpoint = (): Promise<void> | undefined => {
    this.signal?.throwIfAborted();
    if (performance.now() < this.sliceEnd) return undefined;
    return nextTurn(this.signal).then(() => {
      this.sliceEnd = performance.now() + TIME_SLICE_MS;
      this.signal?.throwIfAborted();
    });
  };
}
