import { and, compare, isLiteral, isNull, mirrored, not, or } from "../plan/build-expression.js";
import type { Compare, Comparison, Expression } from "../plan/expression.js";
import { ExpressionIds } from "../plan/expression-ids.js";
import { expressionRule } from "../plan/rule.js";

const NEGATED: Partial<Record<Comparison, Comparison>> = {
  "=": "!=",
  "!=": "=",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};

/**
 * The identities of three-valued logic. NOT moves inwards, which is valid for comparisons because Spark's order is
 * total, NaN included. A constant moves to the right of a comparison, where later rules look for it.
 */
export const simplifyBooleans = expressionRule("SimplifyBooleans", (expression) => {
  if (expression.kind === "And" || expression.kind === "Or") return simplifyConnective(expression);
  if (expression.kind === "Not") return negated(expression.args[0]) ?? expression;
  return expression.kind === "Compare" ? simplifyComparison(expression) : expression;
});

function simplifyConnective(expression: Expression): Expression {
  const decisive = expression.kind === "Or";
  const args = expression.args.flatMap((arg) => (arg.kind === expression.kind ? arg.args : [arg]));
  const decided = args.find((arg) => isLiteral(arg, decisive));
  if (decided !== undefined) return decided;
  const ids = new ExpressionIds();
  const seen = new Set<number>();
  const kept = args.filter((arg) => !isLiteral(arg, !decisive) && !seen.has(ids.of(arg)) && seen.add(ids.of(arg)));
  if (kept.length === expression.args.length && kept.every((arg, i) => arg === expression.args[i])) return expression;
  return decisive ? or(kept) : and(kept);
}

function negated(condition: Expression): Expression | undefined {
  if (condition.kind === "Not") return condition.args[0];
  if (condition.kind === "And" || condition.kind === "Or") {
    return (condition.kind === "And" ? or : and)(condition.args.map((arg) => negated(arg) ?? not(arg)));
  }
  const operator = condition.kind === "Compare" ? NEGATED[condition.operator] : undefined;
  return operator && compare(operator, condition.args[0], condition.args[1]);
}

function simplifyComparison(expression: Compare): Expression {
  const [left, right] = expression.args;
  if (left.kind === "Literal" && right.kind !== "Literal") return compare(mirrored(expression.operator), right, left);
  if (expression.operator === "<=>") {
    if (isLiteral(right, null)) return isNull(left);
    return left.nullable || right.nullable ? expression : compare("=", left, right);
  }
  return expression.operator === "=" && isLiteral(right, true) ? left : expression;
}
