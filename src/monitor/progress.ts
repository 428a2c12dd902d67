import { countRows } from "../columnar/vector.js";
import { cachedRows } from "../execution/cache.js";
import type { Input, Job } from "../execution/job.js";
import type { Recorder } from "../execution/metrics/recorder.js";
import { SLOT } from "../execution/metrics/task-meter.js";

/** Work is counted in rows that enter a stage. */
export interface Work {
  rows: number;
  totalRows: number;
  done: number;
  total: number;
  /** Whether a source has given more rows than it expected to, so that nothing says when it will end. */
  isOpenEnded: boolean;
}

/** A stage that takes all of its rows before it gives any is taken to spend this share of its time on them after that. */
const FINISHING_SHARE = 0.5;

/** How much of the plans that have been started is done. */
export function workOf(recorder: Recorder): Work {
  const work = { rows: 0, totalRows: 0, done: 0, total: 0, isOpenEnded: false };
  const outputs = new Map<Job, number | undefined>();

  /** Adds the job's work. Gives the rows that it will give in the end, if it has begun to give some. */
  const visit = (job: Job): number | undefined => {
    if (outputs.has(job)) return outputs.get(job);
    let [taken, expected, given] = [0, 0, 0];
    for (const pipeline of job.pipelines) {
      const { input, steps, builds } = pipeline;
      builds.forEach(visit);
      const stage = recorder.stageOf(pipeline);
      const rows = stage.total(SLOT.rowsIn);
      const below = input.kind === "Job" ? Math.min(visit(input.job) ?? input.estimatedRows, mostOf(input)) : 0;
      const all = stage.isDone ? rows : Math.max(rows, below, storedRows(input));
      if (input.kind !== "Job" && input.kind !== "Unmatched") {
        work.rows += rows;
        work.totalRows += all;
      }
      work.isOpenEnded ||= input.kind === "SourceScan" && !stage.isDone && rows > input.read.rows;
      const isIdle = input.kind === "Job" && steps.length === 0 && job.sink.kind === "Collect";
      if (!isIdle && stage.method === undefined) {
        const isFinishing = input.kind === "Job" && input.delivery === "whole" && !stage.isDone;
        work.done += isFinishing ? rows * (1 - FINISHING_SHARE) : rows;
        work.total += all;
        work.done += stage.total(SLOT.rowsTakenUp);
        work.total += Math.max(stage.total(SLOT.rowsTakenUp), (stage.total(SLOT.rowsSetAside) * all) / (rows || 1));
      }
      taken += rows;
      expected += all;
      given += stage.total(SLOT.rowsOut);
    }
    outputs.set(job, given === 0 ? undefined : (given * expected) / Math.max(1, taken));
    return outputs.get(job);
  };
  recorder.jobs.forEach(visit);
  return work;
}

function mostOf({ limit }: Extract<Input, { kind: "Job" }>): number {
  return limit?.rows ?? Number.POSITIVE_INFINITY;
}

function storedRows(input: Input): number {
  switch (input.kind) {
    case "FileScan":
      return input.splits.rows;
    case "SourceScan":
      return input.read.rows;
    case "LocalRelation":
      return countRows(input.batches);
    case "CachedRelation":
      return cachedRows(input.table) ?? 0;
    case "Range":
      return input.count;
    default:
      return 0;
  }
}
