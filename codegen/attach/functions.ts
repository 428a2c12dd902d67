import { ts } from "ts-morph";
import { type FunctionSyntax, fixedKey, isFunctionSyntax, wrapped } from "../syntax.js";
import { type Editor, PURE } from "./editor.js";
import { ATTACH, ATTACH_NAMED } from "./prelude.js";

/** Wraps an arrow or a function expression, keeping the name that it takes from its place. */
export function attachToExpression(fn: FunctionSyntax, record: string, editor: Editor): void {
  const name = fn.name === undefined ? inferredName(wrapped(fn)) : "";
  if (name === undefined) return;
  if (name === "") {
    editor.wrap(fn, `${PURE}${ATTACH}(`, `, ${record})`);
    return;
  }
  const key = JSON.stringify(name);
  editor.wrap(fn, `${PURE}${ATTACH_NAMED}({ ${name === "__proto__" ? `[${key}]` : key}: `, ` }, ${key}, ${record})`);
}

/** Attaches at the top of the declaration's block, which is where hoisting makes the function. */
export function attachToDeclaration(fn: FunctionSyntax & ts.FunctionDeclaration, record: string, editor: Editor): void {
  const { statements } = fn.parent as { statements?: ts.NodeArray<ts.Statement> };
  const namesakes = statements?.filter((node) => ts.isFunctionDeclaration(node) && node.name?.text === fn.name?.text);
  if (statements === undefined || namesakes?.filter(isFunctionSyntax).length !== 1) return;
  if (fn.name !== undefined) {
    editor.insertFirst(statements, editor.attachment(`${ATTACH}(${fn.name.text}, ${record})`, fn, [fn]));
    return;
  }
  // `export default function () {}` needs a binding, and then its own name back.
  const binding = `${ATTACH}Default`;
  const keyword = fn.getChildren().find((child) => child.kind === ts.SyntaxKind.FunctionKeyword) as ts.Node;
  const renamed = `${PURE}globalThis.Object.defineProperty(${binding}, "name", { value: "default" })`;
  editor.text.appendLeft(keyword.end, ` ${binding}`);
  editor.text.prependLeft(fn.end, editor.attachment(`${ATTACH}(${renamed}, ${record})`, fn, [fn]));
}

const NAMING_ASSIGNMENTS = new Set([
  ts.SyntaxKind.EqualsToken,
  ts.SyntaxKind.AmpersandAmpersandEqualsToken,
  ts.SyntaxKind.BarBarEqualsToken,
  ts.SyntaxKind.QuestionQuestionEqualsToken,
]);

/** The name that JavaScript gives an anonymous function at this place; `undefined` if a computed key decides it. */
function inferredName(value: ts.Node): string | undefined {
  const { parent } = value;
  const variableName = (node: ts.Node): string => (ts.isIdentifier(node) ? node.text : "");
  if (ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isBindingElement(parent)) {
    return variableName(parent.name);
  }
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name.text;
  if (ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent)) {
    return ts.isPrivateIdentifier(parent.name) ? parent.name.text : fixedKey(parent.name);
  }
  if (ts.isBinaryExpression(parent) && NAMING_ASSIGNMENTS.has(parent.operatorToken.kind))
    return variableName(parent.left);
  return ts.isExportAssignment(parent) && !parent.isExportEquals ? "default" : "";
}
