import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { Project, ts } from "ts-morph";
import { isInstalled, isSourceFile } from "../packages.js";
import type { TypeSettings } from "./tsconfig.js";

/** A file as the type checker sees it. */
export interface TypedFile {
  readonly file: ts.SourceFile;
  readonly checker: ts.TypeChecker;
  readonly knowsNulls: boolean;
}

/** What can change a file's types. */
export interface TypeSources {
  /** Its imports, theirs and so on, up to the entry points of installed packages; and the global declarations. */
  readonly files: readonly ts.SourceFile[];
  /** The paths that might yet answer those of their relative imports that name no module. */
  readonly wanted: readonly string[];
}

export function checkerOptions(settings: TypeSettings): ts.CompilerOptions {
  return {
    ...settings.options,
    allowJs: true,
    // The most lenient resolution. It also needs no file's module format, which ts-morph does not work out.
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    strictNullChecks: true,
    moduleDetection: ts.ModuleDetectionKind.Force,
  };
}

/** The files of one tsconfig, loaded as they are asked for. */
export class TypeProject {
  private readonly project: Project;
  private readonly globals: readonly string[];
  private readonly imports = new Map<ts.SourceFile, TypeSources>();
  private loads = 0;
  /** The next file must be loaded, which resolves every import anew. */
  private stale = true;

  constructor(private readonly settings: TypeSettings) {
    this.project = new Project({ compilerOptions: checkerOptions(settings), skipFileDependencyResolution: true });
    this.globals = settings.fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name));
    for (const name of this.globals) this.project.addSourceFileAtPathIfExists(name);
  }

  open(path: string, source: string): TypedFile {
    if (this.stale || this.program().getSourceFile(path)?.text !== source) this.load(path, source);
    const program = this.program();
    const file = program.getSourceFile(path) as ts.SourceFile;
    return { file, checker: program.getTypeChecker(), knowsNulls: this.settings.knowsNulls };
  }

  /** Loads a file with the next one that is opened, and so saves a checker. */
  expect(path: string): void {
    this.project.addSourceFileAtPathIfExists(path);
  }

  sourcesOf({ file, checker }: TypedFile): TypeSources {
    const files = new Set([file, ...this.globals.flatMap((name) => this.program().getSourceFile(name) ?? [])]);
    const wanted: string[] = [];
    for (const next of files) {
      if (next !== file && isInstalled(next.fileName)) continue;
      const direct = this.imports.get(next) ?? importsOf(next, checker);
      this.imports.set(next, direct);
      for (const imported of direct.files) files.add(imported);
      wanted.push(...direct.wanted);
    }
    files.delete(file);
    return { files: [...files], wanted };
  }

  /** Reads the project's own files again. Installed packages stay loaded. */
  refresh(): void {
    for (const { fileName } of this.loads === 0 ? [] : this.program().getSourceFiles()) {
      if (!isInstalled(fileName)) this.project.getSourceFile(fileName)?.refreshFromFileSystemSync();
    }
    this.stale = true;
  }

  /**
   * Each load costs a new checker, which starts from nothing. An app is loaded once, through its entry point; a test
   * suite has many, so from the second on a file brings its neighbours along.
   */
  private load(path: string, source: string): void {
    if (this.loads++ > 0) {
      const neighbours = readdirSync(dirname(path)).map((name) => join(dirname(path), name));
      for (const name of neighbours.filter(isSourceFile)) this.project.addSourceFileAtPathIfExists(name);
    }
    this.project.createSourceFile(path, source, { overwrite: true });
    this.stale = false;
    this.imports.clear();
  }

  private program(): ts.Program {
    return this.project.getProgram().compilerObject;
  }
}

function importsOf(file: ts.SourceFile, checker: ts.TypeChecker): TypeSources {
  // The compiler's own list, which also holds `import("x")` types and calls, and `require` calls.
  const specifiers = (file as { imports?: readonly ts.StringLiteralLike[] }).imports ?? [];
  const files: ts.SourceFile[] = [];
  const wanted: string[] = [];
  for (const specifier of specifiers.filter(({ pos }) => pos >= 0)) {
    const declarations = checker.getSymbolAtLocation(specifier)?.declarations ?? [];
    files.push(...declarations.map((declaration) => declaration.getSourceFile()));
    if (declarations.length > 0 || !specifier.text.startsWith(".")) continue;
    const stem = join(dirname(file.fileName), specifier.text).replace(/\.[cm]?[jt]sx?$/, "");
    wanted.push(...[".ts", ".tsx", ".mts", ".cts", ".d.ts", ".js", "/index.ts"].map((ending) => stem + ending));
  }
  return { files, wanted };
}
