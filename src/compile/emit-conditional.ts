import { branchesOf } from "../plan/build-expression.js";
import type { Expression } from "../plan/expression.js";
import { isVolatile, mayFail, treeSize } from "../plan/expression-properties.js";
import type { Code } from "./code.js";
import { isTrue, type Value } from "./value.js";

// Each of these leaves a labelled block as soon as its result is known, so long lists do not nest.

/** AND, where `decisive` is false, or OR, where it is true, in SQL's three-valued logic. */
export function emitConnective(code: Code, args: readonly Expression[], decisive: boolean): Value {
  const datum = code.variable("v", String(decisive));
  const isNull = code.variable("isNull", "false");
  const label = code.name("decided");
  const unknown: string[] = [];
  code.block(`${label}:`, () => {
    for (const arg of args) {
      const value = code.evaluate(arg);
      code.line(`if (${isTrue(decisive ? value : { ...value, datum: `!${value.datum}` })}) break ${label};`);
      if (value.isNull !== "false") unknown.push(value.isNull);
    }
    code.line(`${datum} = ${!decisive};`);
    if (unknown.length > 0) code.line(`${isNull} = ${unknown.join(" || ")};`);
  });
  return { isNull: unknown.length > 0 ? isNull : "false", datum };
}

/** In a larger CASE, what its branches share is computed first, or the code would double with each nested CASE. */
const MAX_REPEATED_SIZE = 100;

/** The largest parts that occur in several of the arguments, and that it is harmless to compute needlessly. */
function sharedParts({ args }: Expression): Set<Expression> {
  const owners = new Map<Expression, number>();
  const shared = new Set<Expression>();
  const visit = (part: Expression, owner: number): void => {
    const known = owners.get(part);
    if (known === owner || part.args.length === 0 || part.kind === "Lambda") return;
    owners.set(part, owner);
    if (known !== undefined && !mayFail(part) && !isVolatile(part)) shared.add(part);
    else for (const arg of part.args) visit(arg, owner);
  };
  args.forEach(visit);
  return shared;
}

export function emitCase(code: Code, expression: Expression): Value {
  const { branches, otherwise } = branchesOf(expression);
  // The first condition always runs, so it is computed where later code can use it again.
  code.evaluate(branches[0][0]);
  if (treeSize(expression) > MAX_REPEATED_SIZE) for (const part of sharedParts(expression)) code.evaluate(part);
  const result = code.result(expression.type);
  const label = code.name("chosen");
  code.block(`${label}:`, () => {
    for (const [condition, value] of branches) {
      code.block(`if (${isTrue(code.evaluate(condition))})`, () => {
        result.set(code.evaluate(value));
        code.line(`break ${label};`);
      });
    }
    result.set(code.evaluate(otherwise));
  });
  return result.value(true);
}

export function emitCoalesce(code: Code, { type, args }: Expression): Value {
  const first = code.evaluate(args[0]);
  if (first.isNull === "false") return first;
  const result = code.result(type);
  const label = code.name("found");
  const isAlwaysSet = code.block(`${label}:`, () =>
    args.some((arg) => {
      const value = code.evaluate(arg);
      code.unlessNull([value], () => {
        result.set({ ...value, isNull: "false" });
        code.line(`break ${label};`);
      });
      return value.isNull === "false";
    }),
  );
  return result.value(isAlwaysSet);
}
