import { type Field, typeName } from "../../core/data-types.js";
import type { Attribute } from "../../plan/expression.js";
import type { CachedTable, FileScan, LogicalPlan } from "../../plan/logical-plan.js";
import { hasJoin } from "../../plan/plan-properties.js";
import { childrenOf, transformUp } from "../../plan/plan-tree.js";
import type { PlannedRead, Selection } from "../../plan/scan.js";
import type { StoredStatistics, TableStatistics } from "../../plan/statistics.js";
import type { ScanPlan } from "../../sources/format.js";
import { loadFormat } from "../../sources/registry.js";
import type { Action } from "../action.js";
import { cachedBatches } from "../cache.js";
import type { ScanInput } from "../job.js";
import { batchStatistics } from "./batch-statistics.js";
import type { Sources } from "./plan-flow.js";

/** Plans each scan, and gives the plan with statistics on its leaves. `prepare` gives the number of a cached table's rows. */
export async function openTables(
  plan: LogicalPlan,
  action: Action,
  prepare: (table: CachedTable) => Promise<number>,
): Promise<{ opened: LogicalPlan; sources: Sources }> {
  const { settings } = action;
  const scans = new Map<Selection, Pick<ScanInput, "splits" | "metrics">>();
  const reads = new Map<Selection, PlannedRead>();
  const known = new Map<LogicalPlan, TableStatistics>();
  // Only the choice of joins gains enough from a sample to pay for it.
  const sampling = hasJoin(plan) ? settings : undefined;
  const pending = [plan];
  for (const node of pending) {
    for (const child of childrenOf(node)) pending.push(child);
    if (node.kind === "FileScan") {
      const scan = await planScan(node, action);
      scans.set(node.scan, scan);
      known.set(node, fileStatistics(node, scan.splits));
    } else if (node.kind === "SourceScan") {
      const read = await node.table.plan(node.scan, node.limit);
      reads.set(node.scan, read);
      known.set(node, onlyRows(read.rows));
    } else if (node.kind === "LocalRelation") {
      known.set(node, batchStatistics(node, node.batches, sampling));
    } else if (node.kind === "CachedRelation") {
      const rows = await prepare(node.table);
      const inMemory = batchStatistics(node, cachedBatches(node.table) ?? [], sampling);
      // The rows that are on disk, or yet to be computed, may hold anything.
      const partial = inMemory.rows === 0 ? onlyRows(rows) : { ...inMemory, rows, passes: () => false };
      known.set(node, inMemory.rows === rows && rows > 0 ? inMemory : partial);
    }
  }
  return {
    opened: transformUp(plan, (node) => (known.has(node) ? { ...node, statistics: known.get(node) } : node)),
    sources: {
      settings,
      scanOf: (node) => ({ ...node, ...(scans.get(node.scan) as ScanInput) }),
      readOf: (node) => ({ ...node, read: reads.get(node.scan) as PlannedRead }),
    },
  };
}

async function planScan(node: FileScan, { warn }: Action): Promise<Pick<ScanInput, "splits" | "metrics">> {
  const metrics = { bytesRead: 0 };
  const countBytes = (bytes: number): void => {
    metrics.bytesRead += bytes;
  };
  return { metrics, splits: await (await loadFormat(node.format)).planScan(node.scan, { countBytes, warn }) };
}

function onlyRows(rows: number): TableStatistics {
  return { rows, column: () => ({}), passes: () => false };
}

/** Files know their rows and bounds best, and ANALYZE TABLE the distinct values. */
function fileStatistics({ output, scan }: FileScan, plan: ScanPlan): TableStatistics {
  const known = new Map<number, StoredStatistics>();
  const find = (field: Field): StoredStatistics => {
    const stored = plan.statisticsOf?.(field) ?? {};
    const analyzed = scan.analysis?.columns.find(
      ({ name, type }) => name === field.name && type === typeName(field.type),
    );
    if (analyzed === undefined) return stored;
    return { ...analyzed, min: stored.min ?? analyzed.min, max: stored.max ?? analyzed.max, passes: stored.passes };
  };
  const column = ({ id }: Attribute): StoredStatistics => {
    if (!known.has(id)) known.set(id, find(scan.schema[scan.columns[output.findIndex((each) => each.id === id)]]));
    return known.get(id) as StoredStatistics;
  };
  const readsAll = [plan.partitions, plan.rowGroups].every((parts) => parts?.read === parts?.total);
  const rows = (readsAll ? scan.analysis?.rows : undefined) ?? plan.rows;
  return { rows, column, passes: (test, attribute) => column(attribute).passes?.[test] === true };
}
