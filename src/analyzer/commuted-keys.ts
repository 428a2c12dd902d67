import { sameType } from "../core/data-types.js";
import { mirrored } from "../plan/build-expression.js";
import type { Expression } from "../plan/expression.js";
import { ExpressionIds } from "../plan/expression-ids.js";
import { bottomUp, replacing } from "../plan/expression-tree.js";

const COMMUTING_CALLS = ["+", "*", "&", "|", "^", "greatest", "least"];

/** Shared nodes could otherwise double the number of operands at each level. */
const MAX_OPERANDS = 32;

function commutes(e: Expression): boolean {
  return e.kind === "And" || e.kind === "Or" || (e.kind === "Call" && COMMUTING_CALLS.includes(e.name));
}

function isSameOperation(a: Expression, b: Expression): boolean {
  if (a.kind !== "Call" || b.kind !== "Call") return a.kind === b.kind;
  return a.name === b.name && a.data === b.data && sameType(a.type, b.type);
}

/** A function that turns `1 + a` into `a + 1`, or `a > b` into `b < a`, where that is a grouping key. */
export function commutedTo(keys: readonly Expression[]): (expression: Expression) => Expression {
  if (keys.every(({ args }) => args.length === 0)) return (expression) => expression;
  const ids = new ExpressionIds();
  // This form is only compared, never evaluated.
  const canonical = bottomUp((e) => {
    if (e.kind === "Compare" && ids.of(e.args[0]) > ids.of(e.args[1])) {
      return { ...e, operator: mirrored(e.operator), args: e.args.toReversed() };
    }
    if (!commutes(e)) return e;
    const operands = e.args.flatMap((arg) =>
      isSameOperation(arg, e) && arg.args.length < MAX_OPERANDS ? arg.args : [arg],
    );
    return { ...e, args: operands.sort((a, b) => ids.of(a) - ids.of(b)) };
  });
  const byForm = new Map(keys.toReversed().map((key) => [ids.of(canonical(key)), key]));
  return replacing((e) => (e.kind === "AggregateCall" ? e : byForm.get(ids.of(canonical(e)))));
}
