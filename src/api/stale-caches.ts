/** A cache is computed again once this process has written to a table or path that it read, or has been told to refresh it. */
import { existsSync } from "node:fs";
import { sep } from "node:path";
import type { CacheSlot } from "../analyzer/context.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { partsOf } from "../plan/parsed-tree.js";
import { isFormatName } from "../sources/registry.js";
import { expandBraces, isGlob, nameMatcher } from "../storage/glob.js";
import { isHidden } from "../storage/listing.js";
import { canonicalPath } from "../storage/local-path.js";

let clock = 0;
const changedAt = new Map<string, number>();
const checkedAt = new WeakMap<CacheSlot, number>();

export function noteChange(path: string): void {
  changedAt.set(canonicalPath(path), ++clock);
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
    if (pathsOf(plan).some((path) => changed.some(([folder]) => reaches(path, folder)))) slot = {};
    caches.set(plan, slot);
  }
  checkedAt.set(slot, clock);
  return slot;
}

const namesIn = (path: string): string[] =>
  path.replace(/^s3a:/, "s3:").replaceAll(sep, "/").split("/").filter(Boolean);

/** Whether a read of a path or a glob could see a change at another path: one above it, or one inside it. */
function reaches(read: string, changed: string): boolean {
  if (read === changed) return true;
  const names = namesIn(changed);
  const isPattern = isGlob(read) && !existsSync(read);
  return (isPattern ? expandBraces(read) : [read]).map(namesIn).some((wanted) => {
    for (const [i, name] of names.entries()) {
      if (i === wanted.length) return !names.slice(i).some(isHidden);
      if (isPattern && wanted[i] === "**") return true;
      if (name !== wanted[i] && !(isPattern && nameMatcher(wanted[i])(name))) return false;
    }
    return true;
  });
}
