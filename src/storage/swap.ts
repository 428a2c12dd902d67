/**
 * Replaces or extends a folder by renames, so that every reader sees all of a write or none of it.
 *
 * A write builds its files in `.NAME.firesteel1-ID.staged`, beside the target. It commits by renaming the target to
 * `.replaced` or `.extended`. From then on the write is decided, and the remaining steps are ones that any process
 * may take, in a race or after a kill. They are synchronous, so that this thread never sees the target missing.
 */
import { createHash, randomBytes } from "node:crypto";
import { readdirSync, renameSync, rmSync } from "node:fs";
import { rm } from "node:fs/promises";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { hasErrno } from "./file-errors.js";
import { isTaken } from "./local-path.js";

/** One write. `id` names its machine and process. */
export interface Swap {
  readonly target: string;
  readonly id: string;
}

type State = "staged" | "replaced" | "extended" | "discarded";

const SIDE_FOLDER = /^\.(.+)\.firesteel1-([0-9a-f]+-\d+-[0-9a-f]+)\.(staged|replaced|extended|discarded)$/s;
const MACHINE = createHash("sha256").update(hostname()).digest("hex").slice(0, 8);

export function newSwap(target: string): Swap {
  return { target, id: `${MACHINE}-${process.pid}-${randomBytes(4).toString("hex")}` };
}

export function sideFolder({ target, id }: Swap, state: State): string {
  return join(dirname(target), `.${basename(target)}.firesteel1-${id}.${state}`);
}

/** Puts the staged files in place of, or among, the target's. Gives false if another write got in the way. */
export function swapIn(swap: Swap, state: "replaced" | "extended"): boolean {
  rmSync(sideFolder(swap, "discarded"), { recursive: true, force: true });
  if (!move(swap.target, sideFolder(swap, state))) return false;
  try {
    finish(swap, state);
  } catch (error) {
    if (state === "replaced" && !isTaken(swap.target)) move(sideFolder(swap, state), swap.target);
    throw error;
  }
  return state === "extended" || !isTaken(sideFolder(swap, "staged"));
}

/** Completes the decided writes whose targets are in `folder`. */
export function finishSwaps(folder: string): void {
  for (const { swap, state } of swapsIn(folder)) if (state === "replaced" || state === "extended") finish(swap, state);
}

/** Whether a name is that of a decided write's side folder. */
export function isUnfinishedSwap(name: string): boolean {
  return /^(replaced|extended)$/.test(SIDE_FOLDER.exec(name)?.[3] ?? "");
}

/** Removes what a write has left beside its target, unless its swap still needs it. It does not throw. */
export async function discard(swap: Swap): Promise<void> {
  try {
    if (isTaken(sideFolder(swap, "replaced")) || isTaken(sideFolder(swap, "extended"))) return;
    await rm(sideFolder(swap, "discarded"), { recursive: true, force: true });
    // Renamed first, so that a half-removed folder can never be committed.
    move(sideFolder(swap, "staged"), sideFolder(swap, "discarded"));
    await rm(sideFolder(swap, "discarded"), { recursive: true, force: true });
  } catch {
    // What is left is hidden, and a later write tries again.
  }
}

/** Removes what killed writes to `target` have left. */
export async function discardAbandoned(target: string): Promise<void> {
  for (const { swap } of swapsIn(dirname(target))) if (swap.target === target && hasDied(swap)) await discard(swap);
}

function finish(swap: Swap, state: "replaced" | "extended"): void {
  const [staged, held] = [sideFolder(swap, "staged"), sideFolder(swap, state)];
  if (state === "extended") {
    moveEntries(staged, held);
    // If another write has made the target anew in the meantime, both keep their files.
    while (!moveToVacant(held, swap.target) && namesIn(held).length > 0) moveEntries(held, swap.target);
  } else if (!moveToVacant(staged, swap.target) && moveToVacant(held, swap.target)) {
    // Someone removed the staged files, so the old ones are back.
    return;
  }
  move(held, sideFolder(swap, "discarded"));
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
function move(from: string, to: string): boolean {
  try {
    renameSync(from, to);
    return true;
  } catch (error) {
    if (hasErrno(error, "ENOENT")) return false;
    throw error;
  }
}

function moveEntries(from: string, to: string): void {
  for (const name of namesIn(from)) move(join(from, name), join(to, name));
}

function namesIn(folder: string, ...harmless: string[]): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (hasErrno(error, "ENOENT", "ENOTDIR", ...harmless)) return [];
    throw error;
  }
}

function swapsIn(folder: string): { swap: Swap; state: State }[] {
  // A reader may have the right to enter a folder without the right to list it.
  return namesIn(folder, "EACCES", "EPERM").flatMap((name) => {
    const match = SIDE_FOLDER.exec(name);
    return match === null ? [] : [{ swap: { target: join(folder, match[1]), id: match[2] }, state: match[3] as State }];
  });
}

function hasDied({ id }: Swap): boolean {
  const [machine, pid] = id.split("-");
  if (machine !== MACHINE) return false;
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return hasErrno(error, "ESRCH");
  }
}
