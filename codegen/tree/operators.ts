import { ts } from "ts-morph";
import type { Assignment, BinaryOperator, Expression, UnaryOperator } from "../../src/lambda/captured-syntax.js";
import { expressionTree } from "./expressions.js";
import { assignedPattern } from "./patterns.js";
import type { TreeContext } from "./tree-context.js";

/** Gives `undefined` for a node that is not an operator. */
export function operatorTree(node: ts.Expression, context: TreeContext): Expression | undefined {
  const tree = (child: ts.Expression): Expression => expressionTree(child, context);
  if (ts.isBinaryExpression(node)) return binaryTree(node, context);
  if (ts.isConditionalExpression(node)) {
    return {
      kind: "Conditional",
      test: tree(node.condition),
      ifTrue: tree(node.whenTrue),
      ifFalse: tree(node.whenFalse),
    };
  }
  if (ts.isTypeOfExpression(node)) return { kind: "Unary", operator: "typeof", operand: tree(node.expression) };
  if (ts.isVoidExpression(node)) return { kind: "Unary", operator: "void", operand: tree(node.expression) };
  if (ts.isDeleteExpression(node)) return { kind: "Unary", operator: "delete", operand: tree(node.expression) };
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return undefined;

  const operator = ts.tokenToString(node.operator) as UnaryOperator | "++" | "--";
  if (operator !== "++" && operator !== "--") return { kind: "Unary", operator, operand: tree(node.operand) };
  const target = assignedPattern(node.operand, context);
  if (target.kind !== "Variable" && target.kind !== "Member") return undefined;
  return { kind: "Update", operator, prefix: ts.isPrefixUnaryExpression(node), target };
}

function binaryTree(node: ts.BinaryExpression, context: TreeContext): Expression {
  const token = node.operatorToken.kind;
  const operator = ts.tokenToString(token) as string;
  if (token >= ts.SyntaxKind.FirstAssignment && token <= ts.SyntaxKind.LastAssignment) {
    return {
      kind: "Assignment",
      operator: (operator.slice(0, -1) || undefined) as Assignment["operator"],
      target: assignedPattern(node.left, context),
      value: expressionTree(node.right, context),
    };
  }
  const left = expressionTree(node.left, context);
  const right = expressionTree(node.right, context);
  if (operator === ",") return { kind: "Sequence", first: left, second: right };
  if (operator === "&&" || operator === "||" || operator === "??") return { kind: "Logical", operator, left, right };
  return { kind: "Binary", operator: operator as BinaryOperator, left, right };
}
