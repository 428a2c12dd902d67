import type { Batch } from "../columnar/vector.js";
import { optimize } from "../optimizer/optimize.js";
import type { CachedTable, FileScan, LogicalPlan, SourceScan } from "../plan/logical-plan.js";
import { childrenOf } from "../plan/plan-tree.js";
import type { PartWriter, WriteRequest } from "../sources/format.js";
import { loadFormat } from "../sources/registry.js";
import { beginWrite } from "../storage/commit.js";
import type { WriteManner } from "../storage/staged-write.js";
import type { Action } from "./action.js";
import { cachedRows, fillCache } from "./cache.js";
import { type PartCount, writeCountedParts } from "./counted-parts.js";
import type { Job, ScanInput, SourceInput } from "./job.js";
import { JobRunner, toArray } from "./job-runner.js";
import { extractBatchCalls } from "./planning/extract-batch-calls.js";
import { collected, type Flow, intoSink } from "./planning/flow.js";
import { planFlow } from "./planning/plan-flow.js";

/** Plans how to compute an optimized plan. With `fillsCaches`, the cached tables that it reads are computed first. */
export async function planExecution(optimized: LogicalPlan, action: Action, fillsCaches: boolean): Promise<Flow> {
  const plan = extractBatchCalls(optimized);
  const scans = new Map<FileScan, ScanInput>();
  const reads = new Map<SourceScan, SourceInput>();
  const tableRows = new Map<CachedTable, number>();
  const pending = [plan];
  for (const node of pending) {
    pending.push(...childrenOf(node));
    if (node.kind === "FileScan") scans.set(node, await planScan(node, action));
    if (node.kind === "SourceScan") reads.set(node, { ...node, read: await node.table.plan(node.scan, node.limit) });
    if (node.kind === "CachedRelation") tableRows.set(node.table, await prepareTable(node.table, action, fillsCaches));
  }
  return planFlow(plan, {
    settings: action.settings,
    scanOf: (node) => scans.get(node) as ScanInput,
    readOf: (node) => reads.get(node) as SourceInput,
    rowsOf: (table) => tableRows.get(table) ?? 0,
  });
}

async function planScan(node: FileScan, { warn }: Action): Promise<ScanInput> {
  const metrics = { bytesRead: 0 };
  const countBytes = (bytes: number): void => {
    metrics.bytesRead += bytes;
  };
  return { ...node, metrics, splits: await (await loadFormat(node.format)).planScan(node.scan, { countBytes, warn }) };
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
  yield* executeJob(collected(await planExecution(plan, action, true)), action);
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
  try {
    const flow = await planExecution(plan, action, true);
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
  }
}
