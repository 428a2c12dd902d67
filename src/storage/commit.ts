import { randomUUID } from "node:crypto";
import { closeSync, fsyncSync, openSync, statSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join, sep } from "node:path";
import { FiresteelError, notImplemented } from "../core/errors.js";
import { isS3, isWeb, shownPath } from "../core/remote-paths.js";
import type { Settings } from "../core/settings.js";
import { checkWritten } from "./confinement.js";
import { onFile } from "./file-errors.js";
import { isTaken, localPath, physicalPath } from "./local-path.js";
import { move, moveToVacant, namesIn } from "./renames.js";
import {
  acceptsExisting,
  type PartitionKey,
  partName,
  type SaveMode,
  type StagedWrite,
  type WriteManner,
} from "./staged-write.js";
import {
  discard,
  discardAbandoned,
  finishSwaps,
  newSwap,
  type Swap,
  sideFolder,
  supersede,
  supersedeNothing,
  swapIn,
} from "./swap.js";

export type { SaveMode, StagedWrite };

/** Starts a write to `target`. Gives `undefined` if the mode is `ignore` and the target exists. */
export async function beginWrite(
  target: string,
  mode: SaveMode,
  { s3a = {}, confinement, ...layout }: Omit<WriteManner, "mode"> & Partial<Pick<Settings, "s3a" | "confinement">> = {},
): Promise<StagedWrite | undefined> {
  const manner = { ...layout, mode };
  if (confinement !== undefined) await onFile("write", target, () => checkWritten(target, confinement));
  if (isS3(target)) return (await import("./remote/s3-commit.js")).beginS3Write(target, manner, s3a);
  if (isWeb(target)) throw notImplemented(`writing to ${shownPath(target)}`, "Write to the local disk or to S3.");
  return onFile("write", target, async () => {
    const path = physicalPath(localPath(target));
    if (mode === "overwrite" && !manner.replacesPartitions) refuseVitalFolder(path);
    finishSwaps(dirname(path));
    if (isTaken(path) && !goesAhead(path, manner)) return undefined;
    await discardAbandoned(path);

    const swap = newSwap(path);
    const staged = sideFolder(swap, "staged");
    await mkdir(manner.isSingleFile ? dirname(path) : staged, { recursive: true });
    const job = randomUUID();
    return {
      folder: staged,
      partPath: (index, extension) => (manner.isSingleFile ? staged : join(staged, partName(index, job, extension))),
      commit: (superseded = []) =>
        onFile("write", path, () => commit(swap, manner, superseded)).finally(() => discard(swap)),
      abort: () => discard(swap),
    };
  });
}

async function commit(swap: Swap, manner: WriteManner, superseded: readonly string[]): Promise<void> {
  const { target } = swap;
  const staged = sideFolder(swap, "staged");
  const extendsTarget = manner.mode === "append" || manner.replacesPartitions;
  if (!manner.isSingleFile) await writeFile(join(staged, "_SUCCESS"), "");
  flushFolder(staged);
  // Other processes may create or swap the target between any two steps.
  while (isTaken(staged)) {
    if (!manner.isSingleFile) supersedeNothing(swap);
    if (isVacant(target) && moveToVacant(staged, target)) return flushCommit(target);
    if (!isTaken(target)) continue;
    if (!goesAhead(target, manner)) return;
    // One rename replaces a file with another, so that other programs never find it missing.
    if (manner.isSingleFile && isFile(target) && move(staged, target)) return flushCommit(target);
    const replaced = manner.replacesPartitions ? replacedIn(target, staged, manner.replacesPartitions) : superseded;
    if (extendsTarget && replaced.length > 0) supersede(swap, replaced);
    if (swapIn(swap, extendsTarget ? "extended" : "replaced")) return flushCommit(target);
  }
  throw new FiresteelError("TASK_WRITE_FAILED", `Cannot write ${target}: ${staged} was removed. Write again.`);
}

/** The innermost partition folders of `staged`, and those of `target` that mean the same, as relative paths. */
function replacedIn(target: string, staged: string, keyOf: PartitionKey): string[] {
  const written = partitionsIn(staged);
  if (written.length === 0) return [];
  const spellings = new Map<string, string[]>();
  for (const name of partitionsIn(target)) spellings.set(keyOf(name), [...(spellings.get(keyOf(name)) ?? []), name]);
  return written.flatMap((own) =>
    // Its own spelling counts even if it is not there, since another write may yet make it.
    [...new Set([own, ...(spellings.get(keyOf(own)) ?? [])])].flatMap((name) => {
      const inner = replacedIn(join(target, name), join(staged, own), keyOf);
      return inner.length === 0 ? [name] : inner.map((rest) => join(name, rest));
    }),
  );
}

function partitionsIn(folder: string): string[] {
  return namesIn(folder).filter((name) => name.includes("="));
}

/** Asks several times, since a target is also missing while other writes, one after another, are in mid-swap. */
function isVacant(target: string): boolean {
  for (let attempt = 0; attempt < 10; attempt++) {
    finishSwaps(dirname(target));
    if (isTaken(target)) return false;
  }
  return true;
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
}

function goesAhead(existing: string, manner: WriteManner): boolean {
  if (manner.isSingleFile && isFile(existing) && !statSync(existing).isFile()) {
    throw notImplemented(`writing to ${existing}, which is a pipe or a device`, "Write to a file.");
  }
  return acceptsExisting(existing, isFile(existing), manner);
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
