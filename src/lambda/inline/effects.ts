import { builtinPath } from "../../functions/javascript/builtins.js";
import type { Captured } from "../captured.js";
import type { Expression } from "../captured-syntax.js";
import { isObject, type LinkedFunction } from "../snapshot.js";
import { allNodes, declarationsIn, type SyntaxNode, staticKey, targetsOf } from "../syntax-walk.js";

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** The standard methods that change their receiver, other than a Date's setters. */
const CHANGE_RECEIVER = words(
  "push pop shift unshift splice sort reverse fill copyWithin set add delete clear append compile getOrInsert getOrInsertComputed",
);
const CHANGE_ARGUMENT = words(
  "assign defineProperty defineProperties setPrototypeOf freeze seal preventExtensions encodeInto captureStackTrace",
);

/** The standard methods whose result is a new object. */
const MAKE_NEW = words(
  "split match map flatMap flat filter slice concat toSorted toReversed toSpliced keys values entries from of fromEntries parse",
);

/** The standard methods that only call the function that they are given. */
const CALL_BACK = words(
  "map flatMap filter some every find findIndex findLast findLastIndex forEach sort toSorted replace replaceAll from",
);

/** These start from the beginning of the text, wherever a regular expression's last match ended. */
const RESET_PATTERN = words("replace replaceAll match split search");

const methodName = (callee: Expression): string | undefined =>
  callee.kind === "Member" ? staticKey(callee.key) : undefined;

const changesReceiver = (name: string): boolean => CHANGE_RECEIVER.has(name) || /^(set[A-Z]|__define)/.test(name);

/** Whether a standard function of this name changes something. */
export function isMutator(name = ""): boolean {
  return changesReceiver(name) || CHANGE_ARGUMENT.has(name);
}

/** The keys that a node reads. */
export function keysRead(node: SyntaxNode): Expression[] {
  if (node.kind === "ObjectPattern") return node.properties.map(({ key }) => key);
  return node.kind === "Member" ? [node.key] : [];
}

/** What a function's syntax shows that it may change. */
export interface Effects {
  /** An object that one of its free variables holds. */
  readonly changesCaptured: boolean;
  /** An object that it did not plainly make, which may be a captured one under another name. */
  readonly changesOthers: boolean;
  /** Whether it passes on a captured function or built-in, whose properties could then be set. */
  readonly passesFunction: boolean;
}

/** `ownNames` are the properties that the user's objects have: a method with such a name may give anything. */
export function effectsOf({ captured, variables }: LinkedFunction, ownNames: ReadonlySet<string> = new Set()): Effects {
  const { tree, free } = captured;
  const nodes = allNodes(tree);
  const declarations = declarationsIn(tree);
  const isNew = (node: Expression | undefined, depth = 0): boolean => {
    if (node === undefined || depth > declarations.size) return false;
    if (node.kind === "Variable")
      return !free.has(node.name) && (declarations.get(node.name) ?? []).every((value) => isNew(value, depth + 1));
    if (node.kind === "New") {
      const isFree = node.callee.kind === "Variable" && !declarations.has(node.callee.name);
      return isFree && (builtinPath(variables.get(node.callee.name)) ?? "Object") !== "Object";
    }
    if (node.kind !== "Call") return node.kind === "Array" || node.kind === "Object";
    const name = methodName(node.callee) ?? "";
    if (ownNames.has(name) || (name === "parse" && node.arguments.length > 1)) return false;
    return (
      MAKE_NEW.has(name) ||
      (["sort", "reverse", "fill"].includes(name) && node.callee.kind === "Member" && isNew(node.callee.object, depth))
    );
  };
  const rootOf = (node: Expression): Expression => (node.kind === "Member" ? rootOf(node.object) : node);
  const changed = nodes.flatMap((node): Expression[] => {
    if (node.kind === "Assignment" || node.kind === "Update" || node.kind === "ForOf" || node.kind === "ForIn") {
      return targetsOf(node.target).flatMap((target) => (target.kind === "Member" ? [target.object] : []));
    }
    if (node.kind === "Unary" && node.operator === "delete")
      return [node.operand.kind === "Member" ? node.operand.object : node.operand];
    if (node.kind !== "Call" || node.callee.kind !== "Member") return [];
    const name = methodName(node.callee);
    if (name === "call" || name === "apply" || name === "bind") return [node];
    if (CHANGE_ARGUMENT.has(name ?? ""))
      return node.arguments.slice(0, name === "encodeInto" ? 2 : 1).map((arg) => (arg.kind === "Spread" ? node : arg));
    return name === undefined || changesReceiver(name) ? [node.callee.object] : [];
  });
  const isCaptured = (root: Expression): boolean => root.kind === "Variable" && free.has(root.name);
  const called = new Set<SyntaxNode>(nodes.flatMap((node) => ("callee" in node ? [node.callee] : [])));
  // Once such a method is a value, there is no telling what it is called on.
  const takesMutator = nodes.some((node) => !called.has(node) && keysRead(node).map(staticKey).some(isMutator));
  const staysPut = new Set<SyntaxNode | undefined>([...called, ...nodes.map(usedInPlace)]);
  const isFunction = (value: unknown): boolean =>
    typeof value === "function" || (isObject(value) && builtinPath(value) !== undefined);
  return {
    passesFunction: nodes.some(
      (node) => node.kind === "Variable" && !staysPut.has(node) && isFunction(variables.get(node.name)),
    ),
    changesCaptured: changed.map(rootOf).some(isCaptured),
    changesOthers: takesMutator || !changed.every((node) => isNew(node)),
  };
}

/** The child of a node that the node only looks at or calls. */
function usedInPlace(node: SyntaxNode): SyntaxNode | undefined {
  if (node.kind === "Member") return node.object;
  if (node.kind === "Binary") return node.right;
  return node.kind === "Call" && CALL_BACK.has(methodName(node.callee) ?? "") ? node.arguments.at(-1) : undefined;
}

/** Whether every use of a variable is one that ignores where a global regular expression's last match ended. */
export function onlyRestarts({ tree }: Captured, name: string): boolean {
  const nodes = allNodes(tree);
  const harmless = new Set<unknown>(
    nodes.map((node) => node.kind === "Call" && RESET_PATTERN.has(methodName(node.callee) ?? "") && node.arguments[0]),
  );
  return nodes.every((node) => node.kind !== "Variable" || node.name !== name || harmless.has(node));
}
