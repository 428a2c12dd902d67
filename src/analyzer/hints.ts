import { joinHint } from "../plan/hints.js";
import type { JoinStrategy, LogicalPlan } from "../plan/logical-plan.js";
import type { Relation } from "./relation.js";

/** A hint is no step of a plan. It waits here for the first join above the plan that it was given for. */
const waiting = new WeakMap<LogicalPlan, JoinStrategy>();

export function resolveHint(strategy: JoinStrategy, input: Relation): Relation {
  const plan = { ...input.plan };
  waiting.set(plan, strategy);
  return { ...input, plan };
}

function strategyOf(plan: LogicalPlan): JoinStrategy | undefined {
  return waiting.get(plan) ?? ("child" in plan ? strategyOf(plan.child) : undefined);
}

/** A join, or a projection of one, with the hint that its sides were given. */
export function hinted(plan: LogicalPlan): LogicalPlan {
  if (plan.kind === "Project") return { ...plan, child: hinted(plan.child) };
  return plan.kind === "Join" ? { ...plan, hint: joinHint(strategyOf(plan.left), strategyOf(plan.right)) } : plan;
}
