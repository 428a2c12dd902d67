import { pathToFileURL } from "node:url";
import { sliceBatch } from "../columnar/slice.js";
import { giveBackBatch } from "../columnar/spares.js";
import { type Batch, numberVector } from "../columnar/vector.js";
import { Partition } from "../compile/partition.js";
import type { Settings } from "../core/settings.js";
import type { Attribute } from "../plan/expression.js";
import { isVolatile } from "../plan/expression-properties.js";
import type { Scan } from "../plan/scan.js";
import type { ReadMonitor } from "../sources/format.js";
import { loadFormat } from "../sources/registry.js";
import { loopExpressions, type Sink, type Step } from "./job.js";
import { type LocalJoin, type TablePart, withLocalTable } from "./joins/local-table.js";
import type { JoinTable } from "./loop/join-table.js";
import { type Span, TaskMeter } from "./metrics/task-meter.js";
import { AggregateRun } from "./sinks/aggregate-run.js";
import { BuildRun } from "./sinks/build-run.js";
import { CollectRun } from "./sinks/collect-run.js";
import { PartitionRun } from "./sinks/partition-run.js";
import type { SinkRun, TaskResult } from "./sinks/sink-run.js";
import { SortRun } from "./sinks/sort-run.js";
import { WindowRun } from "./sinks/window-run.js";
import { WriteRun } from "./sinks/write-run.js";
import { sliceRows } from "./slice-rows.js";
import { readSpilled, type SpilledBatch } from "./spill/spill-file.js";
import { specialisedLoops } from "./stage-loops.js";

/** A piece of a pipeline's input. */
export type Morsel = { readonly rows: number } & (
  | { readonly kind: "batch"; readonly batch: Batch /** Whether it is in a cache. */; readonly isLasting?: boolean }
  | { readonly kind: "spilled"; readonly spilled: SpilledBatch }
  | { readonly kind: "range"; readonly start: number; readonly step: number }
  | { readonly kind: "split"; readonly path: string; readonly detail: unknown }
);

/** What all the tasks of one pipeline have in common. */
export interface Stage {
  readonly columns: readonly Attribute[];
  readonly source?: { readonly format: string; readonly scan: Scan };
  readonly steps: readonly Step[];
  readonly tables: readonly JoinTable[];
  readonly local?: LocalJoin;
  readonly sink: Sink;
  readonly settings: Settings;
}

/** Consecutive morsels that one thread runs into one sink. It is plain data, unless it holds an opaque function. */
export interface Task {
  readonly stage: Stage;
  readonly morsels: readonly Morsel[];
  /** The rows for the table of the stage's `local` join. */
  readonly part?: TablePart;
  /** If it has a range of sorted rows, how many the earlier ranges have. */
  readonly rowsBefore?: number;
  /** Its place among the tasks of its job. */
  readonly index?: number;
  /** The part file, for a write. */
  readonly path?: string;
  /** For a `TaskMeter` to fill in, if somebody is watching. */
  readonly readings?: Float64Array;
  readonly span?: Span;
}

/** The thread that a task runs on. */
export interface TaskHost extends ReadMonitor {
  /** Called every few thousand rows. It throws if the task should stop, and may let other work run. */
  checkpoint(): Promise<void> | undefined;
}

export async function runTask(task: Task, host: TaskHost): Promise<TaskResult> {
  if (task.readings === undefined) return runMetered(task, host, undefined);
  const meter = new TaskMeter(task.readings, task.stage.steps, task.span as Span);
  let result: TaskResult | undefined;
  try {
    result = await runMetered(task, host, meter);
    return result;
  } finally {
    meter.end(result);
  }
}

/** What a task needs before its first row. */
interface Setup {
  readonly sink: SinkRun;
  readonly partition: Partition;
  readonly loopFor: ReturnType<typeof specialisedLoops>;
  readonly maxRows: number;
  /** Whether it keeps nothing of a task, so that the stage's next on this thread need not generate its loop again. */
  readonly isReusable: boolean;
}

const setups = new WeakMap<Stage, Setup>();

