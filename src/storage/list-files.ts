import { readdirSync, type Stats, statSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { basename, dirname, join, parse, relative, sep } from "node:path";
import { setImmediate } from "node:timers/promises";
import { FiresteelError, invalidArgument, notImplemented } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import { isS3, isWeb } from "../core/remote-paths.js";
import { resolveSettings, type Settings } from "../core/settings.js";
import { checkReached } from "./confinement.js";
import { hasErrno, onFile } from "./file-errors.js";
import { expandBraces, isGlob, nameMatcher } from "./glob.js";
import { isHidden, type ListedFile, type Listing, listingOf, partitionOf } from "./listing.js";
import { canonicalPath, localPath, physicalPath } from "./local-path.js";
import { despiteSwaps, finishSwaps, isUnfinishedSwap } from "./swap.js";

export type { ListedFile };

const MAX_LISTINGS = 50;

/** A walk's calls are synchronous, so that it seldom meets another process's write. The event loop turns this often. */
const ENTRIES_PER_TURN = 1000;
let entriesSeen = 0;

/**
 * The data files under each of `paths` (a file, a folder or a glob), by absolute path and sorted. `options` has its
 * keys in lower case. Data in a subfolder is either listed or an error, never left out. Partition folders count from
 * the option `basePath`, or else from each path.
 */
export async function listFiles(
  paths: readonly string[],
  options: Readonly<Record<string, string>> = {},
  settings: Settings = resolveSettings(),
): Promise<ListedFile[]> {
  for (const path of paths) checkReached(path, settings.confinement);
  const listing = listingOf(options, settings);
  const files: ListedFile[][] = [];
  for (const path of paths.filter((each) => !isWeb(each))) {
    if (isS3(path)) files.push(await (await import("./remote/s3-listing.js")).listS3(path, listing, settings.s3a));
    else files.push(await onFile("read", localPath(path), () => listSettled(localPath(path), listing)));
  }
  if (paths.some(isWeb)) files.push(await (await import("./remote/web.js")).listWeb(paths.filter(isWeb), listing));
  const sorted = files.flat().sort((a, b) => Number(a.path > b.path) - Number(a.path < b.path));
  const { basepath: base } = options;
  return base === undefined || listing.recursive ? sorted : sorted.map((file) => below(canonicalPath(base), file));
}

function below(base: string, file: ListedFile): ListedFile {
  const folders = relative(base, dirname(file.path)).split(sep);
  if (folders[0] === "..") throw invalidArgument(`The option basePath is ${base}, and ${file.path} is not under it.`);
  return { ...file, partition: folders.filter((name) => name.includes("=")) };
}

/** Lists again if a write swapped the folder meanwhile, so that all of the write is seen or none of it. */
async function listSettled(path: string, listing: Listing): Promise<ListedFile[]> {
  for (let attempt = 1; ; attempt++) {
    const before = stampOf(path);
    const isFinal = (): boolean => attempt === MAX_LISTINGS || before === stampOf(path);
    try {
      const files = await listPath(path, listing);
      if (isFinal()) return files;
    } catch (error) {
      if (isFinal()) throw error;
    }
  }
}

/** Text that every commit changes. A folder's time alone is too coarse, but each commit brings a new marker too. */
function stampOf(path: string): string {
  if (!exists(path)) return "";
  try {
    const stamps = [path, join(path, "_SUCCESS")].map((each) => statSync(each, { throwIfNoEntry: false }));
    return stamps.map((stats) => `${stats?.ino}:${stats?.ctimeMs}`).join();
  } catch {
    return "file";
  }
}

async function listPath(path: string, listing: Listing): Promise<ListedFile[]> {
  finishWritesTo(path);
  // A name that exists is taken as it is, even if it holds brackets or braces.
  if (exists(path)) return filesAt(path, listing);
  const roots: string[][] = [];
  for (const glob of isGlob(path) ? expandBraces(path) : []) {
    const { root } = parse(glob);
    roots.push(await matchGlob(root, glob.slice(root.length).split(sep), listing));
  }
  if (roots.flat().length === 0) throw await pathNotFound(path);
  const files = new Map<string, ListedFile>();
  const nested = { ...listing, recursive: listing.recursive || path.endsWith("**") };
  for (const root of roots.flat()) for (const file of await filesAt(root, nested)) files.set(file.path, file);
  return [...files.values()];
}

/** `folders` leads from the root of the listing to `path`. */
async function filesAt(path: string, listing: Listing, folders: readonly string[] = []): Promise<ListedFile[]> {
  checkReached(path, listing.confinement);
  const stats = await onFile("read", path, () => despiteSwaps(path, () => statSync(path)));
  if (!stats.isDirectory()) {
    if (!listing.wants(basename(path), stats.mtimeMs)) return [];
    return [{ ...regularFile(path, stats), ...partitionOf(path, folders, listing) }];
  }
  const files: ListedFile[] = [];
  for (const name of await namesIn(path)) {
    if (++entriesSeen % ENTRIES_PER_TURN === 0) await setImmediate();
    if (!isHidden(name))
      for (const file of await filesAt(join(path, name), listing, [...folders, name])) files.push(file);
  }
  return files;
}

function regularFile(path: string, stats: Stats): ListedFile {
  if (stats.isFile()) return { path, size: stats.size };
  throw notImplemented(`reading ${path}, which is a pipe or a device`, "Save its contents to a file first.");
}

async function matchGlob(path: string, [segment, ...rest]: readonly string[], listing: Listing): Promise<string[]> {
  if (segment !== undefined && !isGlob(segment) && !segment.includes("\\"))
    return matchGlob(join(path, segment), rest, listing);
  checkReached(path, listing.confinement);
  if (segment === undefined) return exists(path) ? [path] : [];
  if (!exists(path) || !despiteSwaps(path, () => statSync(path)).isDirectory()) return [];
  const matches = nameMatcher(segment);
  const anyDepth = segment === "**" && rest.length > 0;
  const found = anyDepth ? [await matchGlob(path, rest, listing)] : [];
  for (const name of await namesIn(path)) {
    if (!matches(name) || (isHidden(name) && !/^[._]/.test(segment))) continue;
    found.push(await matchGlob(join(path, name), anyDepth ? [segment, ...rest] : rest, listing));
  }
  return found.flat();
}

async function namesIn(folder: string): Promise<string[]> {
  const read = (): string[] => despiteSwaps(folder, () => readdirSync(folder));
  const names = await onFile("read", folder, read);
  if (!names.some(isUnfinishedSwap)) return names;
  finishSwaps(folder);
  return read();
}

/** A path may be missing only because a write to it, or to a folder above it, stopped in mid-swap. */
function exists(path: string): boolean {
  try {
    despiteSwaps(path, () => statSync(path));
    return true;
  } catch (error) {
    if (hasErrno(error, "ENOENT", "ENOTDIR")) return false;
    throw error;
  }
}

/** A folder that exists may still lack files, if one write made it anew while another was in mid-swap. */
function finishWritesTo(path: string): void {
  if (exists(path)) finishSwaps(dirname(physicalPath(path)));
  else if (isGlob(path)) finishWritesTo(dirname(path));
}

async function pathNotFound(path: string): Promise<FiresteelError> {
  let missing = path;
  while (dirname(missing) !== missing && !exists(dirname(missing))) missing = dirname(missing);
  const siblings = (await readdir(dirname(missing)).catch(() => [])).filter((name) => !isHidden(name));
  const problem = isGlob(path) ? `No file matches ${path}.` : `Path does not exist: ${path}.`;
  const place = missing === path ? "" : ` There is no ${basename(missing)} in ${dirname(missing)}.`;
  return new FiresteelError("PATH_NOT_FOUND", problem + place + didYouMean(basename(missing), siblings));
}
