import type { Captured } from "../captured.js";
import type { Expression } from "../captured-syntax.js";
import { allNodes, declarationsIn, staticKey, targetsOf } from "../syntax-walk.js";

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** The standard methods that change their receiver, other than a Date's setters. */
const CHANGE_RECEIVER = words(
  "push pop shift unshift splice sort reverse fill copyWithin set add delete clear append compile",
);
const CHANGE_ARGUMENT = words(
  "assign defineProperty defineProperties setPrototypeOf freeze seal preventExtensions encodeInto",
);

/** The standard methods whose result is a new object. */
const MAKE_NEW = words(
  "split match map flatMap flat filter slice concat toSorted toReversed toSpliced keys values entries from of fromEntries parse",
);

/** These start from the beginning of the text, wherever a regular expression's last match ended. */
const RESET_PATTERN = words("replace replaceAll match split search");

const methodName = (callee: Expression): string | undefined =>
  callee.kind === "Member" ? staticKey(callee.key) : undefined;

/** What a function's syntax shows that it may change. */
export interface Effects {
  /** An object that one of its free variables holds. */
  readonly changesCaptured: boolean;
  /** An object that it did not plainly make, which may be a captured one under another name. */
  readonly changesOthers: boolean;
}

export function effectsOf({ tree, free }: Captured): Effects {
  const nodes = allNodes(tree);
  const declarations = declarationsIn(tree);
  const isNew = (node: Expression | undefined, depth = 0): boolean => {
    if (node === undefined || depth > declarations.size) return false;
    if (node.kind === "Variable")
      return !free.has(node.name) && (declarations.get(node.name) ?? []).every((value) => isNew(value, depth + 1));
    if (node.kind !== "Call") return node.kind === "Array" || node.kind === "Object" || node.kind === "New";
    const name = methodName(node.callee) ?? "";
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
    return name === undefined || CHANGE_RECEIVER.has(name) || /^set[A-Z]/.test(name) ? [node.callee.object] : [];
  });
  const isCaptured = (root: Expression): boolean => root.kind === "Variable" && free.has(root.name);
  return {
    changesCaptured: changed.map(rootOf).some(isCaptured),
    changesOthers: !changed.every((node) => isNew(node)),
  };
}

/** Whether every use of a variable is one that ignores where a global regular expression's last match ended. */
export function onlyRestarts({ tree }: Captured, name: string): boolean {
  const nodes = allNodes(tree);
  const harmless = new Set<unknown>(
    nodes.map((node) => node.kind === "Call" && RESET_PATTERN.has(methodName(node.callee) ?? "") && node.arguments[0]),
  );
  return nodes.every((node) => node.kind !== "Variable" || node.name !== name || harmless.has(node));
}
