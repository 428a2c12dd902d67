import { evaluateConstant } from "../compile/constant.js";
import { containsKind } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import { library } from "../functions/registry.js";
import { literal } from "../plan/build-expression.js";
import type { Expression } from "../plan/expression.js";
import { isVolatile, referencesOf } from "../plan/expression-properties.js";
import { expressionRule } from "../plan/rule.js";

const failing = new WeakSet<Expression>();

/** An expression of constants is a constant. One that fails is left, since no row may ever reach it. */
export const foldConstants = expressionRule("FoldConstants", (expression, settings) => {
  const { kind, type, args } = expression;
  if (kind === "Literal" || kind === "Attribute" || kind === "Lambda" || kind === "AggregateCall") return expression;
  const isConstant = (arg: Expression): boolean =>
    arg.kind === "Literal" || (arg.kind === "Lambda" && referencesOf(arg).size === 0);
  if (!args.every(isConstant) || isVolatile(expression) || containsKind(type, "object") || failing.has(expression)) {
    return expression;
  }
  try {
    return literal(evaluateConstant(expression, library, settings), type);
  } catch (error) {
    if (!(error instanceof FiresteelError)) throw error;
    failing.add(expression);
    return expression;
  }
});