function setUp(task: Task, meter: TaskMeter | undefined): Setup {
  const { stage } = task;
  const [sink, partition] = [startSink(task), new Partition(task.index ?? 0)];
  const isReusable =
    meter === undefined &&
    stage.sink.kind === "Collect" &&
    stage.sink.limit === undefined &&
    !loopExpressions(stage.steps, stage.sink).some(isVolatile);
  const loopFor = specialisedLoops(stage, sink, partition, meter);
  return { sink, partition, loopFor, maxRows: sliceRows(stage, fanOutOf(stage)), isReusable };
}

async function runMetered(given: Task, host: TaskHost, meter: TaskMeter | undefined): Promise<TaskResult> {
  const task = withLocalTable(given);
  meter?.lap("loopTime");
  const { stage } = task;
  const setup = setups.get(stage) ?? setUp(task, meter);
  setups.delete(stage);
  const { sink, partition, loopFor, maxRows } = setup;
  try {
    for await (const batch of batchesOf(task, host, partition)) {
      meter?.lap("readTime");
      for (let start = 0; start < batch.length; ) {
        const end = Math.min(batch.length, start + Math.min(maxRows, sink.batchRows ?? maxRows));
        const { input, runSpan } = loopFor(sliceBatch(batch, start, end));
        for (let from = 0; from < input.length; ) {
          const pause = host.checkpoint();
          if (pause !== undefined) await (meter?.during(pause) ?? pause);
          from = runSpan(input, from);
        }
        meter?.looped(input.length);
        if (await sink.afterBatch(input)) return await sink.finish();
        meter?.lap("sinkTime");
        start = end;
      }
    }
    const result = await sink.finish();
    if (setup.isReusable) setups.set(stage, setup);
    return result;
  } catch (error) {
    await sink.abort?.();
    throw error;
  }
}

/** About how many rows the stage's joins make of one. */
export function fanOutOf({ tables, local }: Stage): number {
  return tables.reduce((product, table) => product * Math.max(1, table.fanOut), Math.max(1, local?.fanOut ?? 1));
}

export function startSink({ stage: { sink, settings }, morsels, index, path, rowsBefore }: Task): SinkRun {
  switch (sink.kind) {
    case "Collect":
      return new CollectRun(sink);
    case "Aggregate":
      return new AggregateRun(
        sink,
        settings,
        morsels.reduce((rows, morsel) => rows + morsel.rows, 0),
      );
    case "Sort":
      return new SortRun(sink, settings);
    case "Window":
      return new WindowRun(sink, settings, rowsBefore ?? 0);
    case "Build":
      return new BuildRun(sink, settings);
    case "Partition":
      return new PartitionRun(sink, index ?? 0);
    case "Write":
      return new WriteRun(sink, path as string);
  }
}

async function* batchesOf({ stage, morsels }: Task, monitor: ReadMonitor, partition: Partition): AsyncGenerator<Batch> {
  for (const morsel of morsels) {
    partition.file = morsel.kind === "split" ? pathToFileURL(morsel.path).href : "";
    if (morsel.kind === "batch") yield morsel.batch;
    else if (morsel.kind === "spilled") yield readSpilled(morsel.spilled);
    else if (morsel.kind === "range") yield rangeBatch(morsel, stage.columns.length > 0);
    else if (stage.source) {
      for await (const batch of (await loadFormat(stage.source.format)).read(
        stage.source.scan,
        morsel.detail,
        monitor,
      )) {
        yield batch;
        giveBackBatch(batch);
      }
    }
  }
}

function rangeBatch({ start, step, rows }: Extract<Morsel, { kind: "range" }>, hasColumn: boolean): Batch {
  if (!hasColumn) return { length: rows, columns: [] };
  const last = start + (rows - 1) * step;
  const values = (start | 0) === start && (last | 0) === last ? new Int32Array(rows) : new Float64Array(rows);
  for (let i = 0, value = start; i < rows; i++, value += step) values[i] = value;
  return { length: rows, columns: [numberVector(values)] };
}
