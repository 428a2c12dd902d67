import { ts } from "ts-morph";
import type { Statement } from "../../src/lambda/captured-syntax.js";
import { expressionTree, optionalTree } from "./expressions.js";
import { assignedPattern, declaredPattern } from "./patterns.js";
import { declarationTree, namesInList, statementTree } from "./statements.js";
import type { TreeContext } from "./tree-context.js";

/** Gives `undefined` for a statement that is not a loop. */
export function loopTree(node: ts.Statement, context: TreeContext): Statement | undefined {
  if (ts.isWhileStatement(node) || ts.isDoStatement(node)) {
    const kind = ts.isWhileStatement(node) ? "While" : "DoWhile";
    return { kind, test: expressionTree(node.expression, context), body: statementTree(node.statement, context) };
  }
  if (!ts.isForStatement(node) && !ts.isForOfStatement(node) && !ts.isForInStatement(node)) return undefined;
  const start = node.initializer;
  const declares = start !== undefined && ts.isVariableDeclarationList(start);
  if (declares && start.flags & ts.NodeFlags.Using) return context.unsupported(node, "it has a using declaration");
  return context.within(declares ? namesInList(start) : [], () =>
    ts.isForStatement(node) ? countingLoop(node, context) : iteratingLoop(node, context),
  );
}

function countingLoop(node: ts.ForStatement, context: TreeContext): Statement {
  const startTree = (start: ts.ForInitializer): Statement =>
    ts.isVariableDeclarationList(start)
      ? declarationTree(start, context)
      : { kind: "Evaluate", expression: expressionTree(start, context) };
  return {
    kind: "For",
    start: node.initializer && startTree(node.initializer),
    test: optionalTree(node.condition, context),
    step: optionalTree(node.incrementor, context),
    body: statementTree(node.statement, context),
  };
}

function iteratingLoop(node: ts.ForOfStatement | ts.ForInStatement, context: TreeContext): Statement {
  const left = node.initializer;
  const head = ts.isVariableDeclarationList(left)
    ? {
        declares: left.flags & ts.NodeFlags.Const ? ("const" as const) : ("let" as const),
        target: declaredPattern(left.declarations[0].name, context),
      }
    : { target: assignedPattern(left, context) };
  return {
    kind: ts.isForOfStatement(node) ? "ForOf" : "ForIn",
    ...head,
    subject: expressionTree(node.expression, context),
    body: statementTree(node.statement, context),
  };
}
