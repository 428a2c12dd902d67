/**
 * The renames that go with a change to the catalog. They are recorded in it and done afterwards, by whichever process
 * reads it first, so a kill cannot separate a table from its files.
 *
 * A move has a work folder beside the table's. The old files go into it while it is `.open`; it is then renamed to
 * `.closed`, and the files to keep come out of it. So a slow process that repeats a step finds nothing to act on.
 */
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { isTaken, physicalPath } from "../storage/local-path.js";
import { mergeInto, move, namesIn } from "../storage/renames.js";
import { finishSwaps } from "../storage/swap.js";
import { hasDied, newWriterId } from "../storage/writer-ids.js";
import { checkedName } from "./names.js";

export interface Move {
  readonly id: string;
  /** The folder that holds the tables' folders. It is stored relative to the warehouse, if it is in it. */
  readonly parent: string;
  /** The table whose folder is taken away. */
  readonly from?: string;
  /** The table that is given a folder: the staged one if `isStaged`, and otherwise the one taken away. */
  readonly to?: string;
  readonly isStaged?: boolean;
}

const WORK_FOLDER = /^\.firesteel-move-([0-9a-f]+-\d+-[0-9a-f]+)\.(?:open|closed)$/;

function workFolder({ parent, id }: Move, state: "open" | "closed"): string {
  return join(parent, `.firesteel-move-${id.replace(/[^0-9a-f-]/g, "")}.${state}`);
}

/** A name for a hidden folder in `parent`, which is cleared away if this process is killed. */
export function unusedWorkFolder(parent: string): string {
  return workFolder({ parent, id: newWriterId() }, "open");
}

export function beginMove(plan: Omit<Move, "id">): Move {
  const begun = { ...plan, id: newWriterId() };
  mkdirSync(plan.isStaged ? stagedFolder(begun) : workFolder(begun, "open"), { recursive: true });
  return begun;
}

/** Where to write the files of the table that `staged` will create. */
export function stagedFolder(staged: Move): string {
  return join(workFolder(staged, "open"), "new");
}

/** For a move that the catalog has recorded. Any number of processes may do this, at any time. */
export function finishMove(recorded: Move): void {
  const { parent, from, to, isStaged } = recorded;
  const [open, closed] = [workFolder(recorded, "open"), workFolder(recorded, "closed")];
  if (isTaken(open)) {
    finishSwaps(physicalPath(parent));
    if (from !== undefined) takeAway(join(parent, checkedName(from)), join(open, "old"));
    move(open, closed);
  }
  if (!isTaken(closed)) return;
  if (to !== undefined) mergeInto(join(closed, isStaged ? "new" : "old"), join(parent, checkedName(to)));
  remove(closed);
}

function takeAway(folder: string, target: string): void {
  try {
    move(folder, target);
  } catch (error) {
    if (!isTaken(target)) throw error;
  }
}

/** For a move that was not recorded. */
export function abandonMove(unused: Move): void {
  remove(workFolder(unused, "open"));
}

/** The work folders in `parent` of processes that have died. Those that the catalog does not finish are rubbish. */
export function orphanedWork(parent: string): string[] {
  const isOrphan = (id: string | undefined): boolean => id !== undefined && hasDied(id);
  return namesIn(parent).flatMap((name) => (isOrphan(WORK_FOLDER.exec(name)?.[1]) ? [join(parent, name)] : []));
}

export function remove(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // What is left is hidden, and a later change tries again.
  }
}
