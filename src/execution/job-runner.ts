import { type Batch, countRows } from "../columnar/vector.js";
import type { CachedTable } from "../plan/logical-plan.js";
import type { Action } from "./action.js";
import type { Input, Job, JobInput, Pipeline, Sink } from "./job.js";
import { narrowedScan } from "./join-filters.js";
import type { JoinTable } from "./loop/join-table.js";
import {
  groupMorsels,
  partitionMorsels,
  rangeMorsels,
  type Sequence,
  sourceMorsels,
  splitMorsels,
  storedMorsels,
  streamedMorsels,
  unmatchedMorsels,
} from "./morsels.js";
import { runStage } from "./run-stage.js";
import type { TaskResult } from "./sinks/sink-run.js";
import { fanOutOf, type Morsel, type Stage, type Task } from "./task.js";

/** A sink that keeps state for each task gets about this many tasks, each of at most this many morsels. */
const TARGET_TASKS = 8;
const MAX_TASK_MORSELS = 16;

/** Runs the jobs of one action. */
export class JobRunner {
  private readonly tables = new Map<Job, Promise<JoinTable>>();

  constructor(
    private readonly action: Action,
    private readonly cached: (table: CachedTable) => readonly Batch[],
    /** Gives the path of each task's part file, for a write. */
    private readonly nextPath?: () => string,
  ) {}

  /** The results of the job's tasks, in order. */
  async *run({ pipelines, sink }: Job): AsyncGenerator<TaskResult> {
    const numbering = { next: 0 };
    for (const pipeline of pipelines) {
      const { input } = pipeline;
      const stage = await this.stageOf(pipeline, sink);
      const countBytes = (bytes: number): void => {
        if (input.kind === "FileScan") input.metrics.bytesRead += bytes;
      };
      const monitor = { countBytes, warn: this.action.warn };
      const read = input.kind === "FileScan" ? await narrowedScan(input, pipeline, stage.tables, monitor) : input;
      const tasks = this.tasksOf(read, stage, numbering);
      yield* runStage(stage, this.action.recorder?.stageOf(pipeline).metered(tasks) ?? tasks, this.action, monitor);
    }
  }

  private async stageOf({ input, steps, builds }: Pipeline, sink: Sink): Promise<Stage> {
    const tables: JoinTable[] = [];
    for (const build of builds) tables.push(await this.tableOf(build));
    const source = input.kind === "FileScan" ? { format: input.format, scan: { ...input.scan, files: [] } } : undefined;
    return { columns: input.output, source, steps, tables, sink, settings: this.action.settings };
  }

  private tableOf(build: Job): Promise<JoinTable> {
    const table = this.tables.get(build) ?? toArray(this.run(build)).then(([result]) => result.table as JoinTable);
    this.tables.set(build, table);
    return table;
  }

  private async *tasksOf(input: Input, stage: Stage, numbering: { next: number }): AsyncGenerator<Task> {
    const groups =
      input.kind === "Job" && input.delivery !== "stream"
        ? await this.gathered(input)
        : await this.grouped(input, stage);
    for await (const morsels of groups) {
      yield {
        stage,
        morsels,
        index: numbering.next++,
        path: stage.sink.kind === "Write" ? this.nextPath?.() : undefined,
      };
    }
  }

  private async *mapped({ job, mapping }: JobInput): AsyncGenerator<TaskResult> {
    if (mapping === undefined) return yield* this.run(job);
    for await (const { batches } of this.run(job)) {
      for (const batch of batches) {
        for await (const result of mapping.run(batch)) {
          await this.action.checkpoint();
          yield { batches: [result] };
        }
      }
    }
  }

  private async gathered({ job, delivery }: JobInput): Promise<Morsel[][]> {
    if (delivery === "whole") return [await toArray(streamedMorsels(this.run(job), undefined))];
    const { sink } = job;
    const keyCount = sink.kind === "Collect" || sink.kind === "Aggregate" ? sink.partitionKeys : 0;
    return partitionMorsels(await toArray(this.run(job)), keyCount ?? 0);
  }

  /** Tasks are cut by the size of the data alone, so float sums are the same on any number of threads. */
  private async grouped(input: Input, stage: Stage): Promise<Sequence<Morsel[]>> {
    const { morsels, rows } = await this.morselsOf(input);
    const { sink, settings } = stage;
    const share = Math.min(Math.max(rows / TARGET_TASKS, settings.morselRows), MAX_TASK_MORSELS * settings.morselRows);
    if (sink.kind === "Write") return groupMorsels(morsels, Math.max(share, TARGET_TASKS * settings.morselRows));
    if (sink.kind !== "Collect" || sink.partitionKeys !== undefined) return groupMorsels(morsels, share);
    // Rows that are handed on are wanted soon, and wait in memory until then.
    return groupMorsels(morsels, sink.limit === undefined && input.kind !== "Job" ? share / 4 / fanOutOf(stage) : 0);
  }

  private async morselsOf(input: Input): Promise<{ morsels: Sequence<Morsel>; rows: number }> {
    const { morselRows } = this.action.settings;
    switch (input.kind) {
      case "FileScan":
        return { morsels: splitMorsels(input), rows: input.splits.rows };
      case "SourceScan":
        return { morsels: sourceMorsels(input, this.action.signal), rows: input.read.rows };
      case "LocalRelation":
      case "CachedRelation": {
        const batches = input.kind === "LocalRelation" ? input.batches : this.cached(input.table);
        return { morsels: storedMorsels(batches, input.columns), rows: countRows(batches) };
      }
      case "Range":
        return { morsels: rangeMorsels(input, morselRows), rows: input.count };
      case "Job":
        return { morsels: streamedMorsels(this.mapped(input), input.limit), rows: input.estimatedRows };
      case "Unmatched": {
        const table = await this.tableOf(input.build);
        return { morsels: unmatchedMorsels(table, input, morselRows), rows: table.rows };
      }
    }
  }
}

export async function toArray<T>(items: AsyncIterable<T>): Promise<T[]> {
  const array: T[] = [];
  for await (const item of items) array.push(item);
  return array;
}
