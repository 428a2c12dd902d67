import { FALSE } from "../plan/build-expression.js";
import { keepsUnmatched } from "../plan/build-plan.js";
import type { Attribute, Check, Expression } from "../plan/expression.js";
import { unchecked } from "../plan/expression-properties.js";
import { bottomUp, containing } from "../plan/expression-tree.js";
import { OTHER_SIDE, sideWith } from "../plan/join-keys.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { childrenOf, expressionsOf, mapExpressions } from "../plan/plan-tree.js";
import { rule } from "../plan/rule.js";

const hasCheck = containing(({ kind }) => kind === "Check" || kind === "IsNull");

/**
 * A row type's check of a column cannot fail if the table's statistics are certain that every value passes. Without
 * it, a lambda's test is as free to move as SQL's. A test for NULL is settled in the same way, which spares NOT IN
 * two joins.
 */
export const removeProvenChecks = rule("RemoveProvenChecks", (plan) => {
  if (!expressionsOf(plan).some(hasCheck)) return plan;
  const isProven = (column: Expression, test: Check["test"]): boolean => {
    if (column.kind !== "Attribute") return false;
    const input = childrenOf(plan).find(({ output }) => output.some(({ id }) => id === column.id));
    return input !== undefined && passes(input, column, test);
  };
  const proven = (e: Expression): Expression => {
    if (e.kind === "IsNull") return isProven(e.args[0], "notNull") ? FALSE : e;
    if (e.kind !== "Check" || !isProven(unchecked(e), e.test)) return e;
    return e.args[0].nullable === e.nullable ? e.args[0] : { ...e.args[0], nullable: false };
  };
  return mapExpressions(plan, bottomUp(proven));
});

function passes(plan: LogicalPlan, column: Attribute, test: Check["test"]): boolean {
  switch (plan.kind) {
    case "Filter":
    case "Sort":
    case "Limit":
      return passes(plan.child, column, test);
    case "Project":
    case "Aggregate": {
      const item = (plan.kind === "Project" ? plan.items : plan.keys).find(
        ({ attribute }) => attribute.id === column.id,
      );
      const source = item && unchecked(item.expression);
      if (source?.kind === "Attribute") return passes(plan.child, source, test);
      const call = plan.kind === "Aggregate" && plan.aggregates.find(({ attribute }) => attribute.id === column.id);
      return test === "safeInteger" && !!call && call.expression.name === "count";
    }
    case "Join": {
      const side = sideWith(plan, column.id);
      const isPadded = keepsUnmatched(plan.joinType, OTHER_SIDE[side]);
      return !(isPadded && test === "notNull") && passes(plan[side], column, test);
    }
    default:
      return "statistics" in plan && plan.statistics?.passes(test, column) === true;
  }
}
