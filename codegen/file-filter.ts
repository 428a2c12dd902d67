import { createRequire } from "node:module";
import { join } from "node:path";
import type picomatch from "picomatch";
import { invalidArgument } from "../src/core/errors.js";
import { isFiresteelFile, isInstalled, isSourceFile, manifestIn, pathFrom } from "./packages.js";

/** Globs or folders, relative to the project's root. */
export interface FileSelection {
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
}

/** Which files the build step reads. What `selection` leaves out comes from the `firesteel` field of package.json. */
export function fileFilter(root: string, selection: FileSelection): (path: string) => boolean {
  const configured = (manifestIn(root).firesteel ?? {}) as FileSelection;
  const matcher = (key: keyof FileSelection): ((name: string) => boolean) | undefined => {
    const globs = selection[key] ?? configured[key];
    if (globs === undefined) return undefined;
    if (!Array.isArray(globs) || !globs.every((glob) => typeof glob === "string" && glob !== "")) {
      const place = selection[key] ? "the plugin's options" : join(root, "package.json");
      throw invalidArgument(`firesteel's "${key}" in ${place} must be an array of globs, such as ["src/**"].`);
    }
    const match = createRequire(import.meta.url)("picomatch") as typeof picomatch;
    const withContents = globs.flatMap((glob) => [glob, `${glob.replace(/\/$/, "")}/**`]);
    return match(withContents, { dot: true });
  };
  const include = matcher("include");
  const exclude = matcher("exclude");
  return (path) => {
    if (!isSourceFile(path) || isInstalled(path) || isFiresteelFile(path)) return false;
    const name = pathFrom(root, path);
    return (include?.(name) ?? true) && !exclude?.(name);
  };
}
