/** A cache is computed again once this process has written to a table or path that it read, or has been told to refresh it. */
import { sep } from "node:path";
import type { CacheSlot } from "../analyzer/context.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { partsOf } from "../plan/parsed-tree.js";
import { isFormatName } from "../sources/registry.js";
import { canonicalPath } from "../storage/local-path.js";

let clock = 0;
const changedAt = new Map<string, number>();
const checkedAt = new WeakMap<CacheSlot, number>();

export function noteChange(path: string): void {
  changedAt.set(canonicalPath(path) + sep, ++clock);
}

/** The absolute paths that a plan reads. The path that a custom source is given need not be a file's. */
export function pathsOf(plan: ParsedPlan): string[] {
  return partsOf(plan).flatMap((part) =>
    part.kind === "Read" && (part.table || isFormatName(part.format)) ? part.paths.map(canonicalPath) : [],
  );
}

/** The plan's slot, if it is cached. A stale one is replaced by an empty one. */
export function freshSlot(caches: WeakMap<ParsedPlan, CacheSlot>, plan: ParsedPlan): CacheSlot | undefined {
  let slot = caches.get(plan);
  if (slot === undefined) return undefined;
  const since = checkedAt.get(slot) ?? clock;
  if (since < clock) {
    const changed = [...changedAt].filter(([, time]) => time > since);
    if (pathsOf(plan).some((path) => changed.some(([folder]) => (path + sep).startsWith(folder)))) slot = {};
    caches.set(plan, slot);
  }
  checkedAt.set(slot, clock);
  return slot;
}
