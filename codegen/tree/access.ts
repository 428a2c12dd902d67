import { ts } from "ts-morph";
import type { Expression } from "../../src/lambda/captured-syntax.js";
import { targetOf } from "../types/symbols.js";
import { constantTree, expressionTree, keyTree, listTree } from "./expressions.js";
import type { TreeContext } from "./tree-context.js";

type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression | ts.CallExpression;

/** A member access or a call: what an optional chain is made of. */
export function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node) || ts.isCallExpression(node);
}

export function accessTree(node: Access, context: TreeContext): Expression {
  const link = linkTree(node, context);
  return ts.isOptionalChain(node) ? { kind: "Chain", expression: link } : link;
}

function linkTree(node: Access, context: TreeContext): Expression {
  const optional = node.questionDotToken !== undefined;
  const span = context.span(node);
  if (ts.isCallExpression(node)) {
    const callee = receiverTree(node, context);
    return { kind: "Call", callee, arguments: listTree(node.arguments, context), optional, span };
  }
  const resolved = constEnumTree(node, context) ?? namespaceMemberTree(node, context);
  if (resolved !== undefined) return resolved;
  const object = receiverTree(node, context);
  const key = ts.isPropertyAccessExpression(node)
    ? keyTree(node.name, context)
    : expressionTree(node.argumentExpression, context);
  return key.kind === "Unsupported" ? key : { kind: "Member", object, key, optional, span };
}

/** A chain runs on through `!`, and ends at parentheses. */
function receiverTree(node: Access, context: TreeContext): Expression {
  let receiver: ts.Expression = node.expression;
  while (ts.isNonNullExpression(receiver)) receiver = receiver.expression;
  const continues = ts.isOptionalChain(node) && ts.isOptionalChain(receiver);
  return continues ? linkTree(receiver as Access, context) : expressionTree(receiver, context);
}

/** A `const enum` may not exist at run time. */
function constEnumTree(node: Exclude<Access, ts.CallExpression>, context: TreeContext): Expression | undefined {
  const owner = outerSymbol(node.expression, context);
  if (owner === undefined || !(targetOf(owner, context.checker).flags & ts.SymbolFlags.ConstEnum)) return undefined;
  const value = context.checker.getConstantValue(node);
  return value === undefined ? undefined : constantTree(value);
}

/** A getter for a whole namespace would keep all of its exports in a bundle. */
function namespaceMemberTree(node: Access, context: TreeContext): Expression | undefined {
  if (!ts.isPropertyAccessExpression(node) || !ts.isIdentifier(node.expression)) return undefined;
  if (!outerSymbol(node.expression, context)?.declarations?.some(ts.isNamespaceImport)) return undefined;
  return context.madeUpVariable(node, `${node.expression.text}.${node.name.text}`);
}

/** The symbol of a free name, or of an export of a free namespace. */
function outerSymbol(node: ts.Expression, context: TreeContext): ts.Symbol | undefined {
  const { checker } = context;
  if (ts.isIdentifier(node)) return context.declares(node.text) ? undefined : checker.getSymbolAtLocation(node);
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  const owner = outerSymbol(node.expression, context);
  const isNamespace = owner !== undefined && targetOf(owner, checker).flags & ts.SymbolFlags.Module;
  return isNamespace ? checker.getSymbolAtLocation(node) : undefined;
}
