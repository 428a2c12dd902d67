import type { Partitioning } from "../columnar/partition.js";
import type { Vector } from "../columnar/vector.js";
import { representationOf } from "../core/datum.js";
import type { AggregateCall, Attribute, Expression, Named, SortKey, WindowCall } from "../plan/expression.js";
import type {
  CachedRelation,
  FileScan,
  Generation,
  JoinStrategy,
  LocalRelation,
  MapBatches,
  Range,
  SourceScan,
} from "../plan/logical-plan.js";
import type { PlannedRead } from "../plan/scan.js";
import type { ScanPlan, WriteRequest } from "../sources/format.js";
import type { LocalJoin, TablePart } from "./joins/local-table.js";
import type { Morsel } from "./task.js";

/**
 * The physical plan. A job runs its pipelines, one after another, into a sink. Each pipeline becomes one generated
 * loop: its input, its steps and the sink's work on a row. A job has several pipelines after a union or an outer join.
 */
export interface Job {
  readonly pipelines: readonly Pipeline[];
  readonly sink: Sink;
}

export interface Pipeline {
  readonly input: Input;
  readonly steps: readonly Step[];
  /** The jobs that build the tables for the `Probe` steps, in their order. */
  readonly builds: readonly Job[];
}

export type Input = ScanInput | SourceInput | LocalRelation | CachedRelation | Range | JobInput | UnmatchedInput;

export interface ScanInput extends FileScan {
  readonly splits: ScanPlan;
  /** Counted as the scan runs. `narrowed` is what its joins' keys left of it. */
  readonly metrics: { bytesRead: number; narrowed?: Pick<ScanPlan, "rowGroups" | "partitions"> };
}

export interface SourceInput extends SourceScan {
  readonly read: PlannedRead;
}

/** The batches that another job gives. */
export interface JobInput {
  readonly kind: "Job";
  readonly output: readonly Attribute[];
  readonly job: Job;
  /**
   * `stream` passes them on as they come. `whole` gives all to one task, `partitions` the rows with equal keys to the
   * same task, and `ranges` a range of `order` to each task in turn.
   */
  readonly delivery: "stream" | "whole" | "partitions" | "ranges";
  readonly order?: readonly SortKey[];
  /** Whether rows that tie in `order` must be in the same range. */
  readonly keepsTies?: boolean;
  readonly limit?: { readonly rows: number; readonly offset: number };
  /** What each batch of a stream goes through first. */
  readonly mapping?: Pick<MapBatches, "label" | "run">;
  readonly estimatedRows: number;
}

/** The rows of a join's table that no probe has matched. */
export interface UnmatchedInput {
  readonly kind: "Unmatched";
  readonly output: readonly Attribute[];
  readonly build: Job;
  /** Whether to give the other rows instead: those that a probe has matched. */
  readonly isInverted?: boolean;
}

/** A pipeline as it runs: that of the plan, or a part of it that real sizes have called for. */
export interface RunnablePipeline extends Omit<Pipeline, "input"> {
  readonly input: Input | HeldInput | PairedInput;
  /** The planned pipeline that it is a part of, and the step of that at which it starts. */
  readonly origin?: { readonly pipeline: Pipeline; readonly firstStep: number; readonly readsInput: boolean };
}

/** Rows that the runner has in hand. */
export interface HeldInput {
  readonly kind: "Held";
  readonly output: readonly Attribute[];
  readonly rows: number;
  readonly morsels: readonly Morsel[];
}

/** The partitions of a join's probe side, each with the rows of the other side that it can match. */
export interface PairedInput {
  readonly kind: "Paired";
  readonly output: readonly Attribute[];
  readonly rows: number;
  readonly pairs: Iterable<{ readonly morsels: readonly Morsel[]; readonly part: TablePart }>;
  readonly local: LocalJoin;
  /** Present if the morsels are its splits. */
  readonly scan?: ScanInput;
}

export type Step = FilterStep | ProjectStep | GenerateStep | ProbeStep;

export interface FilterStep {
  readonly kind: "Filter";
  readonly condition: Expression;
}

export interface ProjectStep {
  readonly kind: "Project";
  readonly items: readonly Named[];
}

export interface GenerateStep extends Generation {
  readonly kind: "Generate";
}

export interface JoinKey {
  readonly expression: Expression;
  /** Whether NULL matches NULL. */
  readonly isNullSafe: boolean;
}

