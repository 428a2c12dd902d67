import { FALSE } from "../plan/build-expression.js";
import { keepsUnmatched } from "../plan/build-plan.js";
import type { Attribute, Check, Expression } from "../plan/expression.js";
import { unchecked } from "../plan/expression-properties.js";
import { bottomUp, containing } from "../plan/expression-tree.js";
import { OTHER_SIDE, sideWith } from "../plan/join-keys.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { sourceColumn } from "../plan/plan-properties.js";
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
  if ("statistics" in plan) return plan.statistics?.passes(test, column) === true;
  if (plan.kind === "Join") {
    const side = sideWith(plan, column.id);
    const isPadded = keepsUnmatched(plan.joinType, OTHER_SIDE[side]);
    return !(isPadded && test === "notNull") && passes(plan[side], column, test);
  }
  const source = sourceColumn(plan, column);
  if (source !== undefined && "child" in plan) return passes(plan.child, source, test);
  const calls = plan.kind === "Aggregate" && test === "safeInteger" ? plan.aggregates : [];
  return calls.some(({ attribute, expression }) => attribute.id === column.id && expression.name === "count");
}
