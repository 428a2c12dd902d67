import { pathToFileURL } from "node:url";
import { sliceBatch } from "../columnar/slice.js";
import { giveBackBatch } from "../columnar/spares.js";
import { type Batch, numberVector } from "../columnar/vector.js";
import { Partition } from "../compile/partition.js";
import type { Settings } from "../core/settings.js";
import type { Attribute } from "../plan/expression.js";
import type { Scan } from "../plan/scan.js";
import type { ReadMonitor } from "../sources/format.js";
import { loadFormat } from "../sources/registry.js";
import type { Sink, Step } from "./job.js";
import { type LocalJoin, type TablePart, withLocalTable } from "./joins/local-table.js";
import { emitSteps } from "./loop/emit-steps.js";
import type { JoinTable } from "./loop/join-table.js";
import { Loop, type RunSpan } from "./loop/loop.js";
import { layoutOf } from "./loop/read-column.js";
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

async function runMetered(given: Task, host: TaskHost, meter: TaskMeter | undefined): Promise<TaskResult> {
  const task = withLocalTable(given);
  meter?.lap("loopTime");
  const { stage } = task;
  const sink = startSink(task);
  const partition = new Partition(task.index ?? 0);
  const loopFor = specialisedLoops(stage, sink, partition, meter);
  const maxRows = sliceRows(stage, fanOutOf(stage));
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
    return await sink.finish();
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

/** The stage's loop, for batches that are laid out like `sample`. */
export function generateLoop(
  stage: Stage,
  sink: SinkRun,
  sample: Batch,
  partition?: Partition,
  meter?: TaskMeter,
): Loop {
  const loop = new Loop(stage.settings, partition);
  loop.meter = meter;
  loop.overRows(stage.columns, sample, () => emitSteps(loop, stage.steps, stage.tables, () => sink.emitRow(loop)));
  return loop;
}

/**
 * A function that gives the loop for a batch, and the batch as that loop must see it. A loop is specialised to its
 * input's layout: which columns have NULLs, dictionaries, or integers that fit 32 bits. Once a column has had NULLs
 * it is taken to have them, so that scattered NULLs do not call for a loop for each combination.
 */
function specialisedLoops(
  stage: Stage,
  sink: SinkRun,
  partition: Partition,
  meter?: TaskMeter,
): (batch: Batch) => { input: Batch; runSpan: RunSpan } {
  const hadNulls = new Set<number>();
  let current: { layout: string; runSpan: RunSpan } | undefined;
  return (given) => {
    const columns = given.columns.map((vector, i) => {
      if (vector.nulls !== null) hadNulls.add(i);
      return vector.nulls === null && hadNulls.has(i) ? { ...vector, nulls: new Uint8Array(vector.length) } : vector;
    });
    const batch = { length: given.length, columns };
    const layout = columns.map(layoutOf).join();
    if (current?.layout !== layout)
      current = { layout, runSpan: generateLoop(stage, sink, batch, partition, meter).compileInSpans() };
    return { input: batch, runSpan: current.runSpan };
  };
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
