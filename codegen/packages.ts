import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";

/** The folders that hold a path, nearest first. */
export function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

/** The nearest folder above a path that has a package.json. */
export function packageRootOf(path: string): string | undefined {
  return foldersAbove(path).find((folder) => existsSync(join(folder, "package.json")));
}

export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly type?: string;
  readonly bin?: Readonly<Record<string, string>>;
  readonly firesteel?: unknown;
}

/** A package.json, or an empty object if there is none that can be read. */
export function manifestIn(folder: string): Manifest {
  try {
    return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  } catch {
    return {};
  }
}

/** A relative path with forward slashes. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll("\\", "/");
}

export function isInstalled(path: string): boolean {
  return /[\\/]node_modules[\\/]/.test(path);
}

/** JavaScript or TypeScript, but not a declaration file. */
export function isSourceFile(path: string): boolean {
  return /\.[cm]?[jt]sx?$/.test(path) && !/\.d\.[cm]?ts$/.test(path);
}

const firesteelFolders = new Map<string, boolean>();

/** Whether a file is part of firesteel itself, be it installed, linked or a checkout. */
export function isFiresteelFile(path: string): boolean {
  const folder = dirname(path);
  if (!firesteelFolders.has(folder)) {
    const root = packageRootOf(path);
    const inside = root !== undefined && /^(dist|src|codegen)\//.test(pathFrom(root, path));
    firesteelFolders.set(folder, inside && manifestIn(root).name === "firesteel");
  }
  return firesteelFolders.get(folder) === true;
}
