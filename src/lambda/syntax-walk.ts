import type {
  ArrayPattern,
  Expression,
  ObjectPattern,
  Pattern,
  Property,
  Spread,
  Statement,
} from "./captured-syntax.js";

export type SyntaxNode = Expression | Statement | ObjectPattern | ArrayPattern | Property | Spread;

/** The nodes directly inside a node, in no set order. */
export function childNodes(node: SyntaxNode): SyntaxNode[] {
  const within = (value: unknown): SyntaxNode[] => {
    if (typeof value !== "object" || value === null) return [];
    return "kind" in value ? [value as SyntaxNode] : Object.values(value).flatMap(within);
  };
  return Object.values(node).flatMap(within);
}

/** A node and everything inside it. */
export function allNodes(root: SyntaxNode): SyntaxNode[] {
  const nodes = [root];
  for (const node of nodes) nodes.push(...childNodes(node));
  return nodes;
}

/** The variables and members that a pattern gives values to. */
export function targetsOf(pattern: Pattern | undefined): Exclude<Pattern, ObjectPattern | ArrayPattern>[] {
  if (pattern === undefined) return [];
  if (pattern.kind !== "ObjectPattern" && pattern.kind !== "ArrayPattern") return [pattern];
  const bindings = pattern.kind === "ObjectPattern" ? pattern.properties : pattern.items;
  return [...bindings.map((binding) => binding?.target), pattern.rest].flatMap(targetsOf);
}

export function namesOf(pattern: Pattern | undefined): string[] {
  return targetsOf(pattern).flatMap((target) => (target.kind === "Variable" ? [target.name] : []));
}

/** The name in `object.name`, `object[0]` or `{ name: ... }`. */
export function staticKey(key: Expression): string | undefined {
  return key.kind === "Literal" ? String(key.value) : undefined;
}

/**
 * The values that each name is given anywhere in a tree, whatever its scope. `undefined` stands for one that no
 * expression states: a parameter, a part of a pattern, a loop's item.
 */
export function declarationsIn(root: SyntaxNode): Map<string, (Expression | undefined)[]> {
  const values = new Map<string, (Expression | undefined)[]>();
  const give = (target: Pattern | undefined, value?: Expression): void => {
    for (const name of namesOf(target))
      values.set(name, [...(values.get(name) ?? []), target?.kind === "Variable" ? value : undefined]);
  };
  for (const node of allNodes(root)) {
    if (node.kind === "Declaration") for (const { target, value } of node.variables) give(target, value);
    if (node.kind === "Assignment") give(node.target, node.value);
    if (node.kind === "ForOf" || node.kind === "ForIn") give(node.target);
    if (node.kind === "Try") give(node.handler?.target);
    if (node.kind !== "Function") continue;
    for (const target of [...node.parameters.map((parameter) => parameter.target), node.rest]) give(target);
    if (node.self !== undefined) give({ kind: "Variable", name: node.self });
  }
  return values;
}
