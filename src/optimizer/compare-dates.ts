import { isJsCall } from "../lambda/translate/calls.js";
import { compare } from "../plan/build-expression.js";
import { expressionRule } from "../plan/rule.js";

/** A lambda compares Dates by their milliseconds. Two DATEs' days are in the same order, and can be a join's key. */
export const compareDates = expressionRule("CompareDates", (expression) => {
  if (expression.kind !== "Compare") return expression;
  const isOfDate = expression.args.every((arg) => isJsCall(arg, "getTime") && arg.args[0].type.kind === "date");
  return isOfDate ? compare(expression.operator, expression.args[0].args[0], expression.args[1].args[0]) : expression;
});
