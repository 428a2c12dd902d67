import { isJsCall } from "../lambda/translate/calls.js";
import { compareAsJavaScript } from "../lambda/translate/thresholds.js";
import { and } from "../plan/build-expression.js";
import type { Expression } from "../plan/expression.js";
import { ExpressionIds } from "../plan/expression-ids.js";
import { expressionRule } from "../plan/rule.js";

/** The processor's comparison, if `guard` rules out NaN on the greater side of SQL's. */
function fused(test: Expression, guard: Expression | undefined): Expression | undefined {
  if (test.kind !== "Compare" || guard?.kind !== "Not" || !isJsCall(guard.args[0], "isNotANumber")) return undefined;
  const { operator, args } = test;
  if (operator === "=" || operator === "!=" || operator === "<=>") return undefined;
  const greater = args[operator.startsWith(">") ? 0 : 1];
  const isGuarded = new ExpressionIds().same(greater, guard.args[0].args[0]);
  return isGuarded && !args.some((arg) => arg.nullable) ? compareAsJavaScript(operator, args[0], args[1]) : undefined;
}

/**
 * A lambda's `x > y` is SQL's, and `x` not NaN. SQL's order puts NaN last, so the two together are one comparison of
 * doubles. This runs last, when scans have taken what they can use.
 */
export const fuseNaNGuards = expressionRule("FuseNaNGuards", (expression) => {
  if (expression.kind !== "And") return expression;
  const pairs = expression.args.map((test, i) => fused(test, expression.args[i + 1]));
  if (!pairs.some(Boolean)) return expression;
  return and(expression.args.flatMap((test, i) => (pairs[i - 1] === undefined ? [pairs[i] ?? test] : [])));
});
