import { limit } from "../plan/build-plan.js";
import { isVolatile } from "../plan/expression-properties.js";
import { expressionsOf, mapChildren, transformDown } from "../plan/plan-tree.js";
import type { Rule } from "../plan/rule.js";

/** A projection gives one row for each row, so a limit can come first. It may then meet a sort, and become a top-k. */
export const pushDownLimits: Rule = {
  name: "PushDownLimits",
  apply: (root) =>
    transformDown(root, (plan) => {
      if (plan.kind !== "Limit" || plan.child.kind !== "Project") return plan;
      // Skipping rows first would change which values a counter or a seeded generator gives to the rest.
      if (plan.offset > 0 && expressionsOf(plan.child).some(isVolatile)) return plan;
      return mapChildren(plan.child, (input) => limit(input, plan.rows, plan.offset));
    }),
};
