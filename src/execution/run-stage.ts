import { containsKind } from "../core/data-types.js";
import { representationOf } from "../core/datum.js";
import { hasOpaqueCall } from "../plan/expression-properties.js";
import { containing } from "../plan/expression-tree.js";
import type { ReadMonitor } from "../sources/format.js";
import type { Action } from "./action.js";
import { loopExpressions } from "./job.js";
import type { TaskResult } from "./sinks/sink-run.js";
import { fanOutOf, runTask, type Stage, type Task } from "./task.js";
import { inParallel } from "./threads/in-parallel.js";
import { asFiresteelError, type Request } from "./threads/messages.js";

const holdsObjects = containing(({ type }) => containsKind(type, "object"));

/** Whether the stage holds a function or a value that cannot go to another thread. */
export function needsMainThread({ columns, steps, sink }: Pick<Stage, "columns" | "steps" | "sink">): boolean {
  const expressions = [...columns, ...loopExpressions(steps, sink)];
  return expressions.some((expression) => hasOpaqueCall(expression) || holdsObjects(expression));
}

/** Whether the stage only hands batches on, which is less work than sending them to a thread and back. */
function onlyPassesBatches({ source, steps, sink }: Stage): boolean {
  if (source !== undefined || sink.kind !== "Collect" || sink.partitionKeys !== undefined) return false;
  const expressions = loopExpressions(steps, sink);
  return steps.every(({ kind }) => kind === "Project") && expressions.every(({ kind }) => kind === "Attribute");
}

/** A row that is grouped, or whose text is worked on, counts as this many. */
const COSTLY_ROW = 4;

const worksOnText = containing(
  ({ kind, args }) => kind === "Call" && args.some(({ type }) => representationOf(type) === "string"),
);

/** About how much work a row of the stage's input is, where one that is only compared and copied is 1. */
function rowCost({ steps, sink }: Stage): number {
  const isGrouped = sink.kind === "Aggregate" && sink.keys.length > 0;
  return isGrouped || loopExpressions(steps, sink).some(worksOnText) ? COSTLY_ROW : 1;
}

/**
 * Runs a stage's tasks and gives their results in order. Where they run changes no result: the tasks are the same
 * on any number of threads.
 */
export async function* runStage(
  stage: Stage,
  tasks: AsyncGenerator<Task>,
  action: Action,
  monitor: ReadMonitor,
): AsyncGenerator<TaskResult> {
  try {
    const first: Task[] = [];
    const mayUseThreads = action.settings.threads > 1 && !needsMainThread(stage) && !onlyPassesBatches(stage);
    const isLarge = mayUseThreads && (await readAhead(tasks, first, action.settings.parallelRows / rowCost(stage)));
    const all = chained(first, tasks);
    if (isLarge) {
      const stopsEarly = stage.sink.kind === "Collect" && stage.sink.limit !== undefined;
      yield* inParallel<TaskResult>(requestsFor(all), action, monitor, stopsEarly);
      return;
    }
    const host = { ...monitor, checkpoint: action.checkpoint };
    for await (const task of all) {
      yield await runTask(task, host).catch((error) => {
        action.signal?.throwIfAborted();
        throw asFiresteelError(error);
      });
    }
  } finally {
    await tasks.return(undefined);
  }
}

/** Moves tasks into `first` until they amount to `rows` rows of work. False if they run out before that. */
async function readAhead(tasks: AsyncGenerator<Task>, first: Task[], rows: number): Promise<boolean> {
  let work = 0;
  while (work < rows) {
    const { done, value } = await tasks.next();
    if (done) return false;
    first.push(value);
    const fanOut = fanOutOf(value.stage);
    for (const morsel of value.morsels) work += morsel.rows * fanOut;
  }
  return true;
}

async function* chained(first: Task[], rest: AsyncIterable<Task>): AsyncGenerator<Task> {
  while (first.length > 0) yield first.shift() as Task;
  yield* rest;
}

async function* requestsFor(tasks: AsyncIterable<Task>): AsyncGenerator<Request> {
  for await (const task of tasks) yield { kind: "task", task };
}
