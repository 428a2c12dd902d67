import type { Attribute } from "../../plan/expression.js";
import type { Action } from "../action.js";
import type { PartitionSink } from "../job.js";
import type { StageRecord } from "../metrics/recorder.js";
import { runStage } from "../run-stage.js";
import type { TaskResult } from "../sinks/sink-run.js";
import { partitionBytes } from "../spill/budget.js";
import { type Piece, rowsOf, Spool, weightOf } from "../spill/spool.js";
import type { Stage, Task } from "../task.js";

const MAX_PARTITIONS = 1024;

/** Rows are dealt out by at least this many tasks, if each then has a morsel. */
const MIN_TASKS = 8;

/** The rows that wait between two stages, and the ways to deal them out again. */
export class Exchange extends Spool {
  constructor(
    readonly action: Action,
    /** Of the stage that the rows wait for, if somebody is watching. */ readonly record: StageRecord | undefined,
  ) {
    super(action.settings, "exchange", record);
  }

  async keepAll(results: AsyncIterable<TaskResult>): Promise<Piece[]> {
    const pieces: Piece[] = [];
    for await (const { batches } of results) {
      for (const batch of batches) if (batch.length > 0) pieces.push(this.keep(batch));
      await this.action.checkpoint();
    }
    return pieces;
  }

  /** Each result has a batch for each of `count` partitions, or none. */
  async keepPartitions(results: AsyncIterable<TaskResult>, count: number): Promise<Piece[][]> {
    const parts = Array.from({ length: count }, (): Piece[] => []);
    for await (const { batches } of results) {
      for (const [part, batch] of batches.entries()) if (batch.length > 0) parts[part].push(this.keep(batch));
      await this.action.checkpoint();
    }
    return parts;
  }

  /** Into how many partitions of about `bytes` to cut the pieces. Much less than a morsel is never worth it. */
  countFor(pieces: readonly Piece[], bytes: number): number {
    const most = Math.min(MAX_PARTITIONS, (2 * rowsOf(pieces)) / this.action.settings.morselRows);
    return Math.max(1, Math.ceil(Math.min(weightOf(pieces) / bytes, most)));
  }

  /** Consecutive pieces in groups of about `bytes`, and at least half a morsel. It empties `pieces`. */
  groups(
    pieces: Piece[],
    bytes = Math.min(partitionBytes(this.action.settings), weightOf(pieces) / MIN_TASKS),
  ): Piece[][] {
    const groups: Piece[][] = [];
    let [weight, rows] = [0, 0];
    for (const piece of pieces.splice(0)) {
      if (groups.length === 0 || (weight + piece.weight > bytes && 2 * rows >= this.action.settings.morselRows)) {
        groups.push([]);
        [weight, rows] = [0, 0];
      }
      groups[groups.length - 1].push(piece);
      weight += piece.weight;
      rows += piece.rows;
    }
    return groups;
  }

  /** Has a task deal each group out, and empties `groups` on the way, so that no row is in memory twice for long. */
  scatter(
    groups: Piece[][],
    columns: readonly Attribute[],
    how: Pick<PartitionSink, "keys" | "count" | "by">,
  ): Promise<Piece[][]> {
    const { action } = this;
    const stage: Stage = {
      columns,
      steps: [],
      tables: [],
      sink: { kind: "Partition", columns, ...how },
      settings: action.settings,
    };
    async function* tasks(): AsyncGenerator<Task> {
      for (let index = 0; groups.length > 0; index++) yield { stage, morsels: groups.shift() as Piece[], index };
    }
    const monitor = { countBytes: () => undefined, warn: action.warn };
    return this.keepPartitions(runStage(stage, tasks(), action, monitor), how.count);
  }
}
