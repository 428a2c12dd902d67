import { certainArgs } from "../../lambda/translate/branching.js";
import type { Expression } from "../../plan/expression.js";

/** The nodes that `root` has in several places and is sure to compute, each after those inside it. */
export function repeatedParts(root: Expression, isNamed: (part: Expression) => boolean): Expression[] {
  const uses = new Map<Expression, number>([[root, 1]]);
  for (const part of uses.keys())
    for (const arg of isNamed(part) ? [] : part.args) uses.set(arg, (uses.get(arg) ?? 0) + 1);
  const certain = new Set<Expression>();
  const visit = (part: Expression): void => {
    if (certain.has(part) || isNamed(part) || part.kind === "Lambda" || part.args.length === 0) return;
    part.args.slice(0, certainArgs(part)).forEach(visit);
    certain.add(part);
  };
  visit(root);
  return [...certain].filter((part) => (uses.get(part) as number) > 1);
}
