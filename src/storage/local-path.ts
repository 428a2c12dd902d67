import { lstatSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { invalidArgument, notImplemented } from "../core/errors.js";
import { isRemote, shownPath } from "../core/remote-paths.js";
import { hasErrno } from "./file-errors.js";

/** The absolute path on the local disk that a user's path or `file:` address stands for. */
export function localPath(path: string): string {
  if (typeof path !== "string" || path === "" || path.includes("\0")) {
    throw invalidArgument(`${JSON.stringify(path)} is not a path. Give the name of a file or folder.`);
  }
  // As in Hadoop, the rest of the address is taken as it is, without percent decoding.
  const local = path.replace(/^file:(\/\/(localhost)?)?(?=\/)/i, "");
  const scheme = /^([a-z][a-z0-9+.-]+):\/\//i.exec(local);
  if (isRemote(path)) {
    throw notImplemented(
      `stored tables and databases at ${scheme?.[0]} paths`,
      "Use spark.read, write or a temporary view.",
    );
  }
  if (scheme !== null) {
    throw notImplemented(`paths that start with ${scheme[0]}`, "Use the local disk, s3:// or https://.");
  }
  return resolve(local);
}

/** One spelling of a local or remote path, with no secret in it. */
export function canonicalPath(path: string): string {
  return isRemote(path) ? shownPath(path) : localPath(path);
}

/** Whether anything has this name, be it a broken link. */
export function isTaken(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/** An absolute path with its symbolic links followed. Neither it nor their targets need exist. */
export function physicalPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (!hasErrno(error, "ENOENT") || dirname(path) === path) throw error;
    const parent = physicalPath(dirname(path));
    const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    return isLink ? physicalPath(resolve(parent, readlinkSync(path))) : join(parent, basename(path));
  }
}
