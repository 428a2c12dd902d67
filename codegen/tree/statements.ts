import { ts } from "ts-morph";
import type { Declaration, Statement, Try } from "../../src/lambda/captured-syntax.js";
import { isFunctionSyntax } from "../syntax.js";
import { expressionTree, optionalTree } from "./expressions.js";
import { functionTree } from "./functions.js";
import { loopTree } from "./loops.js";
import { declaredPattern } from "./patterns.js";
import { boundNames, type TreeContext } from "./tree-context.js";

/** The statements of a block, in a scope of their own, with function declarations first. */
export function blockTree(block: ts.Block, context: TreeContext): Statement[] {
  const reason = whyNoScope(block.statements) ?? whyNotHoisted(block);
  if (reason !== undefined) return [context.unsupported(block, reason)];
  const functions = block.statements.filter((node) => ts.isFunctionDeclaration(node) && isFunctionSyntax(node));
  const others = block.statements.filter((node) => !ts.isFunctionDeclaration(node));
  return context.within(namesDeclaredBy(block.statements), () => [
    ...functions.map(
      (fn): Declaration => ({
        kind: "Declaration",
        constant: false,
        variables: [{ target: context.variable(fn.name as ts.Identifier, false), value: functionTree(fn, context) }],
      }),
    ),
    ...statementsTree(others, context),
  ]);
}

export function statementTree(node: ts.Statement, context: TreeContext): Statement {
  return { ...bareStatement(node, context), span: context.span(node) };
}

export function declarationTree(list: ts.VariableDeclarationList, context: TreeContext): Statement {
  if (list.flags & ts.NodeFlags.Using) return context.unsupported(list, "it has a using declaration");
  const variables = list.declarations.map(({ name, initializer }) => ({
    target: declaredPattern(name, context),
    value: optionalTree(initializer, context),
  }));
  return { kind: "Declaration", constant: (list.flags & ts.NodeFlags.Const) !== 0, variables };
}

export function namesInList(list: ts.VariableDeclarationList): string[] {
  return list.declarations.flatMap(({ name }) => boundNames(name));
}

function statementsTree(nodes: readonly ts.Statement[], context: TreeContext): Statement[] {
  const isErased = (node: ts.Statement): boolean =>
    ts.isEmptyStatement(node) || ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node);
  return nodes.filter((node) => !isErased(node)).map((node) => statementTree(node, context));
}

function bareStatement(node: ts.Statement, context: TreeContext): Statement {
  if (ts.isReturnStatement(node)) return { kind: "Return", value: optionalTree(node.expression, context) };
  if (ts.isExpressionStatement(node)) return { kind: "Evaluate", expression: expressionTree(node.expression, context) };
  if (ts.isVariableStatement(node)) return declarationTree(node.declarationList, context);
  if (ts.isThrowStatement(node)) return { kind: "Throw", value: expressionTree(node.expression, context) };
  if (ts.isBlock(node)) return { kind: "Block", body: blockTree(node, context) };
  if (ts.isEmptyStatement(node)) return { kind: "Block", body: [] };
  if (ts.isBreakStatement(node)) return { kind: "Break", label: node.label?.text };
  if (ts.isContinueStatement(node)) return { kind: "Continue", label: node.label?.text };
  if (ts.isLabeledStatement(node)) {
    return { kind: "Labelled", label: node.label.text, body: statementTree(node.statement, context) };
  }
  if (ts.isIfStatement(node)) {
    return {
      kind: "If",
      test: expressionTree(node.expression, context),
      ifTrue: statementTree(node.thenStatement, context),
      ifFalse: node.elseStatement && statementTree(node.elseStatement, context),
    };
  }
  if (ts.isSwitchStatement(node)) return switchTree(node, context);
  if (ts.isTryStatement(node)) return tryTree(node, context);
  return loopTree(node, context) ?? context.unsupported(node, `it uses ${node.getFirstToken()?.getText()}`);
}

function switchTree(node: ts.SwitchStatement, context: TreeContext): Statement {
  const all = node.caseBlock.clauses.flatMap((clause) => [...clause.statements]);
  const reason = all.some(ts.isFunctionDeclaration) ? "it declares a function in a case" : whyNoScope(all);
  if (reason !== undefined) return context.unsupported(node, reason);
  const subject = expressionTree(node.expression, context);
  const cases = context.within(namesDeclaredBy(all), () =>
    node.caseBlock.clauses.map((clause) => ({
      test: ts.isCaseClause(clause) ? expressionTree(clause.expression, context) : undefined,
      body: statementsTree(clause.statements, context),
    })),
  );
  return { kind: "Switch", subject, cases };
}

function tryTree({ tryBlock, catchClause, finallyBlock }: ts.TryStatement, context: TreeContext): Try {
  const body = blockTree(tryBlock, context);
  const caught = catchClause?.variableDeclaration?.name;
  const handler =
    catchClause &&
    context.within(caught ? boundNames(caught) : [], () => ({
      target: caught && declaredPattern(caught, context),
      body: blockTree(catchClause.block, context),
    }));
  return { kind: "Try", body, handler, finalizer: finallyBlock && blockTree(finallyBlock, context) };
}

function namesDeclaredBy(statements: readonly ts.Statement[]): string[] {
  return statements.flatMap((node) => {
    if (ts.isVariableStatement(node)) return namesInList(node.declarationList);
    return ts.isFunctionDeclaration(node) && node.body && node.name ? [node.name.text] : [];
  });
}

/** These declare a name for their whole scope, so none of the scope can be stated without them. */
function whyNoScope(statements: readonly ts.Statement[]): string | undefined {
  if (statements.some(ts.isClassDeclaration)) return "it declares a class";
  return statements.some(ts.isEnumDeclaration) ? "it declares an enum" : undefined;
}

/** A function declaration may repeat a name, which the `let` that stands for it may not. */
function whyNotHoisted(block: ts.Block): string | undefined {
  const parameters = ts.isFunctionLike(block.parent) ? block.parent.parameters : [];
  const names = [...parameters.flatMap(({ name }) => boundNames(name)), ...namesDeclaredBy(block.statements)];
  return new Set(names).size < names.length ? "it declares one name twice" : undefined;
}
