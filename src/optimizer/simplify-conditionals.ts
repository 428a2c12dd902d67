import { type Branch, branchesOf, caseWhen, coalesce, isLiteral, isNull, not } from "../plan/build-expression.js";
import type { Expression } from "../plan/expression.js";
import { expressionRule } from "../plan/rule.js";

/** Drops the branches of CASE and COALESCE that cannot be taken, and NULL tests whose answer is known. */
export const simplifyConditionals = expressionRule("SimplifyConditionals", (expression) => {
  if (expression.kind === "Case") return simplifyCase(expression);
  if (expression.kind === "Coalesce") return simplifyCoalesce(expression);
  return expression.kind === "IsNull" ? simplifyIsNull(expression) : expression;
});

function simplifyCase(expression: Expression): Expression {
  const { branches, otherwise } = branchesOf(expression);
  const kept: Branch[] = [];
  for (const branch of branches) {
    if (isLiteral(branch[0], true)) return caseWhen(kept, branch[1]);
    if (branch[0].kind !== "Literal") kept.push(branch);
  }
  if (kept.length === 1 && !kept[0][0].nullable) {
    const [[condition, result]] = kept;
    if (isLiteral(result, true) && isLiteral(otherwise, false)) return condition;
    if (isLiteral(result, false) && isLiteral(otherwise, true)) return not(condition);
  }
  return kept.length === branches.length ? expression : caseWhen(kept, otherwise);
}

function simplifyCoalesce(expression: Expression): Expression {
  const args = expression.args.filter((arg) => !isLiteral(arg, null));
  const last = args.findIndex((arg) => !arg.nullable);
  const kept = last < 0 ? args : args.slice(0, last + 1);
  return kept.length === expression.args.length || kept.length === 0 ? expression : coalesce(kept);
}

function simplifyIsNull(expression: Expression): Expression {
  const [value] = expression.args;
  if (!value.nullable) return isNull(value);
  if (value.kind !== "Case" || value.args.length !== 3 || !isLiteral(value.args[1], null)) return expression;
  const [condition, , otherwise] = value.args;
  return condition.nullable || otherwise.nullable ? expression : condition;
}
