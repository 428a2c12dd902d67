import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Project, ts } from "ts-morph";
import { ATTACH } from "../attach/prelude.js";
import { rewrite } from "../attach/rewrite.js";
import { mayNeedRewrite } from "../parse.js";
import { DEFAULT_SETTINGS } from "../types/tsconfig.js";
import { checkerOptions, type TypedFile } from "../types/type-project.js";
import { END_OF_ENTRY, entryScript } from "./entry-script.js";
import { checkSyntax, declaredNames, importsOf, parseEntry, withObjectInParentheses } from "./entry-syntax.js";

export interface CompiledEntry {
  /** What messages call it. */
  readonly name: string;
  /** See `entryScript`. */
  readonly script: string;
  /** Makes its declarations known to the entries that follow. */
  keep(): void;
}

/** The types of what the shell starts with. */
const AT_HAND = `export * from "firesteel";
export * from "firesteel/functions";
export { z } from "zod";
export declare const spark: import("firesteel").SparkSession;
export declare const sql: typeof spark.sql;`;

/**
 * Puts what is typed in the shell through the build step. To the type checker, each entry is a module, held in memory,
 * that imports every name declared so far.
 */
export class EntryCompiler {
  private readonly project: Project;
  /** The entry that last declared each name. */
  private readonly owners = new Map<string, string>();
  private readonly unchecked: { id: string; text: string; owners: ReadonlyMap<string, string> }[] = [];
  private atHand: readonly string[] | undefined;
  private count = 0;

  /** Relative imports start from `folder`. */
  constructor(private readonly folder: string) {
    const own = (path: string): string[] => [fileURLToPath(new URL(`../../src/${path}`, import.meta.url))];
    const zod = dirname(createRequire(import.meta.url).resolve("zod/package.json"));
    const paths = { firesteel: own("index.js"), "firesteel/functions": own("api/functions.js"), zod: [zod] };
    const compilerOptions = { ...checkerOptions(DEFAULT_SETTINGS), paths };
    this.project = new Project({ compilerOptions, skipFileDependencyResolution: true });
  }

  compile(typed: string): CompiledEntry {
    const text = withObjectInParentheses(typed);
    const file = parseEntry(text);
    checkSyntax(file);
    const id = String(++this.count);
    const name = `<entry ${id}>`;
    const entry = { id, text, owners: new Map(this.owners) };
    let module = `${text}\n;${END_OF_ENTRY};`;
    const typeNames = new Set<string>();
    // The type checker takes a while, and most entries need none.
    if (mayNeedRewrite("entry.mts", text) || file.statements.some(ts.isImportDeclaration)) {
      const checked = this.open(id, this.moduleOf(text, entry.owners));
      module = rewrite(checked, checked.file.text, name, false)?.code ?? module;
      for (const { local } of checked.file.statements
        .slice(0, file.statements.length)
        .filter(ts.isImportDeclaration)
        .flatMap(importsOf)) {
        const { flags } = checked.checker.getAliasedSymbol(checked.checker.getSymbolAtLocation(local) as ts.Symbol);
        if ((flags & ts.SymbolFlags.Value) === 0) typeNames.add(local.text);
      }
    }
    const last = file.statements.at(-1);
    return {
      name,
      script: entryScript(module, last !== undefined && ts.isExpressionStatement(last), typeNames),
      keep: () => {
        const names = file.statements.flatMap(declaredNames);
        if (names.length > 0) this.unchecked.push(entry);
        for (const declared of names) this.owners.set(declared, id);
      },
    };
  }

  /** The names that the types allow between the two texts. */
  namesAt(before: string, after: string): string[] {
    const { file } = this.open("typing", this.moduleOf(before + after, this.owners));
    const found = this.project
      .getLanguageService()
      .compilerObject.getCompletionsAtPosition(file.fileName, before.length, {});
    return (found?.entries ?? []).filter(({ kind }) => kind !== ts.ScriptElementKind.warning).map(({ name }) => name);
  }

  /** Imports are hoisted, so they can come last, where they move no line. */
  private moduleOf(text: string, owners: ReadonlyMap<string, string>): string {
    if (this.atHand === undefined) {
      const { file, checker } = this.load("0", AT_HAND);
      this.atHand = checker.getExportsOfModule(checker.getSymbolAtLocation(file) as ts.Symbol).map(({ name }) => name);
    }
    const own = new Set(parseEntry(text).statements.flatMap(declaredNames));
    const imported = new Map<string, string[]>();
    for (const [name, id] of new Map([...this.atHand.map((name) => [name, "0"] as const), ...owners])) {
      if (!own.has(name)) imported.set(id, [...(imported.get(id) ?? []), name]);
    }
    const imports = [...imported].map(([id, names]) => `import { ${names.join(", ")} } from "./${ATTACH}${id}.js";`);
    // The build step names a class only if the file uses its import, which an export does.
    const exports = [...own, ...[...imported.values()].flat()];
    return `${text}\n;${END_OF_ENTRY};\n${imports.join("\n")}\nexport { ${exports.join(", ")} };`;
  }

  private open(id: string, module: string): TypedFile {
    for (const entry of this.unchecked.splice(0)) this.add(entry.id, this.moduleOf(entry.text, entry.owners));
    return this.load(id, module);
  }

  private load(id: string, module: string): TypedFile {
    const path = this.add(id, module);
    const program = this.project.getProgram().compilerObject;
    return { file: program.getSourceFile(path) as ts.SourceFile, checker: program.getTypeChecker(), knowsNulls: true };
  }

  private add(id: string, module: string): string {
    return this.project
      .createSourceFile(join(this.folder, `${ATTACH}${id}.ts`), module, { overwrite: true })
      .getFilePath();
  }
}
