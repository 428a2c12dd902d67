import { ts } from "ts-morph";
import { mayReachBySyntax } from "./attach/reach.js";
import { lacksRowType } from "./attach/type-arguments.js";
import { isFunctionSyntax, someDescendant } from "./syntax.js";

/** Judged without types. A file that does not parse is left for its compiler to report. */
export function mayNeedRewrite(path: string, source: string): boolean {
  const file = parse(path, source);
  if ((file as { parseDiagnostics?: readonly unknown[] }).parseDiagnostics?.length) return false;
  return someDescendant(file, (node) => lacksRowType(node) || (isFunctionSyntax(node) && mayReachBySyntax(node)));
}

export function awaitsAtTopLevel(path: string, source: string): boolean {
  const awaits = (node: ts.Node): boolean =>
    ts.isAwaitExpression(node) ||
    node.kind === ts.SyntaxKind.AwaitKeyword ||
    (ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing);
  return someDescendant(parse(path, source), awaits, (node) => !ts.isFunctionLike(node));
}

function parse(path: string, source: string): ts.SourceFile {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  return ts.createSourceFile(path, source, options, true);
}
