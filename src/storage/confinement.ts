/** The checks that keep a confined session to its folders. Each passes if the session is not confined. */
import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { FiresteelError } from "../core/errors.js";
import { isRemote } from "../core/remote-paths.js";
import type { Confinement } from "../core/settings.js";
import { canonicalPath, localPath, physicalPath } from "./local-path.js";

export function forbidden(detail: string): FiresteelError {
  return new FiresteelError("FIRESTEEL_NOT_ALLOWED", detail);
}

/** For a path that a statement spells out. The warehouse does not count: it is reached only through its tables. */
export function checkNamed(path: string, confinement: Confinement | undefined): void {
  if (confinement !== undefined && rootsOf(path, confinement.folders).length === 0) throw outside(path, confinement);
}

/** For a path that is about to be listed or opened. */
export function checkReached(path: string, confinement: Confinement | undefined): void {
  if (confinement === undefined) return;
  if (rootsOf(path, [...confinement.folders, confinement.warehouse]).length === 0) throw outside(path, confinement);
}

/** A write is staged beside its target, and an append moves files into the target's subfolders. */
export function checkWritten(path: string, confinement: Confinement | undefined): void {
  if (confinement === undefined) return;
  checkReached(path, confinement);
  const target = followed(localPath(path));
  if (rootsOf(dirname(target), [...confinement.folders, confinement.warehouse]).length === 0)
    throw forbidden(`${localPath(path)} is one of this server's folders. Write to a folder inside it.`);
  if (statSync(target, { throwIfNoEntry: false })?.isDirectory()) refuseLinksIn(target);
}

function refuseLinksIn(folder: string): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isSymbolicLink()) throw forbidden(`${path} is a link, and this server writes to no folder that has one.`);
    if (entry.isDirectory()) refuseLinksIn(path);
  }
}

function rootsOf(path: string, folders: readonly string[]): string[] {
  if (isRemote(path)) return [];
  const real = join(followed(localPath(path)), sep);
  return folders.filter((folder) => real.startsWith(join(folder, sep)));
}

/** It never fails, since the reason would tell of files outside. */
function followed(path: string): string {
  try {
    return physicalPath(path);
  } catch {
    return dirname(path) === path ? path : join(followed(dirname(path)), basename(path));
  }
}

function outside(path: string, { folders }: Confinement): FiresteelError {
  const reach = ["its warehouse's tables", ...folders].join(", ");
  return forbidden(`${canonicalPath(path)} leads outside what this server may reach: ${reach}.`);
}
