import { conjuncts } from "./build-expression.js";
import { needsUnmatched } from "./build-plan.js";
import type { Attribute, Expression } from "./expression.js";
import { readsOnly, referencesOf } from "./expression-properties.js";
import type { Join } from "./logical-plan.js";
import { outputIds } from "./plan-tree.js";

/** The sides of an equality, in order, if one reads just the left input and the other just the right. */
export function keySides(
  test: Expression,
  left: { has(id: number): boolean },
  right: { has(id: number): boolean },
): readonly Expression[] | undefined {
  if (test.kind !== "Compare" || (test.operator !== "=" && test.operator !== "<=>")) return undefined;
  if (test.args.some((arg) => referencesOf(arg).size === 0)) return undefined;
  return [test.args, test.args.toReversed()].find(([a, b]) => readsOnly(a, left) && readsOnly(b, right));
}

/** The pairs of a left and a right expression that a join can match by hash. */
export function keysOf({ left, right, condition }: Join): (readonly Expression[])[] {
  const [a, b] = [outputIds(left), outputIds(right)];
  return conjuncts(condition)
    .map((test) => keySides(test, a, b))
    .filter((pair) => pair !== undefined);
}

export type ColumnPair = Readonly<Record<"left" | "right", Attribute>>;

/** The columns that are equal, and not NULL, in each pair of rows that a join matches. */
export function equalColumns({ left, condition }: Join): ColumnPair[] {
  return conjuncts(condition).flatMap((test) => {
    const [a, b] = test.args;
    if (test.kind !== "Compare" || test.operator !== "=" || a.kind !== "Attribute" || b.kind !== "Attribute") return [];
    const [isALeft, isBLeft] = [a, b].map(({ id }) => left.output.some((column) => column.id === id));
    return isALeft === isBLeft ? [] : [isALeft ? { left: a, right: b } : { left: b, right: a }];
  });
}

/** The side of a join that one of its own columns comes from. */
export function sideWith({ left }: Join, id: number): "left" | "right" {
  return left.output.some((column) => column.id === id) ? "left" : "right";
}

export const OTHER_SIDE = { left: "right", right: "left" } as const;

/** The columns of the other side that have, somewhere, each value that this one has in the join's result. */
export function partnersOf(plan: Join, { id }: Attribute): Attribute[] {
  const side = sideWith(plan, id);
  if (needsUnmatched(plan.joinType, side)) return [];
  return equalColumns(plan).flatMap((pair) => (pair[side].id === id ? pair[OTHER_SIDE[side]] : []));
}
