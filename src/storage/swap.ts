/**
 * Replaces or extends a folder by renames, so that every reader sees all of a write or none of it.
 *
 * A write builds its files in `.NAME.firesteel1-ID.staged`, beside the target. It commits by renaming the target to
 * `.replaced` or `.extended`. From then on the write is decided, and the remaining steps are ones that any process
 * may take, in a race or after a kill. They are synchronous, so that this thread never sees the target missing.
 */
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { hasErrno } from "./file-errors.js";
import { isTaken, physicalPath } from "./local-path.js";
import { mergeInto, move, moveEntries, moveToVacant, namesIn } from "./renames.js";
import { hasDied, newWriterId } from "./writer-ids.js";

/** One write. `id` names its machine and process. */
export interface Swap {
  readonly target: string;
  readonly id: string;
}

type State = "staged" | "replaced" | "extended" | "discarded";

const SIDE_FOLDER = /^\.(.+)\.firesteel1-([0-9a-f]+-\d+-[0-9a-f]+)\.(staged|replaced|extended|discarded)$/s;

/** Other processes may begin one swap after another. */
const MAX_ATTEMPTS = 8;

/** Inside the staged folder: the list of the target's subfolders that an extending write takes away, and then those. */
const SUPERSEDED = ".superseded";

export function newSwap(target: string): Swap {
  return { target, id: newWriterId() };
}

/** Makes an extending write also remove these subfolders of its target. */
export function supersede(swap: Swap, subfolders: readonly string[]): void {
  const folder = join(sideFolder(swap, "staged"), SUPERSEDED);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "list.json"), JSON.stringify(subfolders), { flush: true });
}

/** Undoes `supersede`, for a write that finds no target. */
export function supersedeNothing(swap: Swap): void {
  rmSync(join(sideFolder(swap, "staged"), SUPERSEDED), { recursive: true, force: true });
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

/** Runs a file operation on `path`, which may be missing only because a folder above it is in mid-swap. */
export function despiteSwaps<T>(path: string, operation: () => T): T {
  for (let attempt = 1; ; attempt++) {
    try {
      return operation();
    } catch (error) {
      if (!hasErrno(error, "ENOENT") || attempt === MAX_ATTEMPTS) throw error;
      finishSwaps(existingAncestor(physicalPath(path)));
    }
  }
}

function existingAncestor(path: string): string {
  const parent = dirname(path);
  return parent === path || isTaken(parent) ? parent : existingAncestor(parent);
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
  for (const { swap } of swapsIn(dirname(target))) if (swap.target === target && hasDied(swap.id)) await discard(swap);
}

function finish(swap: Swap, state: "replaced" | "extended"): void {
  const [staged, held] = [sideFolder(swap, "staged"), sideFolder(swap, state)];
  if (state === "extended") {
    removeSuperseded(swap);
    moveEntries(staged, held);
    // If another write has made the target anew in the meantime, both keep their files.
    mergeInto(held, swap.target);
  } else if (moveToVacant(staged, swap.target) || !moveToVacant(held, swap.target)) {
    // Otherwise someone removed the staged files, and the old ones are back.
    move(held, sideFolder(swap, "discarded"));
  }
}

/** The list's folder leaves before any new file comes in, so a slow process cannot move a new subfolder into it. */
function removeSuperseded(swap: Swap): void {
  const folder = join(sideFolder(swap, "staged"), SUPERSEDED);
  try {
    const subfolders: string[] = JSON.parse(readFileSync(join(folder, "list.json"), "utf8"));
    for (const [i, name] of subfolders.entries())
      move(join(sideFolder(swap, "extended"), name), join(folder, String(i)));
  } catch (error) {
    if (!hasErrno(error, "ENOENT")) throw error;
  }
  move(folder, sideFolder(swap, "discarded"));
}

function swapsIn(folder: string): { swap: Swap; state: State }[] {
  // A reader may have the right to enter a folder without the right to list it.
  return namesIn(folder, "EACCES", "EPERM").flatMap((name) => {
    const match = SIDE_FOLDER.exec(name);
    return match === null ? [] : [{ swap: { target: join(folder, match[1]), id: match[2] }, state: match[3] as State }];
  });
}
