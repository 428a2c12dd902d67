import { ts } from "ts-morph";
import { errorAt } from "../../src/text/sql-place.js";
import { someDescendant } from "../syntax.js";
import { boundNames } from "../tree/tree-context.js";

export function parseEntry(text: string, name = "entry.mts"): ts.SourceFile {
  return ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
}

function problemsOf(file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  return (file as { parseDiagnostics?: readonly ts.DiagnosticWithLocation[] }).parseDiagnostics ?? [];
}

/** At a prompt, `{ a: 1 }` is an object and not a block. */
export function withObjectInParentheses(text: string): string {
  const wrapped = `(${text})`;
  return /^\s*\{.*\}\s*$/s.test(text) && problemsOf(parseEntry(wrapped)).length === 0 ? wrapped : text;
}

/** Whether all that is wrong with the text is that it ends too soon. */
export function needsMoreLines(text: string): boolean {
  const problems = problemsOf(parseEntry(`${withObjectInParentheses(text)}\n`));
  return (
    problems.length > 0 &&
    problems.every(({ start, code }) => code !== UNTERMINATED_STRING && start >= text.trimEnd().length)
  );
}

const UNTERMINATED_STRING = 1002;

export function checkSyntax(file: ts.SourceFile): void {
  const [problem] = problemsOf(file);
  if (problem === undefined) return;
  const { start, length, messageText } = problem;
  const span = { text: file.text, start, end: start + length };
  throw errorAt(span, "FIRESTEEL_SYNTAX_ERROR", ts.flattenDiagnosticMessageText(messageText, " "));
}

/** The values and types that a statement at the top level declares or imports. */
export function declaredNames(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
  }
  if (ts.isImportDeclaration(statement)) return importsOf(statement).map(({ local }) => local.text);
  const { name } = statement as { name?: ts.Node };
  return name !== undefined && ts.isIdentifier(name) ? [name.text] : [];
}

/** `exported` is absent for the whole namespace. */
export function importsOf({ importClause }: ts.ImportDeclaration): { local: ts.Identifier; exported?: string }[] {
  const { name, namedBindings: bindings } = importClause ?? {};
  const first = name === undefined ? [] : [{ local: name, exported: "default" }];
  if (bindings === undefined) return first;
  if (ts.isNamespaceImport(bindings)) return [...first, { local: bindings.name }];
  return [
    ...first,
    ...bindings.elements.map(({ name, propertyName = name }) => ({ local: name, exported: propertyName.text })),
  ];
}

/** The same code without its line breaks and their comments, unless it has a template of several lines. */
export function onOneLine(text: string): string | undefined {
  if (!text.includes("\n")) return text;
  const file = parseEntry(withObjectInParentheses(text));
  // The printer ends each statement and member with a semicolon, so that no line break has a meaning.
  const lines = ts.createPrinter({ removeComments: true }).printFile(file).trim();
  const hasLongTemplate = someDescendant(
    file,
    (node) => ts.isTemplateLiteralToken(node) && node.getText().includes("\n"),
  );
  return hasLongTemplate || problemsOf(file).length > 0 ? undefined : lines.replace(/\s*\n\s*/g, " ");
}
