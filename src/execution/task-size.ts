import { representationOf } from "../core/datum.js";
import { type RunnablePipeline, type Sink, sinkExpressions } from "./job.js";
import { ROW_OVERHEAD, taskBytes } from "./spill/budget.js";
import { fanOutOf, type Stage } from "./task.js";

/** A sink that keeps state for each task gets about this many tasks, each of at most this many morsels. */
export const TARGET_TASKS = 8;
const MAX_TASK_MORSELS = 16;

/** What a value whose size varies is taken to need. */
const VARIABLE_BYTES = 40;

/** An aggregate's input is cut finer than its morsels, into at most this many parts each, so that threads can share it. */
const MORSEL_PARTS = 4;

/** The fewest rows that are worth a task. It must not depend on which columns a query uses, as random values would too. */
export function leastTaskRows({ sink, settings }: Stage): number {
  return settings.morselRows / (sink.kind === "Aggregate" ? MORSEL_PARTS : 1);
}

/**
 * How many of a stage's `rows` a task should get. Tasks are cut by the size of the data and the memory limit alone, so
 * float sums are the same on any number of threads.
 */
export function taskRows(stage: Stage, rows: number, input: RunnablePipeline["input"]["kind"]): number {
  const { sink, settings } = stage;
  const { morselRows } = settings;
  const share = Math.min(Math.max(rows / TARGET_TASKS, leastTaskRows(stage)), MAX_TASK_MORSELS * morselRows);
  if (sink.kind === "Write") return Math.max(share, TARGET_TASKS * morselRows);
  const fitting = Math.min(share, Math.max(morselRows / 2, taskBytes(settings) / rowBytes(sink)));
  if (sink.kind === "Aggregate" || sink.kind === "Sort") return fitting;
  if (sink.kind !== "Collect" || input === "Paired" || sink.partitionKeys !== undefined)
    return fitting / fanOutOf(stage);
  // Rows that are handed on are wanted soon, and wait in memory until then.
  return sink.limit === undefined && input !== "Job" ? Math.min(share / 4, fitting) / fanOutOf(stage) : 0;
}

function rowBytes(sink: Sink): number {
  return sinkExpressions(sink).reduce(
    (bytes, { type }) =>
      bytes + (["boolean", "int32", "float64", "wide"].includes(representationOf(type)) ? 8 : VARIABLE_BYTES),
    ROW_OVERHEAD,
  );
}
