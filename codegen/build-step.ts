import { createRequire } from "node:module";
import { internalError, messageOf } from "../src/core/errors.js";
import { isTransformed } from "./attach/prelude.js";
import { type CacheEntry, OutputCache } from "./cache.js";
import type { Compiler } from "./compiler.js";
import { type FileSelection, fileFilter } from "./file-filter.js";
import { Fingerprints, MISSING, withoutByteOrderMark } from "./fingerprints.js";
import { isInstalled } from "./packages.js";

export interface BuildOptions extends FileSelection {
  /** The folder that messages, `include` and `exclude` are relative to. */
  readonly root: string;
  /** The default is the nearest one to each file. */
  readonly tsconfig?: string;
  /** For output that may be bundled: keeps unused functions and classes removable. */
  readonly shakeable?: boolean;
}

/** Code in the language of its source, with every line where it was. */
export interface Transformed {
  readonly code: string;
  /** A source map, as JSON. */
  readonly map: string;
}

export interface TransformResult {
  /** Absent if the file is left alone. */
  readonly output?: Transformed;
  /** The project's other files whose change calls for another transform. */
  readonly dependencies: readonly string[];
}

type CompilerModule = typeof import("./compiler.js");

/** Captures the functions and row types of a project's files. ts-morph is loaded at the first file that is not cached. */
export class BuildStep {
  /** Whether a file is one that the build step reads. */
  readonly handles: (path: string) => boolean;
  private readonly fingerprints = new Fingerprints();
  private readonly cache: OutputCache;
  private compiler?: Compiler;
  private stale = false;

  constructor(private readonly options: BuildOptions) {
    const { root, tsconfig, shakeable } = options;
    this.handles = fileFilter(root, options);
    this.cache = new OutputCache(root, JSON.stringify([root, tsconfig, shakeable === true]), this.fingerprints);
  }

  /** `path` is absolute. */
  async transformFile(path: string, text: string): Promise<TransformResult> {
    const source = withoutByteOrderMark(text);
    return resultOf(this.known(path, source) ?? this.compile(await import("./compiler.js"), path, source));
  }

  /** For `require` hooks. Works only in the compiled package. */
  transformFileSync(path: string, text: string): TransformResult {
    const source = withoutByteOrderMark(text);
    return resultOf(
      this.known(path, source) ?? this.compile(createRequire(import.meta.url)("./compiler.js"), path, source),
    );
  }

  /** Whether a file can only run as an ES module. */
  async awaitsAtTopLevel(path: string, source: string): Promise<boolean> {
    if (!source.includes("await")) return false;
    const question = `${path}?await`;
    const awaits =
      this.cache.get(question, source)?.awaits ?? (await import("./parse.js")).awaitsAtTopLevel(path, source);
    this.cache.set(question, source, { awaits, inputs: {} });
    return awaits;
  }

  /** Files are read once. A watcher calls this when any has changed. */
  filesChanged(): void {
    this.fingerprints.forget();
    this.stale = true;
  }

  private known(path: string, source: string): CacheEntry | undefined {
    return isTransformed(source) || !this.handles(path) ? { inputs: {} } : this.cache.get(path, source);
  }

  private compile(module: CompilerModule, path: string, source: string): CacheEntry {
    this.compiler ??= new module.Compiler(this.options, this.fingerprints);
    if (this.stale) this.compiler.refresh();
    this.stale = false;
    try {
      const entry = this.compiler.compile(path, source);
      this.cache.set(path, source, entry);
      return entry;
    } catch (thrown) {
      const wayOut = 'To leave the file alone, list it in package.json under "firesteel": { "exclude": [...] }.';
      throw internalError(`The build step failed on ${path}: ${messageOf(thrown)}. ${wayOut}`, thrown);
    }
  }
}

function resultOf({ output, inputs }: CacheEntry): TransformResult {
  return { output, dependencies: Object.keys(inputs).filter((path) => inputs[path] !== MISSING && !isInstalled(path)) };
}
