import type { Stats } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { basename, dirname, join, parse, sep } from "node:path";
import { FiresteelError, invalidArgument, notImplemented } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import { hasErrno, onFile } from "./file-errors.js";
import { expandBraces, isGlob, nameMatcher } from "./glob.js";
import { isTaken, localPath, physicalPath } from "./local-path.js";
import { finishSwaps, isUnfinishedSwap } from "./swap.js";

export interface ListedFile {
  readonly path: string;
  readonly size: number;
}

interface Listing {
  readonly recursive: boolean;
  readonly wants: (name: string) => boolean;
}

/**
 * The data files under each of `paths` (a file, a folder or a glob), by absolute path and sorted. `options` has its
 * keys in lower case. Data in a subfolder is either listed or an error, never left out.
 */
export async function listFiles(
  paths: readonly string[],
  options: Readonly<Record<string, string>> = {},
): Promise<ListedFile[]> {
  const { recursivefilelookup: recursive = "false", pathglobfilter: filter = "*" } = options;
  if (!/^(true|false)$/i.test(recursive)) {
    throw invalidArgument(`The option recursiveFileLookup cannot be "${recursive}". It takes true or false.`);
  }
  const listing = { recursive: recursive.toLowerCase() === "true", wants: nameMatcher(filter) };
  const files: ListedFile[][] = [];
  for (const path of paths.map(localPath)) files.push(await onFile("read", path, () => listPath(path, listing)));
  return files.flat().sort((a, b) => Number(a.path > b.path) - Number(a.path < b.path));
}

async function listPath(path: string, listing: Listing): Promise<ListedFile[]> {
  await finishWritesTo(path);
  // A name that exists is taken as it is, even if it holds brackets or braces.
  if (await exists(path)) return filesAt(path, listing, true);
  const roots: string[][] = [];
  for (const glob of isGlob(path) ? expandBraces(path) : []) {
    const { root } = parse(glob);
    roots.push(await matchGlob(root, glob.slice(root.length).split(sep)));
  }
  if (roots.flat().length === 0) throw await pathNotFound(path);
  const files = new Map<string, ListedFile>();
  const nested = { ...listing, recursive: listing.recursive || path.endsWith("**") };
  for (const root of roots.flat()) for (const file of await filesAt(root, nested, true)) files.set(file.path, file);
  return [...files.values()];
}

async function filesAt(path: string, listing: Listing, isRoot: boolean): Promise<ListedFile[]> {
  const stats = await onFile("read", path, () => stat(path));
  if (!stats.isDirectory()) return listing.wants(basename(path)) ? [regularFile(path, stats)] : [];
  const files: ListedFile[] = [];
  for (const name of await namesIn(path)) {
    if (!isHidden(name)) for (const file of await filesAt(join(path, name), listing, false)) files.push(file);
    if (!isRoot && !listing.recursive && files.length > 0) throw nestedData(files[0].path, path);
  }
  return files;
}

function regularFile(path: string, stats: Stats): ListedFile {
  if (stats.isFile()) return { path, size: stats.size };
  throw notImplemented(`reading ${path}, which is a pipe or a device`, "Save its contents to a file first.");
}

function nestedData(file: string, folder: string): FiresteelError {
  const wayOut = `Set option("recursiveFileLookup", true) to read subfolders, or select files with a glob.`;
  if (basename(folder).includes("=")) return notImplemented(`partition folders such as ${folder}`, wayOut);
  return new FiresteelError("FIRESTEEL_NESTED_FILES", `${file} is in a subfolder, and would be left out. ${wayOut}`);
}

/** Spark's rule for markers, checksums and unfinished copies. */
function isHidden(name: string): boolean {
  return name.startsWith(".") || (name.startsWith("_") && !name.includes("=")) || name.endsWith("._COPYING_");
}

async function matchGlob(path: string, [segment, ...rest]: readonly string[]): Promise<string[]> {
  if (segment === undefined) return (await exists(path)) ? [path] : [];
  if (!isGlob(segment) && !segment.includes("\\")) return matchGlob(join(path, segment), rest);
  if (!(await exists(path)) || !(await stat(path)).isDirectory()) return [];
  const matches = nameMatcher(segment);
  const anyDepth = segment === "**" && rest.length > 0;
  const found = anyDepth ? [await matchGlob(path, rest)] : [];
  for (const name of await namesIn(path)) {
    if (!matches(name) || (isHidden(name) && !/^[._]/.test(segment))) continue;
    found.push(await matchGlob(join(path, name), anyDepth ? [segment, ...rest] : rest));
  }
  return found.flat();
}

async function namesIn(folder: string): Promise<string[]> {
  const names = await onFile("read", folder, () => readdir(folder));
  if (!names.some(isUnfinishedSwap)) return names;
  finishSwaps(folder);
  return readdir(folder);
}

/** A path may be missing only because a write to it, or to a folder above it, stopped in mid-swap. */
async function exists(path: string): Promise<boolean> {
  if (await resolves(path)) return true;
  try {
    finishSwaps(existingAncestor(physicalPath(path)));
  } catch (error) {
    if (!hasErrno(error, "ENOTDIR")) throw error;
  }
  return resolves(path);
}

/** A folder that exists may still lack files, if one write made it anew while another was in mid-swap. */
async function finishWritesTo(path: string): Promise<void> {
  if (!(await resolves(path))) return isGlob(path) ? finishWritesTo(dirname(path)) : undefined;
  if ((await stat(path)).isDirectory()) finishSwaps(dirname(physicalPath(path)));
}

async function resolves(path: string): Promise<boolean> {
  try {
    await stat(path);
    return true;
  } catch (error) {
    if (hasErrno(error, "ENOENT", "ENOTDIR")) return false;
    throw error;
  }
}

function existingAncestor(path: string): string {
  const parent = dirname(path);
  return parent === path || isTaken(parent) ? parent : existingAncestor(parent);
}

async function pathNotFound(path: string): Promise<FiresteelError> {
  let missing = path;
  while (dirname(missing) !== missing && !(await resolves(dirname(missing)))) missing = dirname(missing);
  const siblings = (await readdir(dirname(missing)).catch(() => [])).filter((name) => !isHidden(name));
  const problem = isGlob(path) ? `No file matches ${path}.` : `Path does not exist: ${path}.`;
  const place = missing === path ? "" : ` There is no ${basename(missing)} in ${dirname(missing)}.`;
  return new FiresteelError("PATH_NOT_FOUND", problem + place + didYouMean(basename(missing), siblings));
}
