/** Steps on folders that other processes may be taking at the same time. */
import { readdirSync, renameSync, rmdirSync } from "node:fs";
import { join } from "node:path";
import { hasErrno } from "./file-errors.js";
import { isTaken } from "./local-path.js";

/** Renames `from` to `to`. If both are folders, `to` gains the entries of `from`. Gives false if either has gone. */
export function mergeInto(from: string, to: string): boolean {
  for (;;) {
    try {
      return move(from, to);
    } catch (error) {
      if (!hasErrno(error, "ENOTEMPTY", "EEXIST")) throw error;
    }
    moveEntries(from, to);
    if (removeIfEmpty(from)) return true;
  }
}

/** Whether the folder has gone. */
export function removeIfEmpty(folder: string): boolean {
  try {
    rmdirSync(folder);
  } catch (error) {
    if (hasErrno(error, "ENOTEMPTY", "EEXIST")) return false;
    if (!hasErrno(error, "ENOENT")) throw error;
  }
  return true;
}

/** Gives false if `from` has gone or `to` is taken. */
export function moveToVacant(from: string, to: string): boolean {
  try {
    return !isTaken(to) && move(from, to);
  } catch (error) {
    if (hasErrno(error, "ENOTEMPTY", "EEXIST")) return false;
    throw error;
  }
}

/** Gives false if either folder has gone, as it has when another process took this step first. */
export function move(from: string, to: string): boolean {
  try {
    renameSync(from, to);
    return true;
  } catch (error) {
    if (hasErrno(error, "ENOENT")) return false;
    throw error;
  }
}

export function moveEntries(from: string, to: string): void {
  for (const name of namesIn(from)) mergeInto(join(from, name), join(to, name));
}

/** Nothing, if there is no such folder. */
export function namesIn(folder: string, ...harmless: string[]): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (hasErrno(error, "ENOENT", "ENOTDIR", ...harmless)) return [];
    throw error;
  }
}
