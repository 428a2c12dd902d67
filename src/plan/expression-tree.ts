import type { Expression } from "./expression.js";

/** `items` mapped, or `items` itself if nothing changed. */
export function mapUnlessSame<T>(items: readonly T[], change: (item: T) => T): readonly T[] {
  const changed = items.map(change);
  return changed.every((item, i) => item === items[i]) ? items : changed;
}

/** The node with other arguments of the same types, none more nullable than the one it replaces. */
export function mapArgs<E extends Expression>(expression: E, change: (arg: Expression) => Expression): E {
  if (expression.args.length === 0) return expression;
  const args = mapUnlessSame(expression.args, change);
  return args === expression.args ? expression : { ...expression, args };
}

/** A function that computes a property of a node once. Nodes never change, so the answer stays true. */
export function memoized<T>(compute: (expression: Expression) => T): (expression: Expression) => T {
  const known = new WeakMap<Expression, T>();
  return (expression) => {
    if (expression.args.length === 0) return compute(expression);
    if (!known.has(expression)) known.set(expression, compute(expression));
    return known.get(expression) as T;
  };
}

/** A function that applies `change` to every node of an expression, arguments first. Shared nodes stay shared. */
export function bottomUp(change: (expression: Expression) => Expression): (expression: Expression) => Expression {
  const visit = memoized((expression): Expression => change(mapArgs(expression, visit)));
  return visit;
}

/** A function that replaces the outermost nodes for which `replacement` gives something. */
export function replacing(
  replacement: (expression: Expression) => Expression | undefined,
): (expression: Expression) => Expression {
  const visit = memoized((expression): Expression => replacement(expression) ?? mapArgs(expression, visit));
  return visit;
}

/** A function that replaces attributes, by id. */
export function substituting(definitions: ReadonlyMap<number, Expression>): (expression: Expression) => Expression {
  return replacing((expression) => (expression.kind === "Attribute" ? definitions.get(expression.id) : undefined));
}

/** A function that tells whether any node of an expression passes `test`. */
export function containing(test: (expression: Expression) => boolean): (expression: Expression) => boolean {
  const visit = memoized((expression): boolean => test(expression) || expression.args.some(visit));
  return visit;
}
