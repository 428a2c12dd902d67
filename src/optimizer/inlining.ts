import { isPassThrough } from "../plan/build-expression.js";
import type { Expression, Named } from "../plan/expression.js";
import { isVolatile, referencesOf, treeSize } from "../plan/expression-properties.js";
import { bottomUp } from "../plan/expression-tree.js";
import { simplifyGetField } from "./simplify-structs.js";

/** Inlining stops at this size, or a chain of steps that each use a column twice would double at every step. */
const MAX_SIZE = 400;

/** A function that restates an expression in terms of what `items` are made from, where that is safe. */
export function inliner(items: readonly Named[]): (expression: Expression) => Expression | undefined {
  const definitions = new Map<number, Expression>();
  for (const item of items) {
    // A column that passes through may be known to be less nullable below.
    if (!isPassThrough(item) || !item.expression.nullable) definitions.set(item.attribute.id, item.expression);
  }
  const substitute = bottomUp((e) => (e.kind === "Attribute" ? (definitions.get(e.id) ?? e) : simplifyGetField(e)));
  return (expression) => {
    for (const id of referencesOf(expression)) {
      const definition = definitions.get(id);
      if (definition !== undefined && isVolatile(definition)) return undefined;
    }
    const result = substitute(expression);
    const isSmall = expression.kind === "Attribute" || treeSize(result) <= Math.max(MAX_SIZE, 2 * widthOf(expression));
    return isSmall || treeSize(result) <= treeSize(expression) ? result : undefined;
  };
}

function widthOf(expression: Expression): number {
  return expression.args.length + referencesOf(expression).size;
}
