import type { Batch } from "../columnar/vector.js";
import { optimize, optimizeByCost } from "../optimizer/optimize.js";
import { reusedTables } from "../optimizer/reuse-subplans.js";
import type { CachedTable, LogicalPlan } from "../plan/logical-plan.js";
import type { PartWriter, WriteRequest } from "../sources/format.js";
import { loadFormat } from "../sources/registry.js";
import { beginWrite } from "../storage/commit.js";
import type { WriteManner } from "../storage/staged-write.js";
import type { Action } from "./action.js";
import { cachedRows, fillCache, releaseCache } from "./cache.js";
import { type PartCount, writeCountedParts } from "./counted-parts.js";
import type { Job } from "./job.js";
import { JobRunner, toArray } from "./job-runner.js";
import { extractBatchCalls } from "./planning/extract-batch-calls.js";
import { collected, type Flow, intoSink } from "./planning/flow.js";
import { openTables } from "./planning/open-tables.js";
import { planFlow } from "./planning/plan-flow.js";

export interface PlannedQuery {
  /** Its leaves have statistics. */
  readonly optimized: LogicalPlan;
  readonly flow: Flow;
  /** Gives back the memory of the results that the query uses twice. */
  release(): void;
}

/** Finishes what `optimize` began, and plans how to compute it. With `fillsCaches`, its cached tables are computed first. */
export async function planQuery(plan: LogicalPlan, action: Action, fillsCaches: boolean): Promise<PlannedQuery> {
  const { opened, sources } = await openTables(plan, action, (table) => prepareTable(table, action, fillsCaches));
  const optimized = optimizeByCost(opened, action.settings);
  const flowOf = (part: LogicalPlan): Flow => planFlow(extractBatchCalls(part), sources);
  const reused = fillsCaches ? [...reusedTables(optimized)] : [];
  for (const table of reused) await fillCache(table, action, () => executeJob(collected(flowOf(table.plan)), action));
  return { optimized, flow: flowOf(optimized), release: () => reused.forEach(releaseCache) };
}

export async function planExecution(plan: LogicalPlan, action: Action, fillsCaches: boolean): Promise<Flow> {
  return (await planQuery(plan, action, fillsCaches)).flow;
}

/** Gives the table's rows, or an estimate if it is to stay empty for now. */
async function prepareTable(table: CachedTable, action: Action, fills: boolean): Promise<number> {
  const optimized = (): LogicalPlan => optimize(table.plan, action.settings);
  if (fills) await fillCache(table, action, () => executePlan(optimized(), action));
  return cachedRows(table) ?? (await planExecution(optimized(), action, false)).estimatedRows;
}

export async function* executeJob(job: Job, action: Action, nextPath?: () => string): AsyncGenerator<Batch> {
  action.recorder?.started(job);
  const runner = new JobRunner(action, nextPath);
  try {
    for await (const { batches } of runner.results(job)) yield* batches;
  } finally {
    action.warnOfRows();
  }
}

/** The rows of an optimized plan. Work stops when the consumer does. */
export async function* executePlan(plan: LogicalPlan, action: Action): AsyncGenerator<Batch> {
  const { flow, release } = await planQuery(plan, action, true);
  try {
    yield* executeJob(collected(flow), action);
  } finally {
    release();
  }
}

export interface WriteTarget extends WriteManner {
  readonly format: string;
  readonly path: string;
  readonly request: WriteRequest;
  /** Without it, each task makes a file. */
  readonly parts?: PartCount;
  /** Called with the hidden folder that holds the parts, just before the commit. Gives the subfolders that an append replaces. */
  readonly prepare?: (staged: string) => readonly string[];
}

/** Writes the rows of an optimized plan as part files, which become visible together or not at all. */
export async function executeWrite(plan: LogicalPlan, target: WriteTarget, action: Action): Promise<void> {
  const { request, isSingleFile, replacesPartitions } = target;
  const format = await loadFormat(target.format);
  const { extension } = format.planWrite(request);
  const staged = await beginWrite(target.path, target.mode, {
    isSingleFile,
    replacesPartitions,
    s3a: action.settings.s3a,
    confinement: action.settings.confinement,
  });
  if (staged === undefined) return;
  let parts = 0;
  const nextPath = (): string => staged.partPath(parts++, extension);
  let planned: PlannedQuery | undefined;
  try {
    planned = await planQuery(plan, action, true);
    const { flow } = planned;
    const open = (): Promise<PartWriter> => format.createWriter(nextPath(), request);
    const sink = { kind: "Write", columns: plan.output, format: target.format, request } as const;
    const files = target.parts
      ? await writeCountedParts(executeJob(collected(flow), action), target.parts, flow.estimatedRows, open)
      : (await toArray(executeJob(intoSink(flow, sink), action, nextPath))).length;
    // Even with no rows there is one file, which holds the schema, unless the files go into partitions.
    if (files === 0) await (await open()).close();
    if (!staged.isVisibleOnClose) action.signal?.throwIfAborted();
    await staged.commit(target.prepare?.(staged.folder));
  } catch (error) {
    await staged.abort();
    throw error;
  } finally {
    planned?.release();
  }
}
