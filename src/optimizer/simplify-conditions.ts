import { and, compare, FALSE, isLiteral, not, or } from "../plan/build-expression.js";
import type { Expression } from "../plan/expression.js";
import { mapUnlessSame } from "../plan/expression-tree.js";
import { mapExpressions } from "../plan/plan-tree.js";
import { rule } from "../plan/rule.js";

/** A filter or a join treats NULL as false, so whatever only turns NULL into false can go. */
export const simplifyConditions = rule("SimplifyConditions", (plan) =>
  plan.kind === "Filter" || plan.kind === "Join"
    ? mapExpressions(plan, (condition) => asCondition(condition, true))
    : plan,
);

/**
 * A filter stops at a NULL conjunct, but an AND inside an OR goes on to its next argument, which a false would have
 * guarded. So only conjuncts at the top, and the arguments of an OR, are changed.
 */
function asCondition(condition: Expression, isTop: boolean): Expression {
  const { args } = condition;
  switch (condition.kind) {
    case "Literal":
      return condition.value === null ? FALSE : condition;
    case "And":
    case "Or": {
      if (condition.kind === "And" && !isTop) return condition;
      const changed = mapUnlessSame(args, (arg) => asCondition(arg, condition.kind === "And"));
      return changed === args ? condition : (condition.kind === "And" ? and : or)(changed);
    }
    case "Coalesce":
      return args.length === 2 && isLiteral(args[1], false) && args[0].kind !== "And" ? args[0] : condition;
    case "Compare":
      return condition.operator === "<=>" && args.some((arg) => !arg.nullable)
        ? compare("=", args[0], args[1])
        : condition;
    case "Case": {
      if (args.length !== 3 || !isTop || args[0].nullable) return condition;
      const isFalse = (result: Expression): boolean => isLiteral(result, false) || isLiteral(result, null);
      if (isFalse(args[2])) return and([args[0], args[1]]);
      return isFalse(args[1]) ? and([not(args[0]), args[2]]) : condition;
    }
    default:
      return condition;
  }
}
