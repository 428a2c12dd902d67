import { representationOf } from "../core/datum.js";
import { containing } from "../plan/expression-tree.js";
import { type RunnablePipeline, type Sink, sinkExpressions, stepExpressions } from "./job.js";
import { ROW_OVERHEAD, taskBytes } from "./spill/budget.js";
import { fanOutOf, type Stage } from "./task.js";

/** A sink that keeps state for each task gets about this many tasks, each of at most this many morsels. */
const TARGET_TASKS = 8;
const MAX_TASK_MORSELS = 16;

/** What a value whose size varies is taken to need. */
const VARIABLE_BYTES = 40;

/** A row that is grouped, or whose text is worked on, counts as this many. */
const COSTLY_ROW = 4;

const worksOnText = containing(
  ({ kind, args }) => kind === "Call" && args.some(({ type }) => representationOf(type) === "string"),
);

/** About how much work a row of the stage's input is, where one that is only compared and copied is 1. */
export function rowCost({ steps, sink }: Stage): number {
  const isGrouped = sink.kind === "Aggregate" && sink.keys.length > 0;
  return isGrouped || [...steps.flatMap(stepExpressions), ...sinkExpressions(sink)].some(worksOnText) ? COSTLY_ROW : 1;
}

/**
 * How many of a stage's `rows` a task should get. Tasks are cut by the size of the data and the memory limit alone, so
 * float sums are the same on any number of threads.
 */
export function taskRows(stage: Stage, rows: number, input: RunnablePipeline["input"]["kind"]): number {
  const { sink, settings } = stage;
  const { morselRows } = settings;
  const least = morselRows / rowCost(stage);
  const share = Math.min(Math.max(rows / TARGET_TASKS, least), MAX_TASK_MORSELS * morselRows);
  if (sink.kind === "Write") return Math.max(share, TARGET_TASKS * morselRows);
  const fitting = Math.min(share, Math.max(morselRows / 2, taskBytes(settings) / rowBytes(sink)));
  if (sink.kind === "Aggregate" || sink.kind === "Sort") return fitting;
  if (sink.kind !== "Collect" || input === "Paired" || sink.partitionKeys !== undefined)
    return fitting / fanOutOf(stage);
  // Rows that are handed on are wanted soon, and wait in memory until then.
  return sink.limit === undefined && input !== "Job"
    ? Math.min(Math.max(share / 4, least), fitting) / fanOutOf(stage)
    : 0;
}

function rowBytes(sink: Sink): number {
  return sinkExpressions(sink).reduce(
    (bytes, { type }) =>
      bytes + (["boolean", "int32", "float64", "wide"].includes(representationOf(type)) ? 8 : VARIABLE_BYTES),
    ROW_OVERHEAD,
  );
}
