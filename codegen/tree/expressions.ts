import { ts } from "ts-morph";
import type { Expression, Property, Spread } from "../../src/lambda/captured-syntax.js";
import { fixedKey, isFunctionSyntax, unwrapped } from "../syntax.js";
import { accessTree, isAccess } from "./access.js";
import { functionTree } from "./functions.js";
import { operatorTree } from "./operators.js";
import type { TreeContext } from "./tree-context.js";

/** Names that only work where they stand, so that a getter cannot read them. */
const UNREADABLE = new Set(["arguments", "eval", "require"]);

const UNSUPPORTED: Partial<Record<ts.SyntaxKind, string>> = {
  [ts.SyntaxKind.ClassExpression]: "it declares a class",
  [ts.SyntaxKind.TaggedTemplateExpression]: "it uses a tagged template",
  [ts.SyntaxKind.OmittedExpression]: "it has an array with a hole",
  [ts.SyntaxKind.JsxElement]: "it uses JSX",
  [ts.SyntaxKind.JsxSelfClosingElement]: "it uses JSX",
  [ts.SyntaxKind.JsxFragment]: "it uses JSX",
};

export function expressionTree(expression: ts.Expression, context: TreeContext): Expression {
  const node = unwrapped(expression);
  const tree =
    literalTree(node) ??
    nameTree(node, context) ??
    compoundTree(node, context) ??
    operatorTree(node, context) ??
    context.unsupported(node, UNSUPPORTED[node.kind] ?? `it uses ${node.getText()}`);
  return { ...tree, span: context.span(node) };
}

export function optionalTree(node: ts.Expression | undefined, context: TreeContext): Expression | undefined {
  return node && expressionTree(node, context);
}

/** Arguments, or the items of an array. */
export function listTree(nodes: readonly ts.Expression[], context: TreeContext): (Expression | Spread)[] {
  return nodes.map((node) =>
    ts.isSpreadElement(node)
      ? { kind: "Spread", value: expressionTree(node.expression, context) }
      : expressionTree(node, context),
  );
}

export function keyTree(name: ts.PropertyName, context: TreeContext): Expression {
  if (ts.isComputedPropertyName(name)) return expressionTree(name.expression, context);
  const value = fixedKey(name);
  return value === undefined ? context.unsupported(name, `it uses ${name.getText()}`) : { kind: "Literal", value };
}

/** JSON has no infinity, so a number too large for a double is stored as a division. */
export function constantTree(value: string | number): Expression {
  if (typeof value === "string" || Number.isFinite(value)) return { kind: "Literal", value };
  return { kind: "Binary", operator: "/", left: constantTree(Math.sign(value) || 0), right: constantTree(0) };
}

function literalTree(node: ts.Expression): Expression | undefined {
  if (ts.isStringLiteralLike(node)) return constantTree(node.text);
  if (ts.isNumericLiteral(node)) return constantTree(Number(node.text));
  if (ts.isBigIntLiteral(node)) return { kind: "BigInt", digits: BigInt(node.text.slice(0, -1)).toString() };
  if (ts.isRegularExpressionLiteral(node)) {
    const end = node.text.lastIndexOf("/");
    return { kind: "RegExp", pattern: node.text.slice(1, end), flags: node.text.slice(end + 1) };
  }
  if (node.kind === ts.SyntaxKind.TrueKeyword) return { kind: "Literal", value: true };
  if (node.kind === ts.SyntaxKind.FalseKeyword) return { kind: "Literal", value: false };
  return node.kind === ts.SyntaxKind.NullKeyword ? { kind: "Literal", value: null } : undefined;
}

function nameTree(node: ts.Expression, context: TreeContext): Expression | undefined {
  if (node.kind === ts.SyntaxKind.ThisKeyword) {
    return context.declares("this") ? { kind: "This" } : context.madeUpVariable(node, "this");
  }
  if (!ts.isIdentifier(node) || (UNREADABLE.has(node.text) && !context.declares(node.text))) return undefined;
  return context.variable(node, false);
}

function compoundTree(node: ts.Expression, context: TreeContext): Expression | undefined {
  if (isAccess(node)) return accessTree(node, context);
  if (isFunctionSyntax(node))
    return functionTree(node, context, ts.isFunctionExpression(node) ? node.name?.text : undefined);
  if (ts.isArrayLiteralExpression(node)) return { kind: "Array", items: listTree(node.elements, context) };
  if (ts.isObjectLiteralExpression(node)) return objectTree(node, context);
  if (ts.isNewExpression(node)) {
    const callee = expressionTree(node.expression, context);
    return { kind: "New", callee, arguments: listTree(node.arguments ?? [], context) };
  }
  if (!ts.isTemplateExpression(node)) return undefined;
  return {
    kind: "Template",
    texts: [node.head.text, ...node.templateSpans.map((part) => part.literal.text)],
    values: node.templateSpans.map((part) => expressionTree(part.expression, context)),
  };
}

function objectTree(node: ts.ObjectLiteralExpression, context: TreeContext): Expression {
  const properties: (Property | Spread)[] = [];
  for (const member of node.properties) {
    if (ts.isSpreadAssignment(member)) {
      properties.push({ kind: "Spread", value: expressionTree(member.expression, context) });
      continue;
    }
    if (ts.isAccessor(member)) return context.unsupported(node, "it makes an object with a getter or a setter");
    if (ts.isPropertyAssignment(member) && fixedKey(member.name) === "__proto__") {
      return context.unsupported(node, "it sets an object's prototype");
    }
    const key = keyTree(member.name, context);
    const value = isFunctionSyntax(member)
      ? functionTree(member, context)
      : expressionTree(ts.isPropertyAssignment(member) ? member.initializer : (member.name as ts.Identifier), context);
    properties.push({ kind: "Property", key, value });
  }
  return { kind: "Object", properties };
}
