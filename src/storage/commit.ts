import { randomUUID } from "node:crypto";
import { closeSync, fsyncSync, openSync, statSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join, sep } from "node:path";
import { FiresteelError } from "../core/errors.js";
import { onFile } from "./file-errors.js";
import { isTaken, localPath, physicalPath } from "./local-path.js";
import {
  discard,
  discardAbandoned,
  finishSwaps,
  moveToVacant,
  newSwap,
  type Swap,
  sideFolder,
  supersede,
  supersedeNothing,
  swapIn,
} from "./swap.js";

export type SaveMode = "errorifexists" | "overwrite" | "append" | "ignore";

/** A write in progress. Nothing of it is visible, and the target's old files stay readable, until `commit`. */
export interface StagedWrite {
  /** The hidden folder that holds the parts. They may be in subfolders. */
  readonly folder: string;
  /** Where to create a part file. `extension` starts with a dot. */
  partPath(index: number, extension: string): string;
  /**
   * Makes all the parts visible at once, with `_SUCCESS`. They must have been closed. An append removes the target's
   * subfolders `superseded` at the same moment.
   */
  commit(superseded?: readonly string[]): Promise<void>;
  /** Removes the parts. It does not throw, and does nothing after a commit. */
  abort(): Promise<void>;
}

/** Starts a write to the folder `target`. Gives `undefined` if the mode is `ignore` and the target exists. */
export function beginWrite(target: string, mode: SaveMode): Promise<StagedWrite | undefined> {
  return onFile("write", target, async () => {
    const path = physicalPath(localPath(target));
    if (mode === "overwrite") refuseVitalFolder(path);
    finishSwaps(dirname(path));
    if (isTaken(path) && !acceptsExisting(path, mode)) return undefined;
    await discardAbandoned(path);

    const swap = newSwap(path);
    const staged = sideFolder(swap, "staged");
    await mkdir(staged, { recursive: true });
    const job = randomUUID();
    return {
      folder: staged,
      partPath: (index, extension) => join(staged, `part-${String(index).padStart(5, "0")}-${job}-c000${extension}`),
      commit: (superseded = []) =>
        onFile("write", path, () => commit(swap, mode, superseded)).finally(() => discard(swap)),
      abort: () => discard(swap),
    };
  });
}

async function commit(swap: Swap, mode: SaveMode, superseded: readonly string[]): Promise<void> {
  const staged = sideFolder(swap, "staged");
  await writeFile(join(staged, "_SUCCESS"), "");
  flushFolder(staged);
  // Other processes may create or swap the target between any two steps.
  while (isTaken(staged)) {
    supersedeNothing(swap);
    if (isVacant(swap.target) && moveToVacant(staged, swap.target)) return flushCommit(swap.target);
    if (!isTaken(swap.target)) continue;
    if (!acceptsExisting(swap.target, mode)) return;
    if (mode === "append" && superseded.length > 0) supersede(swap, superseded);
    if (swapIn(swap, mode === "append" ? "extended" : "replaced")) return flushCommit(swap.target);
  }
  throw new FiresteelError("TASK_WRITE_FAILED", `Cannot write ${swap.target}: ${staged} was removed. Write again.`);
}

/** Asks several times, since a target is also missing while other writes, one after another, are in mid-swap. */
function isVacant(target: string): boolean {
  for (let attempt = 0; attempt < 10; attempt++) {
    finishSwaps(dirname(target));
    if (isTaken(target)) return false;
  }
  return true;
}

/** Whether the write goes ahead although something is at `path`. Throws if that is an error. */
function acceptsExisting(path: string, mode: SaveMode): boolean {
  if (mode === "errorifexists") {
    throw new FiresteelError("PATH_ALREADY_EXISTS", `${path} already exists. Use mode("overwrite") or mode("append").`);
  }
  if (mode === "append" && statSync(path, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new FiresteelError("PATH_ALREADY_EXISTS", `Cannot append to ${path}: it is a file. Append to a folder.`);
  }
  return mode !== "ignore";
}

function refuseVitalFolder(path: string): void {
  const prefix = path.endsWith(sep) ? path : path + sep;
  for (const [name, folder] of Object.entries({ "working directory": process.cwd(), "home folder": homedir() })) {
    if (!(physicalPath(folder) + sep).startsWith(prefix)) continue;
    throw new FiresteelError(
      "FIRESTEEL_UNSAFE_OVERWRITE",
      `Overwriting ${path} would delete the ${name}. Write to a folder of its own, such as ${join(path, "output")}.`,
    );
  }
}

/** The renames reach the disk before the old files are removed. */
function flushCommit(target: string): void {
  // The target may have been vacant only because another write was in mid-swap.
  finishSwaps(dirname(target));
  flushFolder(target);
  flushFolder(dirname(target));
}

export function flushFolder(folder: string): void {
  try {
    const descriptor = openSync(folder, "r");
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // Windows and some network file systems cannot flush a folder.
  }
}
