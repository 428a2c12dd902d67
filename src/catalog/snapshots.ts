/**
 * The catalog on disk: each state is a file `ID.json` that never changes, and an empty file `ID.head` names the current
 * one. A change commits by renaming the head. No id is used twice, so of two changes to one state only one succeeds,
 * and no lock is left behind by a process that is killed.
 */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { FiresteelError, messageOf } from "../core/errors.js";
import { flushFolder } from "../storage/commit.js";
import { hasErrno } from "../storage/file-errors.js";
import { isTaken } from "../storage/local-path.js";
import { move, moveToVacant, namesIn } from "../storage/renames.js";
import { hasDied, newWriterId } from "../storage/writer-ids.js";
import type { DatabaseEntry, Entry } from "./entries.js";
import { type Move, remove, unusedWorkFolder } from "./moves.js";

const VERSION = 1;

/** A listing may miss a head that is being renamed, and a state is removed once it has been replaced. */
const MAX_ATTEMPTS = 200;

export interface Snapshot {
  readonly databases: readonly DatabaseEntry[];
  readonly tables: readonly Entry[];
  /** What the change that made this state does to the tables' folders. */
  readonly moves: readonly Move[];
}

/** The current state, and `undefined` if there is no catalog yet. It is not read again if its id is `knownId`. */
export function readHead(folder: string, knownId?: string): { id: string; snapshot?: Snapshot } | undefined {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    if (!isTaken(folder)) return undefined;
    const heads = namesIn(folder).filter((name) => name.endsWith(".head"));
    if (heads.length !== 1) continue;
    const id = heads[0].slice(0, -".head".length);
    if (id === knownId) return { id };
    try {
      const path = join(folder, `${id}.json`);
      return { id, snapshot: parseSnapshot(readFileSync(path, "utf8"), path) };
    } catch (error) {
      if (!hasErrno(error, "ENOENT")) throw error;
    }
  }
  throw damaged(folder, "it must hold one .head file, and a .json file of the same name.");
}

function parseSnapshot(text: string, path: string): Snapshot {
  let stored: Snapshot & { readonly version: unknown };
  try {
    stored = { ...JSON.parse(text) };
  } catch (error) {
    throw damaged(path, `${messageOf(error)}.`);
  }
  if (typeof stored.version === "number" && stored.version > VERSION) {
    throw new FiresteelError(
      "FIRESTEEL_CATALOG_TOO_NEW",
      `${path} has format version ${stored.version}, and this firesteel reads up to ${VERSION}. ` +
        "Upgrade firesteel, or set spark.sql.warehouse.dir to another folder.",
    );
  }
  if (stored.version === VERSION && [stored.databases, stored.tables, stored.moves].every(Array.isArray)) return stored;
  throw damaged(path, "it lacks a version, or a list of databases, tables or moves.");
}

function damaged(path: string, cause: string): FiresteelError {
  return new FiresteelError(
    "FIRESTEEL_CATALOG_DAMAGED",
    `The catalog ${path} is damaged: ${cause} Restore it from a copy.`,
  );
}

/** Makes `snapshot` the current state and gives its id, unless the current one is no longer `previous`. */
export function commitSnapshot(folder: string, previous: string | undefined, snapshot: Snapshot): string | undefined {
  const id = newWriterId();
  const home = previous === undefined ? unusedWorkFolder(dirname(folder)) : folder;
  const path = join(home, `${id}.json`);
  let isCommitted = false;
  try {
    mkdirSync(home, { recursive: true });
    writeFileSync(path, `${JSON.stringify({ version: VERSION, ...snapshot }, null, 1)}\n`, { flush: true });
    if (previous === undefined) writeFileSync(join(home, `${id}.head`), "");
    flushFolder(home);
    isCommitted =
      previous === undefined
        ? moveToVacant(home, folder)
        : move(join(folder, `${previous}.head`), join(folder, `${id}.head`));
  } finally {
    if (!isCommitted) remove(previous === undefined ? home : path);
  }
  if (!isCommitted) return undefined;
  flushFolder(previous === undefined ? dirname(folder) : folder);
  if (previous !== undefined) remove(join(folder, `${previous}.json`));
  return id;
}

/** The ids of the states that processes which have died wrote. Any but the current one is rubbish. */
export function orphanedSnapshots(folder: string): string[] {
  return namesIn(folder)
    .flatMap((name) => /^(.+)\.json$/.exec(name)?.[1] ?? [])
    .filter(hasDied);
}
