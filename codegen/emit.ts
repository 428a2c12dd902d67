import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import remapping from "@jridgewell/remapping";
import { Project, ts } from "ts-morph";
import { BuildStep, type Transformed } from "./build-step.js";
import { hasOldDefaults } from "./installed-typescript.js";
import { packageRootOf } from "./packages.js";
import { readTsconfig, type TypeSettings, tsconfigSearch } from "./types/tsconfig.js";

/** Only JavaScript is written again: tsc has checked the types and written the declarations. */
const JAVASCRIPT_ONLY: ts.CompilerOptions = {
  declaration: false,
  declarationMap: false,
  composite: false,
  incremental: false,
  noEmitOnError: false,
  noCheck: true,
};

const LIBRARIES = "/node_modules/typescript/lib";
const INLINE_MAP = /(?<=\/\/# sourceMappingURL=data:application\/json;base64,).*(?=\s*$)/;

/** Writes the JavaScript that tsc has emitted again, from source that has been through the build step. */
export class Emitter {
  private readonly steps = new Map<string, BuildStep>();
  private readonly command: ts.ParsedCommandLine;
  private readonly followsReferences: boolean;
  /** Holds the standard library's declarations, which ts-morph keeps in memory. */
  private readonly libraries = new Project().getModuleResolutionHost();

  /** `args` are tsc's. */
  constructor(args: readonly string[]) {
    this.followsReferences = /^(-b|--build)$/.test(args[0] ?? "");
    this.command = ts.parseCommandLine(args.slice(this.followsReferences ? 1 : 0));
    for (const option of ["outDir", "rootDir"]) {
      const path = this.command.options[option];
      if (typeof path === "string") this.command.options[option] = resolve(path);
    }
  }

  /** Call after each compilation. `failed` tells whether tsc reported errors. */
  emit(failed: boolean): void {
    const { options, fileNames } = this.command;
    if (options.help || options.version || options.init || options.showConfig || options.listFilesOnly) return;
    if (fileNames.length > 0 && !this.followsReferences) {
      this.emitProject(undefined, { options, fileNames: fileNames.map((name) => resolve(name)) }, failed);
      return;
    }
    const named = this.followsReferences ? fileNames : options.project ? [options.project] : [];
    const paths = new Set(named.map((path) => ts.resolveProjectReferencePath({ path: resolve(path) }) as string));
    if (paths.size === 0) paths.add(tsconfigSearch(resolve("tsconfig.json")).at(-1) as string);
    for (const path of paths) {
      const settings = readTsconfig(path, options);
      if (this.followsReferences) for (const reference of settings.references) paths.add(reference);
      this.emitProject(path, settings, failed);
    }
  }

  private emitProject(
    tsconfig: string | undefined,
    { options, fileNames }: Pick<TypeSettings, "options" | "fileNames">,
    failed: boolean,
  ): void {
    if (options.noEmit || options.emitDeclarationOnly || (failed && options.noEmitOnError)) return;
    const folder = tsconfig === undefined ? process.cwd() : dirname(tsconfig);
    const step = this.stepFor(folder, tsconfig);
    const emitOptions = { ...defaultsIn(folder, options), ...options, ...JAVASCRIPT_ONLY };
    if (emitOptions.rootDir === undefined) emitOptions.configFilePath = undefined;

    const outputs = new Map<string, Transformed>();
    const host = ts.createCompilerHost(emitOptions);
    host.getDefaultLibLocation = (): string => LIBRARIES;
    host.getDefaultLibFileName = (): string => `${LIBRARIES}/${ts.getDefaultLibFileName(emitOptions)}`;
    host.readFile = (path): string | undefined => {
      if (path.startsWith(LIBRARIES)) return this.libraries.readFile(path);
      const source = ts.sys.readFile(path);
      const output = source === undefined ? undefined : step.transformFileSync(resolve(path), source).output;
      if (output !== undefined) outputs.set(path, output);
      return output?.code ?? source;
    };
    const program = ts.createProgram(fileNames, emitOptions, host);
    for (const [path, output] of outputs) {
      program.emit(program.getSourceFile(path), (name, text) => replace(name, text, output));
    }
  }

  private stepFor(folder: string, tsconfig: string | undefined): BuildStep {
    const root = packageRootOf(join(folder, "tsconfig.json")) ?? folder;
    const step = this.steps.get(tsconfig ?? folder) ?? new BuildStep({ root, tsconfig, shakeable: true });
    this.steps.set(tsconfig ?? folder, step);
    step.filesChanged();
    return step;
  }
}

/** What the project's own compiler assumes, where that differs from ours or depends on `composite`. */
function defaultsIn(folder: string, options: ts.CompilerOptions): ts.CompilerOptions {
  const old = hasOldDefaults(folder);
  const rootDir = options.configFilePath !== undefined && (options.composite || !old) ? folder : undefined;
  if (!old || options.module !== undefined) return { rootDir };
  const target = options.target ?? ts.ScriptTarget.ES5;
  return { rootDir, module: target < ts.ScriptTarget.ES2015 ? ts.ModuleKind.CommonJS : ts.ModuleKind.ES2015 };
}

/** Only replaces what tsc wrote. */
function replace(path: string, text: string, output: Transformed): void {
  if (!existsSync(path)) return;
  const inline = (encoded: string): string =>
    Buffer.from(toOriginal(Buffer.from(encoded, "base64").toString(), output)).toString("base64");
  const content = path.endsWith(".map") ? toOriginal(text, output) : text.replace(INLINE_MAP, inline);
  if (readFileSync(path, "utf8") !== content) writeFileSync(path, content);
}

/** Carries a map of the transformed source on to the user's. */
function toOriginal(json: string, output: Transformed): string {
  const { sources, sourceRoot, sourcesContent } = JSON.parse(json);
  const composed = remapping([json, output.map], () => null, { excludeContent: sourcesContent === undefined });
  return JSON.stringify({ ...composed, sources, sourceRoot });
}
