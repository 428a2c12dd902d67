import { ts } from "ts-morph";
import {
  calleeName,
  type FunctionSyntax,
  hasModifier,
  isFunctionSyntax,
  someDescendant,
  someOwnNode,
  suspends,
  unwrapped,
  valueParameters,
  wrapped,
} from "../syntax.js";
import { itemTypeOf } from "../types/families.js";
import { isStandard, targetOf } from "../types/symbols.js";

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** Whoever declares these, their argument is a handler, or is given whole vectors. */
const TAKE_HANDLERS = words(`on once addListener addEventListener then catch finally batchUdf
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
  if (!ts.isCallOrNewExpression(parent)) return !suspends(fn) || valueParameters(fn).length > 0;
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
  if (!mayReachBySyntax(fn)) return false;
  if (suspends(fn) && !ts.isCallOrNewExpression(wrapped(fn).parent) && !makesRows(fn, checker)) return false;
  return !new Flow(fn, checker).isOnlyCalled(fn);
}

/** Whether an async function or a generator could be given by name to `mapPartitions`, or to `flatMap` and its like. */
function makesRows(fn: FunctionSyntax, checker: ts.TypeChecker): boolean {
  if (!hasModifier(fn, ts.SyntaxKind.AsyncKeyword)) return true;
  const result = checker.getSignatureFromDeclaration(fn)?.getReturnType() ?? checker.getUnknownType();
  const types = [checker.getTypeAtLocation(valueParameters(fn)[0]), checker.getAwaitedType(result) ?? result];
  return types.every((type) => itemTypeOf(type, checker) !== undefined);
}

function givesValue(fn: FunctionSyntax): boolean {
  return !ts.isBlock(fn.body) || someOwnNode(fn, (node) => ts.isReturnStatement(node) && node.expression !== undefined);
}

function isStandardCallback(fn: ts.Node, checker: ts.TypeChecker): boolean {
  const call = wrapped(fn).parent;
  const name = ts.isCallOrNewExpression(call) ? calleeName(call) : undefined;
  if (name === undefined || !TAKE_CALLBACKS.has(name.text)) return false;
  const isInitialValue = name.text.startsWith("reduce") && (call as ts.CallExpression).arguments[0] !== wrapped(fn);
  return !isInitialValue && isStandard(checker.getSymbolAtLocation(name));
}

/** How many variables, parameters and returns a function is followed through. */
const FURTHEST = 4;

/** Follows a function to all of its uses, to see whether each is a call. */
class Flow {
  constructor(
    private readonly fn: FunctionSyntax,
    private readonly checker: ts.TypeChecker,
  ) {}

  /** `node` is the function, or an expression that gives it. */
  isOnlyCalled(node: ts.Node, steps = 0): boolean {
    if (steps > FURTHEST) return false;
    const value = wrapped(node);
    const { parent } = value;
    if (ts.isCallExpression(parent) && parent.expression === value) return true;
    if (isStandardCallback(node, this.checker)) return true;
    if (ts.isCallExpression(parent)) return this.isOnlyCalledBy(parent, value, steps);
    if (ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === value)) {
      // A factory's closure. A lambda that calls the factory finds the closure in the factory's tree.
      const factory = ts.findAncestor(parent, ts.isFunctionLike) as ts.Node;
      if (!isFunctionSyntax(factory) || suspends(factory)) return false;
      const givesOnlyCalled = (use: ts.Node): boolean =>
        ts.isCallExpression(use.parent) && use.parent.expression === use && this.isOnlyCalled(use.parent, steps + 1);
      return everyUse(privateBinding(factory), givesOnlyCalled);
    }
    const binding = privateBinding(node);
    // One that is made once costs nothing.
    return (
      binding !== undefined && (steps > 0 || !ts.isSourceFile(binding.scope)) && this.holdsOnlyCalled(binding, steps)
    );
  }

  private isOnlyCalledBy(call: ts.CallExpression, argument: ts.Node, steps: number): boolean {
    if (!ts.isIdentifier(call.expression) || call.arguments.some(ts.isSpreadElement)) return false;
    const symbol = this.checker.getSymbolAtLocation(call.expression);
    const declaration = symbol && targetOf(symbol, this.checker).valueDeclaration;
    const scope = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
    if (scope === undefined || !isFunctionSyntax(scope)) return false;
    const parameter = valueParameters(scope)[call.arguments.indexOf(argument as ts.Expression)];
    if (parameter === undefined || parameter.dotDotDotToken || !ts.isIdentifier(parameter.name)) return false;
    return this.holdsOnlyCalled({ name: parameter.name, scope }, steps);
  }

  /** A use inside another function that a Dataset could be given counts against it. */
  private holdsOnlyCalled(binding: Binding, steps: number): boolean {
    const couldBeLambda = (node: ts.Node): boolean =>
      node !== this.fn &&
      isFunctionSyntax(node) &&
      !suspends(node) &&
      mayReachBySyntax(node) &&
      !isStandardCallback(node, this.checker);
    return everyUse(
      binding,
      (use) =>
        !ts.findAncestor(use, (above) => (above === binding.scope ? "quit" : couldBeLambda(above))) &&
        this.isOnlyCalled(use, steps + 1),
    );
  }
}

/** A name, and the node that holds all of its uses. */
interface Binding {
  readonly name: ts.Identifier;
  readonly scope: ts.Node;
}

/** The name that a function is declared with, or that an expression initializes, unless it is exported. */
function privateBinding(node: ts.Node): Binding | undefined {
  const declaration = ts.isFunctionDeclaration(node) ? node : wrapped(node).parent;
  if (!ts.isFunctionDeclaration(declaration) && !ts.isVariableDeclaration(declaration)) return undefined;
  if (declaration !== node && ts.isFunctionDeclaration(declaration)) return undefined;
  const { name } = declaration;
  if (name === undefined || !ts.isIdentifier(name)) return undefined;
  if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) return undefined;
  return { name, scope: ts.findAncestor(declaration.parent, ts.isFunctionLike) ?? node.getSourceFile() };
}

/** Goes by the name alone, so a namesake can only make the answer more careful. */
function everyUse(binding: Binding | undefined, test: (use: ts.Node) => boolean): boolean {
  if (binding === undefined) return false;
  const { name, scope } = binding;
  const isUse = (node: ts.Node): boolean =>
    ts.isIdentifier(node) &&
    node.text === name.text &&
    !((ts.isVariableDeclaration(node.parent) || ts.isParameter(node.parent)) && node.parent.name === node);
  return !someDescendant(scope, (node) => node !== name && isUse(node) && !test(node));
}
