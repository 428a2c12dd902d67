import { sliceBatch } from "../../columnar/slice.js";
import type { Batch } from "../../columnar/vector.js";
import { notImplemented } from "../../core/errors.js";
import { ORIENTATIONS } from "./protocol.js";
import type { Result } from "./statements.js";

/** How many rows are kept behind the last page, for a client that scrolls back. */
const KEPT_ROWS = 10_000;

interface Range {
  start: number;
  end: number;
}

export interface Page {
  readonly offset: number;
  readonly batches: readonly Batch[];
  readonly hasMore: boolean;
}

/** Pages of a result. The query runs only a little ahead of the client, so a result need not fit in memory. */
export class Cursor {
  private held: Batch[] = [];
  /** The numbers of the rows in `held`, and of those in the last page. */
  private readonly heldRows: Range = { start: 0, end: 0 };
  private page: Range = { start: 0, end: 0 };
  private isExhausted = false;

  constructor(private readonly batches: Result["batches"]) {}

  /** Computes the result up to row `end`, or all of it if it is shorter. */
  async fill(end: number): Promise<void> {
    while (this.heldRows.end < end && !this.isExhausted) {
      const { done, value } = await this.batches.next();
      if (done) this.isExhausted = true;
      else if (value.length > 0) {
        this.held.push(value);
        this.heldRows.end += value.length;
      }
    }
  }

  /** The rows that a fetch asks for. */
  rangeOf(orientation: number, rows: number): Range {
    const start = this.startOf(orientation, rows);
    if (start < this.heldRows.start)
      throw notImplemented(`scrolling back more than ${KEPT_ROWS} rows`, "Run the query again.");
    return { start, end: orientation === ORIENTATIONS.prior ? this.page.start : start + rows };
  }

  /** Moves to a range that has been filled. */
  moveTo({ start, end: wantedEnd }: Range): Page {
    const end = Math.min(wantedEnd, this.heldRows.end);
    this.page = { start, end };
    while (this.held.length > 0 && this.heldRows.start + this.held[0].length <= start - KEPT_ROWS)
      this.heldRows.start += (this.held.shift() as Batch).length;
    const batches: Batch[] = [];
    let first = this.heldRows.start;
    for (const batch of this.held) {
      const [from, to] = [Math.max(start - first, 0), Math.min(end - first, batch.length)];
      if (from < to) batches.push(sliceBatch(batch, from, to));
      first += batch.length;
    }
    return { offset: start, batches, hasMore: end < this.heldRows.end || !this.isExhausted };
  }

  /** Stops the query and lets its rows go. */
  async close(): Promise<void> {
    await this.batches.return?.();
    this.held = [];
  }

  private startOf(orientation: number, rows: number): number {
    if (orientation === ORIENTATIONS.next) return this.page.end;
    if (orientation === ORIENTATIONS.first) return 0;
    if (orientation === ORIENTATIONS.prior) return Math.max(0, this.page.start - rows);
    throw notImplemented("this way to scroll", "Fetch the next, prior or first rows.");
  }
}
