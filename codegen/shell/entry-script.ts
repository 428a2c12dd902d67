import MagicString from "magic-string";
import { ts } from "ts-morph";
import { ATTACH } from "../attach/prelude.js";
import { declaredNames, importsOf, parseEntry } from "./entry-syntax.js";

/** A statement between what the user typed and what is there only for the type checker and the build step. */
export const END_OF_ENTRY = `${ATTACH}EndOfEntry`;

/** What an entry's script is called with. */
export interface EntryHost {
  /** Holds every name that the shell or an earlier entry has declared. */
  readonly scope: object;
  /** A module that must export `names`. `load` imports it as a file in the current folder would. */
  import(specifier: string, names: readonly string[], load: () => Promise<object>): Promise<object>;
}

export interface EntryOutcome {
  /** That of the last statement, if it is an expression. */
  readonly value: unknown;
  /** An accessor for each of the entry's own variables. */
  readonly declared: object;
}

/** What the script exports. */
export type EntryFunction = (host: EntryHost) => Promise<EntryOutcome>;

const HOST = `${ATTACH}Host`;
const VALUE = `${ATTACH}Value`;

/**
 * Turns an entry's module into a CommonJS script that exports an `EntryFunction`. Its names stay off the global
 * object, where one such as `window` or `process` would mislead other code.
 */
export function entryScript(module: string, endsInValue: boolean, typeNames: ReadonlySet<string>): string {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext, verbatimModuleSyntax: true };
  const file = parseEntry(ts.transpileModule(module, { compilerOptions }).outputText, "entry.mjs");
  const code = new MagicString(file.text);
  const end = file.statements.findIndex((statement) => statement.getText() === `${END_OF_ENTRY};`);
  const typed = file.statements.slice(0, end);
  for (const [i, statement] of file.statements.entries()) {
    if (i < end && ts.isImportDeclaration(statement)) {
      code.update(statement.getStart(), statement.end, importCode(statement, typeNames));
    } else if (i === end || ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) {
      code.remove(statement.getStart(), statement.end);
    } else {
      const keywords = /^export\s+(default\b)?/.exec(statement.getText())?.[0];
      if (keywords !== undefined) code.remove(statement.getStart(), statement.getStart() + keywords.length);
    }
  }
  const last = typed.at(-1);
  if (endsInValue && last !== undefined && ts.isExpressionStatement(last)) {
    code.appendLeft(last.getStart(), `${VALUE} = (`).appendLeft(last.expression.end, ")");
  }
  const names = [...new Set(typed.flatMap(declaredNames))].filter((name) => !typeNames.has(name));
  const accessors = names.map(
    (name) => `get ${name}() { return ${name}; }, set ${name}(${VALUE}) { ${name} = ${VALUE}; }`,
  );
  const body = `"use strict"; let ${VALUE}; ${code}\nreturn { value: ${VALUE}, declared: { ${accessors.join(", ")} } };`;
  return `module.exports = (${HOST}) => { with (${HOST}.scope) return (async () => { ${body} })(); };`;
}

function importCode(statement: ts.ImportDeclaration, typeNames: ReadonlySet<string>): string {
  const specifier = statement.moduleSpecifier.getText();
  const imports = importsOf(statement).filter(({ local }) => !typeNames.has(local.text));
  const names = JSON.stringify(imports.flatMap(({ exported }) => exported ?? []));
  const attributes = statement.attributes && `, { with: ${statement.attributes.getText().replace(/^\w+/, "")} }`;
  const module = `await ${HOST}.import(${specifier}, ${names}, () => import(${specifier}${attributes ?? ""}))`;
  const locals = imports.map(({ local }) => local.text);
  const values = imports.map(({ exported }) => (exported === undefined ? "all" : `all[${JSON.stringify(exported)}]`));
  return `const [${locals.join(", ")}] = ((all) => [${values.join(", ")}])(${module});`;
}
