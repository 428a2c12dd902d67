import type { Action } from "../action.js";
import { Exchange } from "../exchange/exchange.js";
import type { BuildSink, Job, JobInput, ProbeStep, RunnablePipeline, Sink } from "../job.js";
import type { JoinTable } from "../loop/join-table.js";
import type { TaskResult } from "../sinks/sink-run.js";
import { ROW_OVERHEAD } from "../spill/budget.js";
import { type Piece, rowsOf, weightOf } from "../spill/spool.js";
import type { Morsel } from "../task.js";
import { BuildSide } from "./build-side.js";

/** What a job's joins need of its runner. */
export interface JoinHost {
  readonly action: Action;
  run(job: Job): AsyncIterable<TaskResult>;
  runPipeline(pipeline: RunnablePipeline, sink: Sink): AsyncIterable<TaskResult>;
}

/** Whether a probe's result is the sum of its results with each part of the table. */
export function maySplitTable({ mode }: ProbeStep): boolean {
  return mode === "inner" || mode === "mark";
}

/** The build sides that one job has in hand. Each is shared or partitioned as its real size allows. */
export class BuildSides {
  private readonly open = new Map<Job, BuildSide>();

  constructor(
    private readonly host: JoinHost,
    /** For the shared tables of this job and of those that feed it. */
    private readonly room: number,
  ) {}

  get roomLeft(): number {
    let left = this.room;
    for (const { isPartitioned, weight } of this.open.values()) if (!isPartitioned) left -= weight;
    return left;
  }

  /** A side that has been loaded. */
  get(build: Job): BuildSide {
    return this.open.get(build) as BuildSide;
  }

  async load(build: Job, probe: ProbeStep): Promise<void> {
    if (this.open.has(build)) return;
    const { action } = this.host;
    const exchange = new Exchange(action, action.recorder?.stageOf(build.pipelines[0]));
    try {
      this.add(
        build,
        probe,
        await exchange.keepAll(this.host.run((build.pipelines[0].input as JobInput).job)),
        exchange,
      );
    } catch (error) {
      exchange.close();
      throw error;
    }
  }

  /** Takes rows that are already in `exchange`, which it then owns. */
  add(build: Job, probe: ProbeStep, pieces: Piece[], exchange: Exchange): void {
    const sink = build.sink as BuildSink;
    const [pipeline] = build.pipelines;
    const origin = pipeline && { pipeline, firstStep: 0, readsInput: true };
    const index = async (morsels: readonly Morsel[]): Promise<JoinTable> => {
      const input = { kind: "Held", output: sink.columns, rows: rowsOf(morsels), morsels } as const;
      let table: JoinTable | undefined;
      for await (const result of this.host.runPipeline({ input, steps: [], builds: [], origin }, sink))
        table = result.table;
      return table as JoinTable;
    };
    this.open.set(build, new BuildSide(sink, pieces, this.partitions(sink, probe, pieces), exchange, index));
  }

  /** Frees every side but those of `kept`. */
  closeExcept(kept: readonly Job[]): void {
    for (const [build, side] of this.open) {
      if (kept.includes(build)) continue;
      side.close();
      this.open.delete(build);
    }
  }

  private partitions({ keys, strategy }: BuildSink, probe: ProbeStep, pieces: readonly Piece[]): boolean {
    const { morselRows, broadcastThreshold } = this.host.action.settings;
    const [rows, weight] = [rowsOf(pieces), weightOf(pieces)];
    const fits = weight <= this.roomLeft || 2 * rows <= morselRows;
    if (keys.length === 0) return !fits && maySplitTable(probe);
    if (rows === 0 || strategy === "broadcast") return !fits;
    return !fits || strategy !== undefined || weight - ROW_OVERHEAD * rows > broadcastThreshold;
  }
}
