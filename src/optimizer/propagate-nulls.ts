import { isLiteral, literal } from "../plan/build-expression.js";
import { isVolatile, mayFailStrictly } from "../plan/expression-properties.js";
import { expressionRule } from "../plan/rule.js";

/** A comparison or a call that a NULL argument makes NULL is NULL, whatever its other arguments are. */
export const propagateNulls = expressionRule("PropagateNulls", (expression) => {
  const propagates =
    expression.kind === "Compare"
      ? expression.operator !== "<=>"
      : expression.kind === "Call" && expression.propagatesNull;
  if (!propagates || !expression.args.some((arg) => isLiteral(arg, null))) return expression;
  return isVolatile(expression) || mayFailStrictly(expression) ? expression : literal(null, expression.type);
});
