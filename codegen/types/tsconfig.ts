import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { ts } from "ts-morph";
import { hasOldDefaults } from "../installed-typescript.js";
import { foldersAbove } from "../packages.js";

/** What the build step takes from a tsconfig. */
export interface TypeSettings {
  readonly options: ts.CompilerOptions;
  readonly fileNames: readonly string[];
  readonly references: readonly string[];
  /** The tsconfig and those that it extends. */
  readonly configFiles: readonly string[];
  /** False without `strictNullChecks`. */
  readonly knowsNulls: boolean;
}

const LATEST_LIBRARY = "lib.esnext.d.ts";

export const DEFAULT_SETTINGS: TypeSettings = {
  options: { target: ts.ScriptTarget.ESNext, lib: [LATEST_LIBRARY], types: [] },
  fileNames: [],
  references: [],
  configFiles: [],
  knowsNulls: true,
};

/** The places where a file's tsconfig is looked for, up to the first that exists. */
export function tsconfigSearch(file: string): string[] {
  const places = foldersAbove(file).map((folder) => join(folder, "tsconfig.json"));
  const found = places.findIndex((place) => existsSync(place));
  return found === -1 ? places : places.slice(0, found + 1);
}

/** Reads a tsconfig. What this compiler does not know, such as an option of a later TypeScript, is left out. */
export function readTsconfig(path: string, overrides?: ts.CompilerOptions): TypeSettings {
  const configFiles: string[] = [];
  const readFile = (file: string): string | undefined => {
    configFiles.push(file);
    return ts.sys.readFile(file);
  };
  const host = { ...ts.sys, readFile, onUnRecoverableConfigFileDiagnostic: (): void => undefined };
  const parsed = ts.getParsedCommandLineOfConfigFile(path, overrides, host);
  if (parsed === undefined) return DEFAULT_SETTINGS;
  const { options, fileNames } = parsed;
  // A library that this compiler lacks is a later one.
  if (options.lib && parsed.errors.length > 0) options.lib = [...options.lib.filter(Boolean), LATEST_LIBRARY];
  const references = parsed.projectReferences?.map((reference) => ts.resolveProjectReferencePath(reference)) ?? [];
  const knowsNulls = options.strictNullChecks ?? options.strict ?? !hasOldDefaults(dirname(path));
  return { options, fileNames, references, configFiles, knowsNulls };
}
