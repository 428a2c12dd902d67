import { existsSync } from "node:fs";
import { join } from "node:path";
import { rewrite } from "./attach/rewrite.js";
import type { BuildOptions } from "./build-step.js";
import type { CacheEntry } from "./cache.js";
import type { Fingerprints } from "./fingerprints.js";
import { pathFrom } from "./packages.js";
import { mayNeedRewrite } from "./parse.js";
import { DEFAULT_SETTINGS, readTsconfig, type TypeSettings, tsconfigSearch } from "./types/tsconfig.js";
import { TypeProject } from "./types/type-project.js";

/** The part of the build step that needs ts-morph. It keeps one project for each tsconfig that it meets. */
export class Compiler {
  private readonly settings = new Map<string, TypeSettings>();
  private readonly projects = new Map<TypeSettings, TypeProject>();

  constructor(
    private readonly options: BuildOptions,
    private readonly fingerprints: Fingerprints,
  ) {}

  compile(path: string, source: string): CacheEntry {
    if (!mayNeedRewrite(path, source)) return { inputs: {} };
    const { root, shakeable = false } = this.options;
    const { project, settings, search } = this.projectOf(path);
    const typed = project.open(path, source);
    const output = rewrite(typed, source, pathFrom(root, path), shakeable);
    const { files, wanted } = project.sourcesOf(typed);
    const others = [join(root, "package.json"), ...search, ...settings.configFiles, ...wanted];
    const inputs = Object.fromEntries([
      ...others.map((other) => [other, this.fingerprints.of(other)]),
      ...files.map((file) => [file.fileName, this.fingerprints.ofLoaded(file)]),
    ]);
    return { output, inputs };
  }

  /** The project that gives a file its types, and the places where its tsconfig was looked for. */
  projectOf(path: string): { project: TypeProject; settings: TypeSettings; search: readonly string[] } {
    const { tsconfig } = this.options;
    const search = tsconfig === undefined ? tsconfigSearch(path) : [tsconfig];
    const settings = this.settingsFor(path, search.at(-1) as string);
    const project = this.projects.get(settings) ?? new TypeProject(settings);
    this.projects.set(settings, project);
    return { project, settings, search };
  }

  /** Takes in changes to files and to tsconfigs. */
  refresh(): void {
    for (const [path, settings] of this.settings) {
      if (JSON.stringify(readTsconfig(path)) === JSON.stringify(settings)) continue;
      this.settings.delete(path);
      this.projects.delete(settings);
    }
    for (const project of this.projects.values()) project.refresh();
  }

  /** A tsconfig that does not list the file may refer to one that does. */
  private settingsFor(file: string, tsconfig: string): TypeSettings {
    const nearest = this.read(tsconfig);
    const lists = ({ fileNames }: TypeSettings): boolean => fileNames.includes(file.replaceAll("\\", "/"));
    return lists(nearest) ? nearest : (nearest.references.map((path) => this.read(path)).find(lists) ?? nearest);
  }

  private read(tsconfig: string): TypeSettings {
    if (!existsSync(tsconfig)) return DEFAULT_SETTINGS;
    const settings = this.settings.get(tsconfig) ?? readTsconfig(tsconfig);
    this.settings.set(tsconfig, settings);
    return settings;
  }
}
