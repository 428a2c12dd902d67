import { withoutSharing } from "../../columnar/buffers.js";
import type { Batch } from "../../columnar/vector.js";
import type { BuildSink } from "../job.js";
import type { JoinTable } from "../loop/join-table.js";
import { batchMorsel } from "../morsels.js";
import { BuildRun } from "../sinks/build-run.js";
import { batchOf, type Piece } from "../spill/spool.js";
import type { Task } from "../task.js";
import { mergeRuns } from "./merge-runs.js";

/** The join of a stage for which each task makes a table of its own. */
export interface LocalJoin {
  readonly sink: BuildSink;
  /** Its place among the stage's tables, which lack it. */
  readonly position: number;
  readonly fanOut: number;
  /** For a sort-merge join, where the keys are in the rows of each side. Each gets a last column: its run of equal keys. */
  readonly merged?: {
    readonly table: readonly number[];
    readonly input: readonly number[];
    readonly isNullSafe: readonly boolean[];
  };
}

/** The rows of one such table. */
export interface TablePart {
  readonly morsels: readonly Piece[];
  /** On shared memory, for every task that has these rows. */
  readonly matched?: Uint8Array;
}

/** The task with its own table made, and among the others. */
export function withLocalTable(task: Task): Task {
  const { local, ...stage } = task.stage;
  if (local === undefined || task.part === undefined) return task;
  let rows: Batch[] = task.part.morsels.map(batchOf);
  let { morsels } = task;
  if (local.merged !== undefined) {
    const runs = mergeRuns(rows, (morsels as Piece[]).map(batchOf), local.merged);
    [rows, morsels] = [runs.table, [batchMorsel(runs.input)]];
  }
  const build = new BuildRun({ ...local.sink, tracksMatches: false }, stage.settings);
  for (const batch of rows) build.afterBatch(batch);
  const table = { ...(withoutSharing(() => build.finish()).table as JoinTable), matched: task.part.matched };
  return { ...task, morsels, stage: { ...stage, tables: stage.tables.toSpliced(local.position, 0, table) } };
}
