import { ts } from "ts-morph";
import type { Binding, Expression, Pattern } from "../../src/lambda/captured-syntax.js";
import { unwrapped } from "../syntax.js";
import { expressionTree, keyTree, optionalTree } from "./expressions.js";
import type { TreeContext } from "./tree-context.js";

/** A parameter, or an element of a declared pattern, with its default. */
export function bindingTree(node: ts.ParameterDeclaration | ts.BindingElement, context: TreeContext): Binding {
  return { target: declaredPattern(node.name, context), fallback: optionalTree(node.initializer, context) };
}

/** The left side of a declaration. Its names must be in scope already. */
export function declaredPattern(name: ts.BindingName, context: TreeContext): Pattern {
  if (ts.isIdentifier(name)) return context.variable(name, false);
  const last = name.elements.at(-1);
  const spread = last !== undefined && ts.isBindingElement(last) && last.dotDotDotToken ? last : undefined;
  const rest = spread && declaredPattern(spread.name, context);
  if (ts.isArrayBindingPattern(name)) {
    const items = name.elements
      .filter((item) => item !== spread)
      .map((item) => (ts.isBindingElement(item) ? bindingTree(item, context) : null));
    return { kind: "ArrayPattern", items, rest };
  }
  const properties = name.elements
    .filter((item) => item !== spread)
    .map((item) => ({
      key: keyTree(item.propertyName ?? (item.name as ts.Identifier), context),
      ...bindingTree(item, context),
    }));
  return { kind: "ObjectPattern", properties, rest };
}

/** The left side of an assignment, which TypeScript parses as an expression. */
export function assignedPattern(target: ts.Expression, context: TreeContext): Pattern {
  const node = unwrapped(target);
  if (ts.isIdentifier(node)) return context.variable(node, true);
  if (ts.isArrayLiteralExpression(node)) {
    const spread = node.elements.find(ts.isSpreadElement);
    const items = node.elements
      .filter((item) => item !== spread)
      .map((item) => (ts.isOmittedExpression(item) ? null : assignedBinding(item, context)));
    return { kind: "ArrayPattern", items, rest: spread && assignedPattern(spread.expression, context) };
  }
  if (ts.isObjectLiteralExpression(node)) {
    const spread = node.properties.find(ts.isSpreadAssignment);
    const properties = node.properties.flatMap((property) => assignedProperty(property, context));
    return { kind: "ObjectPattern", properties, rest: spread && assignedPattern(spread.expression, context) };
  }
  const tree = expressionTree(node, context);
  if (tree.kind === "Member" || tree.kind === "Unsupported") return tree;
  return context.unsupported(node, `it assigns to ${node.getText()}`);
}

function assignedProperty(node: ts.ObjectLiteralElement, context: TreeContext): (Binding & { key: Expression })[] {
  if (ts.isPropertyAssignment(node)) {
    return [{ key: keyTree(node.name, context), ...assignedBinding(node.initializer, context) }];
  }
  if (!ts.isShorthandPropertyAssignment(node)) return [];
  const fallback = optionalTree(node.objectAssignmentInitializer, context);
  return [{ key: keyTree(node.name, context), target: context.variable(node.name, true), fallback }];
}

function assignedBinding(node: ts.Expression, context: TreeContext): Binding {
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
    return { target: assignedPattern(node.left, context), fallback: expressionTree(node.right, context) };
  }
  return { target: assignedPattern(node, context) };
}
