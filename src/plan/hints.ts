import type { JoinHint, JoinStrategy } from "./logical-plan.js";

const STRATEGIES: ReadonlyMap<string, JoinStrategy> = new Map([
  ["broadcast", "broadcast"],
  ["broadcastjoin", "broadcast"],
  ["mapjoin", "broadcast"],
  ["merge", "merge"],
  ["mergejoin", "merge"],
  ["shuffle_merge", "merge"],
  ["shuffle_hash", "shuffle_hash"],
]);

/** What one of Spark's join hints asks for. Any other hint is ignored. */
export function strategyNamed(hint: string): JoinStrategy | undefined {
  return STRATEGIES.get(hint.toLowerCase());
}

const PRIORITY: readonly JoinStrategy[] = ["broadcast", "merge", "shuffle_hash"];

/** The hint of a join whose sides ask for these. If both ask for the same, it is the right side's. */
export function joinHint(left: JoinStrategy | undefined, right: JoinStrategy | undefined): JoinHint | undefined {
  const strategy = PRIORITY.find((each) => each === left || each === right);
  return strategy && { strategy, side: strategy === right ? "right" : "left" };
}
