import type { Settings } from "../core/settings.js";
import type { Expression } from "./expression.js";
import { bottomUp } from "./expression-tree.js";
import type { LogicalPlan } from "./logical-plan.js";
import { mapExpressions, transformUp } from "./plan-tree.js";

/** A rewrite of a whole plan. It gives the same object back if it has nothing to do. */
export interface Rule {
  readonly name: string;
  apply(plan: LogicalPlan, settings: Settings): LogicalPlan;
}

/** A rule that looks at each node, children first. */
export function rule(name: string, rewrite: (plan: LogicalPlan, settings: Settings) => LogicalPlan): Rule {
  return { name, apply: (root, settings) => transformUp(root, (plan) => rewrite(plan, settings)) };
}

/** A rule that looks at each node of each expression, arguments first. */
export function expressionRule(
  name: string,
  rewrite: (expression: Expression, settings: Settings) => Expression,
): Rule {
  return {
    name,
    apply: (root, settings) => {
      const change = bottomUp((expression) => rewrite(expression, settings));
      return transformUp(root, (plan) => mapExpressions(plan, change));
    },
  };
}

/** Rules that run in order, again and again until the plan stops changing or `rounds` is reached. */
export interface RuleBatch {
  readonly name: string;
  readonly rounds: number;
  readonly rules: readonly Rule[];
}

export function runBatches(start: LogicalPlan, batches: readonly RuleBatch[], settings: Settings): LogicalPlan {
  let plan = start;
  for (const { rounds, rules } of batches) {
    for (let round = 0; round < rounds; round++) {
      const before = plan;
      for (const each of rules) plan = each.apply(plan, settings);
      if (plan === before) break;
    }
  }
  return plan;
}
