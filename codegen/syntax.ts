import { ts } from "ts-morph";

/** The kinds of function that can carry a tree. */
export type FunctionSyntax = (
  | ts.ArrowFunction
  | ts.FunctionExpression
  | ts.FunctionDeclaration
  | ts.MethodDeclaration
  | ts.GetAccessorDeclaration
) & { readonly body: ts.ConciseBody };

export function isFunctionSyntax(node: ts.Node): node is FunctionSyntax {
  const isFunction =
    ts.isArrowFunction(node) ||
    ts.isFunctionExpression(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isMethodDeclaration(node) ||
    ts.isGetAccessorDeclaration(node);
  return isFunction && node.body !== undefined;
}

/** Async functions and generators. */
export function suspends(fn: FunctionSyntax): boolean {
  return fn.asteriskToken !== undefined || hasModifier(fn, ts.SyntaxKind.AsyncKeyword);
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return (node as { modifiers?: readonly ts.Node[] }).modifiers?.some((modifier) => modifier.kind === kind) ?? false;
}

/** The parameters that exist at run time, which TypeScript's `this: T` does not. */
export function valueParameters(fn: FunctionSyntax): ts.ParameterDeclaration[] {
  return fn.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this");
}

/** Parentheses, and syntax that only speaks of types. */
function isWrapper(node: ts.Node): node is ts.Expression & { readonly expression: ts.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isExpressionWithTypeArguments(node)
  );
}

export function unwrapped(node: ts.Expression): ts.Expression {
  return isWrapper(node) ? unwrapped(node.expression) : node;
}

/** The outermost of the wrappers around a node. */
export function wrapped(node: ts.Node): ts.Node {
  return isWrapper(node.parent) ? wrapped(node.parent) : node;
}

/** The key that a member's name stands for, unless it is computed or private. */
export function fixedKey(name: ts.PropertyName | undefined): string | undefined {
  if (name === undefined || ts.isComputedPropertyName(name) || ts.isPrivateIdentifier(name)) return undefined;
  return ts.isBigIntLiteral(name) ? undefined : name.text;
}

/** Whether a node under `root` passes the test. The search enters only the nodes that `enters` admits. */
export function someDescendant(
  root: ts.Node,
  test: (node: ts.Node) => boolean,
  enters: (node: ts.Node) => boolean = () => true,
): boolean {
  const visit = (node: ts.Node): boolean => test(node) || (enters(node) && ts.forEachChild(node, visit) === true);
  return ts.forEachChild(root, visit) === true;
}

/** As `someDescendant`, but leaves out the insides of nested functions. */
export function someOwnNode(fn: FunctionSyntax, test: (node: ts.Node) => boolean): boolean {
  return someDescendant(fn, test, (node) => !ts.isFunctionLike(node));
}

/** The last name in a callee: `filter` in `rows.filter`. */
export function calleeName(call: ts.CallExpression | ts.NewExpression): ts.MemberName | undefined {
  const callee = unwrapped(call.expression);
  if (ts.isPropertyAccessExpression(callee)) return callee.name;
  return ts.isIdentifier(callee) ? callee : undefined;
}
