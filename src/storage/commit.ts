import { randomUUID } from "node:crypto";
import { statSync } from "node:fs";
import { mkdir, open, writeFile } from "node:fs/promises";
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
  swapIn,
} from "./swap.js";

export type SaveMode = "errorifexists" | "overwrite" | "append" | "ignore";

/** A write in progress. Nothing of it is visible, and the target's old files stay readable, until `commit`. */
export interface StagedWrite {
  /** Where to create a part file. `extension` starts with a dot. */
  partPath(index: number, extension: string): string;
  /** Makes all the parts visible at once, with `_SUCCESS`. They must have been closed. */
  commit(): Promise<void>;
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
      partPath: (index, extension) => join(staged, `part-${String(index).padStart(5, "0")}-${job}-c000${extension}`),
      commit: () => onFile("write", path, () => commit(swap, mode)).finally(() => discard(swap)),
      abort: () => discard(swap),
    };
  });
}

async function commit(swap: Swap, mode: SaveMode): Promise<void> {
  const staged = sideFolder(swap, "staged");
  await writeFile(join(staged, "_SUCCESS"), "");
  await flushFolder(staged);
  // Other processes may create or swap the target between any two steps.
  while (isTaken(staged)) {
    finishSwaps(dirname(swap.target));
    if (moveToVacant(staged, swap.target)) return flushCommit(swap.target);
    if (!isTaken(swap.target)) continue;
    if (!acceptsExisting(swap.target, mode)) return;
    if (swapIn(swap, mode === "append" ? "extended" : "replaced")) return flushCommit(swap.target);
  }
  throw new FiresteelError("TASK_WRITE_FAILED", `Cannot write ${swap.target}: ${staged} was removed. Write again.`);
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
async function flushCommit(target: string): Promise<void> {
  // The target may have been vacant only because another write was in mid-swap.
  finishSwaps(dirname(target));
  await flushFolder(target);
  await flushFolder(dirname(target));
}

async function flushFolder(folder: string): Promise<void> {
  try {
    const handle = await open(folder, "r");
    await handle.sync().finally(() => handle.close());
  } catch {
    // Windows and some network file systems cannot flush a folder.
  }
}
