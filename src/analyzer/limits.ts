import { FiresteelError, isStackOverflow } from "../core/errors.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { depthOf, sizeOf } from "../plan/plan-properties.js";

// Later passes recurse over plans and expressions. Each of these limits alone keeps them within the stack.
const MAX_EXPRESSION_DEPTH = 500;
const MAX_PLAN_DEPTH = 1_000;
const MAX_PLAN_SIZE = 100_000;

function tooLarge(detail: string): FiresteelError {
  return new FiresteelError("FIRESTEEL_QUERY_TOO_LARGE", detail);
}

export function checkExpressionDepth(depth: number): void {
  if (depth <= MAX_EXPRESSION_DEPTH) return;
  throw tooLarge(
    `An expression can be ${MAX_EXPRESSION_DEPTH} operators deep. Compute parts of it in an earlier step.`,
  );
}

export function checkPlanDepth(depth: number): void {
  if (depth <= MAX_PLAN_DEPTH) return;
  throw tooLarge(
    `A query can be ${MAX_PLAN_DEPTH} steps deep. Merge some, or write a part to a file and read it back.`,
  );
}

export function checkPlanSize(steps: number): void {
  if (steps <= MAX_PLAN_SIZE) return;
  throw tooLarge(
    `A query can have ${MAX_PLAN_SIZE} steps, counting each use of a view. Cache what it uses many times.`,
  );
}

/** For a plan that has more steps than the query as it was written. */
export function withinLimits(plan: LogicalPlan): LogicalPlan {
  checkPlanDepth(depthOf(plan));
  checkPlanSize(sizeOf(plan));
  return plan;
}

/** `error`, unless it is the stack running out, as it can within the limits when deep steps hold deep expressions. */
export function explainingOverflow(error: unknown): unknown {
  if (!isStackOverflow(error)) return error;
  return tooLarge("The query is too deep. Merge some steps, or write a part to a file and read it back.");
}
