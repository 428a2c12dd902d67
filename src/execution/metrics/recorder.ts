import type { LambdaReport } from "../../lambda/linker.js";
import type { Job, Pipeline, Step } from "../job.js";
import type { Task } from "../task.js";
import { clock, emptyReadings, SLOT, type Span } from "./task-meter.js";

/** The tasks of a stage beyond this many count in its totals, but are not listed. */
const MAX_LISTED_TASKS = 1000;

/** What the tasks of one pipeline have done so far. */
export class StageRecord {
  /** The number of tasks that have been made. */
  taskCount = 0;
  /** Of the rows that waited for the pipeline, or for its sink to be probed. */
  spilledBytes = 0;
  /** For a join's table, what was done instead of sharing it as planned. */
  method: string | undefined;
  private hasAllTasks = false;
  private lastEnd = 0;
  private unsettled: Float64Array[] = [];
  private readonly listed: Float64Array[] = [];
  private readonly settled: number[] = [];

  constructor(private readonly steps: readonly Step[]) {}

  /** The same tasks, each with readings to fill in. */
  async *metered(tasks: AsyncIterable<Task>, span: Span): AsyncGenerator<Task> {
    try {
      for await (const task of tasks) {
        this.settle();
        const readings = emptyReadings(this.steps);
        this.unsettled.push(readings);
        if (this.taskCount++ < MAX_LISTED_TASKS) this.listed.push(readings);
        yield { ...task, readings, span };
      }
    } finally {
      this.hasAllTasks = span.feedsSink;
    }
  }

  /** Whether no more rows will come in. */
  get isDone(): boolean {
    return this.hasAllTasks && this.unsettled.every((readings) => readings[SLOT.endedAt] > 0);
  }

  /** The readings of the tasks that have started. */
  get tasks(): Float64Array[] {
    return this.listed.filter((readings) => readings[SLOT.startedAt] > 0);
  }

  /** When the last task ended, or now if one is running. */
  get endedAt(): number {
    const started = this.unsettled.filter((readings) => readings[SLOT.startedAt] > 0);
    return Math.max(this.lastEnd, ...started.map((readings) => readings[SLOT.endedAt] || clock()));
  }

  total(slot: number): number {
    return this.unsettled.reduce((sum, readings) => sum + readings[slot], this.settled[slot] ?? 0);
  }

  /** The rows that came out of a step. */
  rowsAfter(step: Step): number {
    const position = this.steps.indexOf(step);
    if (position < 0) return 0;
    if (step.kind !== "Project") return this.total(SLOT.steps + position);
    return position === 0 ? this.total(SLOT.rowsIn) : this.rowsAfter(this.steps[position - 1]);
  }

  private settle(): void {
    this.unsettled = this.unsettled.filter((readings) => {
      if (readings[SLOT.endedAt] === 0) return true;
      this.lastEnd = Math.max(this.lastEnd, readings[SLOT.endedAt]);
      for (const [slot, value] of readings.entries()) this.settled[slot] = (this.settled[slot] ?? 0) + value;
      return false;
    });
  }
}

/** What one action has planned and done. An action has one only if somebody is watching. */
export class Recorder {
  /** The physical plans that it has started, such as one to fill a cache and then its own. */
  readonly jobs: Job[] = [];
  readonly lambdas: LambdaReport[] = [];
  private readonly stages = new Map<Pipeline, StageRecord>();

  constructor(private readonly onJob?: () => void) {}

  /** With no job, the plan runs on a cluster. */
  started(job?: Job): void {
    if (job !== undefined) this.jobs.push(job);
    this.onJob?.();
  }

  stageOf(pipeline: Pipeline): StageRecord {
    const stage = this.stages.get(pipeline) ?? new StageRecord(pipeline.steps);
    this.stages.set(pipeline, stage);
    return stage;
  }
}
