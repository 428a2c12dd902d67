import { threadId } from "node:worker_threads";
import { countRows } from "../../columnar/vector.js";
import type { Step } from "../job.js";
import type { Loop } from "../loop/loop.js";
import type { TaskResult } from "../sinks/sink-run.js";

/** Where each figure is in a task's readings. The rows that each step gave come last, from `steps` on. */
export const SLOT = {
  thread: 0,
  startedAt: 1,
  endedAt: 2,
  readTime: 3,
  loopTime: 4,
  sinkTime: 5,
  rowsIn: 6,
  rowsOut: 7,
  /** If the pipeline was cut at a join: the rows that were set aside for its rest, and those taken up again. */
  rowsSetAside: 8,
  rowsTakenUp: 9,
  steps: 10,
} as const;

/** The part of a planned pipeline that a task runs. It is less than all if the pipeline was cut at a join. */
export interface Span {
  readonly firstStep: number;
  readonly readsInput: boolean;
  readonly feedsSink: boolean;
}

/** Milliseconds on a clock that all threads share. */
export function clock(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}

/** On shared memory, so that the main thread sees how far a task is while it runs, and after it has failed. */
export function emptyReadings(steps: readonly Step[]): Float64Array {
  return new Float64Array(new SharedArrayBuffer(8 * (SLOT.steps + steps.length)));
}

/** Fills in the readings of one task, on the thread that runs it. A task that nobody watches has none. */
export class TaskMeter {
  private lastLap = clock();

  constructor(
    private readonly readings: Float64Array,
    private readonly steps: readonly Step[],
    private readonly span: Span,
  ) {
    readings[SLOT.thread] = threadId;
    readings[SLOT.startedAt] = this.lastLap;
  }

  /** Puts the time since the last lap down to `activity`, or to nothing. */
  lap(activity?: "readTime" | "loopTime" | "sinkTime"): void {
    const now = clock();
    if (activity !== undefined) this.readings[SLOT[activity]] += now - this.lastLap;
    this.lastLap = now;
  }

  /** Leaves a pause in the loop out of the task's times. */
  async during(pause: Promise<void>): Promise<void> {
    this.lap("loopTime");
    await pause;
    this.lap();
  }

  looped(rows: number): void {
    this.readings[this.span.readsInput ? SLOT.rowsIn : SLOT.rowsTakenUp] += rows;
    this.lap("loopTime");
  }

  /** Writes the statement that counts a row as having come out of `step`. */
  emitCount(loop: Loop, step: Step): void {
    const rows = loop.hoist("passed", "0", "let");
    loop.line(`${rows}++;`);
    const slot = SLOT.steps + this.span.firstStep + this.steps.indexOf(step);
    loop.afterRows(`${loop.bind(this.readings, "readings")}[${slot}] += ${rows};`);
  }

  /** With no result, the task has failed. */
  end(result?: TaskResult): void {
    this.lap(this.span.feedsSink ? "sinkTime" : "loopTime");
    const rows = result?.table?.rows ?? countRows(result?.batches ?? []);
    this.readings[this.span.feedsSink ? SLOT.rowsOut : SLOT.rowsSetAside] = rows;
    this.readings[SLOT.endedAt] = this.lastLap;
  }
}
