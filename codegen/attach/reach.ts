import { ts } from "ts-morph";
import {
  calleeName,
  type FunctionSyntax,
  isFunctionSyntax,
  someDescendant,
  someOwnNode,
  suspends,
  unwrapped,
  valueParameters,
  wrapped,
} from "../syntax.js";
import { isStandard, targetOf } from "../types/symbols.js";

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** Whoever declares these, their argument is a handler. */
const TAKE_HANDLERS = words(`on once addListener addEventListener then catch finally
  setTimeout setInterval setImmediate queueMicrotask nextTick requestAnimationFrame`);

/** In the standard library these only call their argument. A Dataset or a user's class may have the same names. */
const TAKE_CALLBACKS = words(`map flatMap filter reduce reduceRight forEach some every find findIndex findLast
  findLastIndex sort toSorted from groupBy replace replaceAll parse stringify Promise`);

/** The Dataset methods that take an async function or a generator, and need its result type. */
const TAKE_SUSPENDING = words("flatMap mapPartitions mapGroups flatMapGroups cogroup");

/**
 * False if the syntax alone shows that no Dataset is given the function. An error either way is harmless to answers: a
 * function with no tree runs as it is.
 */
export function mayReachBySyntax(fn: FunctionSyntax): boolean {
  const { parent } = wrapped(fn);
  if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent))
    return !/^on[A-Z]/.test(parent.parent.name.getText());
  if (!ts.isCallOrNewExpression(parent)) return !suspends(fn);
  if (unwrapped(parent.expression) === fn) return false;
  const name = calleeName(parent)?.text ?? "";
  if (suspends(fn)) return TAKE_SUSPENDING.has(name);
  return !TAKE_HANDLERS.has(name) && (fn.parameters.length > 0 || givesValue(fn));
}

/**
 * Whether a function needs a tree of its own. One that is only ever called on the spot does not, even inside a lambda,
 * since there it is part of the lambda's tree. These are the closures that hot loops make.
 */
export function mayReach(fn: FunctionSyntax, checker: ts.TypeChecker): boolean {
  if (!mayReachBySyntax(fn) || isCalledByReceiver(fn, checker)) return false;
  const { parent } = wrapped(fn);
  const name = ts.isFunctionDeclaration(fn) ? fn.name : ts.isVariableDeclaration(parent) ? parent.name : undefined;
  const scope = ts.findAncestor(parent, ts.isFunctionLike);
  return name === undefined || !ts.isIdentifier(name) || scope === undefined || !isOnlyCalled(name, scope, checker, fn);
}

function givesValue(fn: FunctionSyntax): boolean {
  return !ts.isBlock(fn.body) || someOwnNode(fn, (node) => ts.isReturnStatement(node) && node.expression !== undefined);
}

function isStandardCallback(fn: ts.Node, checker: ts.TypeChecker): boolean {
  const call = wrapped(fn).parent;
  const name = ts.isCallOrNewExpression(call) ? calleeName(call) : undefined;
  return name !== undefined && TAKE_CALLBACKS.has(name.text) && isStandard(checker.getSymbolAtLocation(name));
}

/** Whether the function is an argument of one that does nothing with it but call it. */
function isCalledByReceiver(fn: FunctionSyntax, checker: ts.TypeChecker): boolean {
  if (isStandardCallback(fn, checker)) return true;
  const argument = wrapped(fn);
  const call = argument.parent;
  if (!ts.isCallExpression(call) || !ts.isIdentifier(call.expression) || call.arguments.some(ts.isSpreadElement)) {
    return false;
  }
  const symbol = checker.getSymbolAtLocation(call.expression);
  const declaration = symbol && targetOf(symbol, checker).valueDeclaration;
  const receiver = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
  if (receiver === undefined || !isFunctionSyntax(receiver)) return false;
  const name = valueParameters(receiver)[call.arguments.indexOf(argument as ts.Expression)]?.name;
  return name !== undefined && ts.isIdentifier(name) && isOnlyCalled(name, receiver, checker);
}

/** Whether every use of a name in `scope` is a call, and none is in another function that a Dataset could be given. */
function isOnlyCalled(name: ts.Identifier, scope: ts.Node, checker: ts.TypeChecker, self?: ts.Node): boolean {
  const couldBeLambda = (node: ts.Node): boolean =>
    node !== self && isFunctionSyntax(node) && mayReachBySyntax(node) && !isStandardCallback(node, checker);
  const escapes = (node: ts.Node): boolean => {
    if (!ts.isIdentifier(node) || node.text !== name.text || node === name) return false;
    if (!ts.isCallExpression(node.parent) || node.parent.expression !== node) return true;
    return ts.findAncestor(node, (above) => (above === scope ? "quit" : couldBeLambda(above))) !== undefined;
  };
  return !someDescendant(scope, escapes);
}