/** Looks each row up in a table. With no keys, every row of the table is a candidate. */
export interface ProbeStep {
  readonly kind: "Probe";
  /**
   * `outer` keeps a row that matches nothing; `semi` and `anti` keep a row once if it has a match, or has none.
   * `mark` only notes which of the table's rows match, and passes nothing on.
   */
  readonly mode: "inner" | "outer" | "semi" | "anti" | "first" | "single" | "mark";
  /** A row for which this is not true matches nothing, and is not looked up. */
  readonly guard: Expression;
  readonly keys: readonly JoinKey[];
  readonly residual: Expression;
  /** The table's first columns. */
  readonly columns: readonly Attribute[];
  /** Of the rows that come to it. */
  readonly estimatedRows?: number;
}

export type Sink = CollectSink | AggregateSink | SortSink | WindowSink | BuildSink | PartitionSink | WriteSink;

export interface CollectSink {
  readonly kind: "Collect";
  readonly columns: readonly Expression[];
  /** A task may stop once it has this many rows. */
  readonly limit?: number;
  /** The number of leading columns by which to partition the rows. */
  readonly partitionKeys?: number;
}

/** Gives the keys, then the results. A `partial` one partitions them by the keys, for a `final` one to merge. */
export interface AggregateSink {
  readonly kind: "Aggregate";
  readonly mode: "partial" | "final";
  readonly keys: readonly Named[];
  readonly aggregates: readonly Named<AggregateCall>[];
  /** How many of the keys a partial result is partitioned by. */
  readonly partitionKeys?: number;
  /** For a partial one: about how many groups all of its tasks have, if it may leave a group in many parts. */
  readonly estimatedGroups?: number;
}

/** Sorts a task's rows and keeps the first `limit`. Gives `columns`, then the other keys if `keepsKeys`. */
export interface SortSink {
  readonly kind: "Sort";
  readonly columns: readonly Expression[];
  readonly keys: readonly SortKey[];
  readonly limit: number;
  readonly keepsKeys: boolean;
}

/**
 * Takes whole partitions, or ranges of the only one if the calls just count the rows before theirs. Gives `passed`,
 * then the calls, whose arguments are constants or among `columns`.
 */
export interface WindowSink {
  readonly kind: "Window";
  readonly columns: readonly Attribute[];
  readonly passed: readonly Expression[];
  readonly calls: readonly WindowCall[];
}

/** Makes a join's table from all of its input, in one task. */
export interface BuildSink {
  readonly kind: "Build";
  readonly columns: readonly Attribute[];
  readonly keys: readonly JoinKey[];
  /** Whether to add a row of NULLs, for an `outer` probe. */
  readonly hasNullRow: boolean;
  /** Whether probes mark the rows that they match. */
  readonly tracksMatches: boolean;
  /** What a hint asks for: one table for all threads, a table for each partition, or a merge of sorted partitions. */
  readonly strategy?: JoinStrategy;
}

/** Deals rows out to `count` partitions, by a hash of the keys, by their order, or by the number that the one key is. */
export interface PartitionSink {
  readonly kind: "Partition";
  readonly columns: readonly Expression[];
  readonly keys: readonly (SortKey | { readonly expression: Expression })[];
  readonly count: number;
  readonly by: { readonly seed: number } | RangeBounds | "number";
}

/** The keys between ranges. A row that ties with one is in the later range if its task is after the one in `tasks`. */
export interface RangeBounds {
  readonly bounds: readonly Vector[];
  readonly tasks: Int32Array;
}

/** Writes a part file for each task that has rows. */
export interface WriteSink {
  readonly kind: "Write";
  readonly columns: readonly Expression[];
  readonly format: string;
  readonly request: WriteRequest;
}

export function stepExpressions(step: Step): Expression[] {
  if (step.kind === "Filter") return [step.condition];
  if (step.kind === "Generate") return [step.array];
  if (step.kind === "Project") return step.items.map(({ expression }) => expression);
  return [...step.keys.map(({ expression }) => expression), step.guard, step.residual, ...step.columns];
}

export function sinkExpressions(sink: Sink): Expression[] {
  const holders = [...("keys" in sink ? sink.keys : []), ...(sink.kind === "Aggregate" ? sink.aggregates : [])];
  return [...(sink.kind === "Aggregate" ? [] : sink.columns), ...holders.map(({ expression }) => expression)];
}

/** All that a loop computes. */
export function loopExpressions(steps: readonly Step[], sink: Sink): Expression[] {
  return [...steps.flatMap(stepExpressions), ...sinkExpressions(sink)];
}

/** Whether the aggregate's groups can be found by a direct index. */
export function hasIntegerKey({ keys }: AggregateSink): boolean {
  return keys.length === 1 && ["int32", "wide"].includes(representationOf(keys[0].expression.type));
}

export function partitioningOf(sink: Sink): Partitioning {
  const keys = sink.kind === "Collect" || sink.kind === "Aggregate" ? (sink.partitionKeys ?? 0) : 0;
  return { keys, byPage: sink.kind === "Aggregate" && keys === 1 && hasIntegerKey(sink) };
}
