import { countRows } from "../columnar/vector.js";
import type { Action } from "./action.js";
import { cachedMorsels } from "./cache.js";
import { hashPartitions } from "./exchange/by-hash.js";
import { rangePartitions } from "./exchange/by-range.js";
import { Exchange } from "./exchange/exchange.js";
import type { Job, JobInput, PairedInput, RunnablePipeline, ScanInput, Sink } from "./job.js";
import { partitioningOf } from "./job.js";
import { narrowedScan } from "./join-filters.js";
import { BuildSides, type JoinHost } from "./joins/build-sides.js";
import { runJoins } from "./joins/run-joins.js";
import type { JoinTable } from "./loop/join-table.js";
import {
  finerMorsels,
  groupMorsels,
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
import { tableRoom } from "./spill/budget.js";
import { rowsOf } from "./spill/spool.js";
import type { Morsel, Stage, Task } from "./task.js";
import { leastTaskRows, TARGET_TASKS, taskRows } from "./task-size.js";

type Input = RunnablePipeline["input"];
type Work = Pick<Task, "morsels" | "part" | "rowsBefore">;

/** Runs one job. Those that it reads get runners of their own. */
export class JobRunner implements JoinHost {
  private readonly sides: BuildSides;
  private nextIndex = 0;
  private sink: Sink | undefined;

  constructor(
    readonly action: Action,
    /** Gives the path of each task's part file, for a write. */
    private readonly nextPath?: () => string,
    /** The bytes that its join tables may take, with those of the jobs that it reads. */
    private readonly room = tableRoom(action.settings),
  ) {
    this.sides = new BuildSides(this, room);
  }

  /** The results of the job's tasks, in order. */
  async *results({ pipelines, sink }: Job): AsyncGenerator<TaskResult> {
    this.sink = sink;
    try {
      for (const [i, pipeline] of pipelines.entries()) {
        yield* this.runPipeline({ ...pipeline, origin: { pipeline, firstStep: 0, readsInput: true } }, sink);
        if (pipeline.builds.length === 0) continue;
        const later = pipelines.slice(i + 1);
        this.sides.closeExcept(
          later.flatMap(({ input, builds }) => (input.kind === "Unmatched" ? [input.build, ...builds] : builds)),
        );
      }
    } finally {
      this.sides.closeExcept([]);
    }
  }

  run(job: Job, room = this.room): AsyncGenerator<TaskResult> {
    return new JobRunner(this.action, undefined, room).results(job);
  }

  runPipeline(pipeline: RunnablePipeline, sink: Sink): AsyncGenerator<TaskResult> {
    if (pipeline.builds.length === 0) return this.runLoop(pipeline, sink);
    return runJoins(pipeline, sink, this.sides, this, (settled) => this.runLoop(settled, sink));
  }

  private async *runLoop(pipeline: RunnablePipeline, sink: Sink): AsyncGenerator<TaskResult> {
    const { input, origin } = pipeline;
    const scan = scanOf(input);
    const stage = await this.stageOf(pipeline, sink);
    const countBytes = (bytes: number): void => {
      if (scan !== undefined) scan.metrics.bytesRead += bytes;
    };
    const monitor = { countBytes, warn: this.action.warn };
    const read = input.kind === "FileScan" ? await narrowedScan(input, pipeline.steps, stage.tables, monitor) : input;
    const record = origin && this.action.recorder?.stageOf(origin.pipeline);
    const exchange = new Exchange(this.action, record);
    try {
      const tasks = this.tasksOf(read, stage, exchange);
      const feedsSink = sink === this.sink || sink.kind === "Build";
      const metered =
        origin && record?.metered(tasks, { firstStep: origin.firstStep, readsInput: origin.readsInput, feedsSink });
      yield* runStage(stage, metered ?? tasks, this.action, monitor);
    } finally {
      exchange.close();
    }
  }

  private async stageOf({ input, steps, builds }: RunnablePipeline, sink: Sink): Promise<Stage> {
    const tables: JoinTable[] = [];
    for (const build of builds) tables.push(await this.sides.get(build).table());
    const scan = scanOf(input);
    const source = scan && { format: scan.format, scan: { ...scan.scan, files: [] } };
    const local = input.kind === "Paired" ? input.local : undefined;
    return { columns: input.output, source, steps, tables, local, sink, settings: this.action.settings };
  }

  private async *tasksOf(input: Input, stage: Stage, exchange: Exchange): AsyncGenerator<Task> {
    const task = (work: Work): Task => ({
      stage,
      ...work,
      index: this.nextIndex++,
      path: stage.sink.kind === "Write" ? this.nextPath?.() : undefined,
    });
    if (input.kind === "Paired") {
      // A partition that a skewed key has made large goes to several tasks, each with the same table.
      const rows = taskRows(stage, input.rows, "Paired");
      for (const pair of input.pairs)
        for await (const morsels of groupMorsels(pair.morsels, rows)) yield task({ ...pair, morsels });
    } else if (input.kind === "Held" && stage.sink.kind === "Build") {
      yield task({ morsels: input.morsels });
    } else if (input.kind === "Job" && input.delivery !== "stream") {
      let rowsBefore = 0;
      for await (const morsels of this.gathered(input, exchange)) {
        yield task({ morsels, rowsBefore });
        if (input.delivery === "ranges") rowsBefore += rowsOf(morsels);
      }
    } else {
      const { morsels, rows } = await this.morselsOf(input, stage);
      for await (const group of groupMorsels(morsels, taskRows(stage, rows, input.kind)))
        yield task({ morsels: group });
    }
  }

  private async *mapped({ job, mapping }: JobInput): AsyncGenerator<TaskResult> {
    const results = this.run(job, this.sides.roomLeft);
    if (mapping === undefined) return yield* results;
    for await (const { batches } of results) {
      for (const batch of batches) {
        for await (const result of mapping.run(batch)) {
          await this.action.checkpoint();
          yield { batches: [result] };
        }
      }
    }
  }

  private async *gathered(input: JobInput, exchange: Exchange): AsyncGenerator<Morsel[]> {
    const { job, delivery, output } = input;
    const results = this.run(job, this.sides.roomLeft);
    if (delivery === "whole") return yield await exchange.keepAll(results);
    if (delivery === "ranges") return yield* rangePartitions(results, input, exchange);
    yield* hashPartitions(results, output, partitioningOf(job.sink), exchange);
  }

  private async morselsOf(
    input: Exclude<Input, PairedInput>,
    stage: Stage,
  ): Promise<{ morsels: Sequence<Morsel>; rows: number }> {
    const { morselRows } = this.action.settings;
    switch (input.kind) {
      case "FileScan":
        return { morsels: splitMorsels(input), rows: input.splits.rows };
      case "SourceScan":
        return { morsels: sourceMorsels(input, this.action.signal), rows: input.read.rows };
      case "LocalRelation":
        return { morsels: storedMorsels(input.batches, input.columns), rows: countRows(input.batches) };
      case "CachedRelation": {
        const morsels = cachedMorsels(input.table, input.columns);
        const rows = rowsOf(morsels);
        return { morsels: finerMorsels(morsels, Math.max(rows / TARGET_TASKS, leastTaskRows(stage))), rows };
      }
      case "Range":
        return { morsels: rangeMorsels(input, morselRows), rows: input.count };
      case "Job":
        return { morsels: streamedMorsels(this.mapped(input), input.limit), rows: input.estimatedRows };
      case "Held":
        return input;
      case "Unmatched": {
        const side = this.sides.get(input.build);
        const morsels = side.isPartitioned
          ? side.marked(input.output, input.isInverted === true)
          : unmatchedMorsels(await side.table(), input, morselRows);
        return { morsels, rows: side.rows };
      }
    }
  }
}

function scanOf(input: Input): ScanInput | undefined {
  return input.kind === "FileScan" ? input : input.kind === "Paired" ? input.scan : undefined;
}

export async function toArray<T>(items: AsyncIterable<T>): Promise<T[]> {
  const array: T[] = [];
  for await (const item of items) array.push(item);
  return array;
}
