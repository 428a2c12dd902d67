import { GLOBAL_DATABASE } from "../catalog/names.js";
import { typeName } from "../core/data-types.js";
import { cachedBatches, cachedDiskBytes, cachedRows } from "../execution/cache.js";
import type { CachedTable } from "../plan/logical-plan.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { CacheSummary } from "../ui/application.js";
import type { SessionState } from "./session-state.js";

/** The name of the table or view whose rows a cached plan holds, if this session has one for it. */
function nameOf({ catalog }: SessionState, plan: ParsedPlan): string | undefined {
  const key = catalog.shared.keyOf(plan);
  if (typeof key === "string") return key;
  const globals = [...catalog.shared.globalViews].map(([name, view]) => [`${GLOBAL_DATABASE}.${name}`, view] as const);
  const views = [...catalog.views, ...globals];
  return views.find(([, view]) => view === key || (view.kind === "dataset" && view.plan === plan))?.[0];
}

function sizeOf(table: CachedTable): CacheSummary["size"] {
  const batches = cachedBatches(table);
  if (batches === undefined) return undefined;
  const parts = new Set<object>(batches);
  let memoryBytes = 0;
  for (const part of parts) {
    if (ArrayBuffer.isView(part)) memoryBytes += part.byteLength;
    else if (!("layout" in part && part.layout === "object"))
      for (const value of Object.values(part)) if (typeof value === "object" && value !== null) parts.add(value);
  }
  return { rows: cachedRows(table) ?? 0, memoryBytes, diskBytes: cachedDiskBytes(table) };
}

export function cacheSummaries(state: SessionState): CacheSummary[] {
  return state.shared.caches.list().map(({ plan, slot, place }) => {
    const table = slot.filled?.table;
    return {
      name: nameOf(state, plan) ?? (place === undefined ? "A temporary view" : `Cached at ${place}`),
      columns: table?.plan.output.map(({ name, type }) => ({ name, type: typeName(type) })),
      size: table && sizeOf(table),
    };
  });
}
