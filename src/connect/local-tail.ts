import type { Settings } from "../core/settings.js";
import { optimize } from "../optimizer/optimize.js";
import { and, conjuncts, passThrough } from "../plan/build-expression.js";
import { filter, project, sourceScan } from "../plan/build-plan.js";
import type { Expression } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { childrenOf, expressionsOf, mapChildren } from "../plan/plan-tree.js";
import { lower } from "./javascript/lower.js";
import { Obstacle } from "./javascript/obstacle.js";
import { RemoteTable } from "./plans/remote-table.js";

/** A plan in two parts. */
export interface Split {
  readonly remote: LogicalPlan;
  /** The steps that run here on the rows of `remote`, the first one first. They are optimized. */
  readonly tail: readonly LogicalPlan[];
  /** Why they do. */
  readonly obstacles: readonly Obstacle[];
}

const isCount = (plan: LogicalPlan): boolean =>
  plan.kind === "Aggregate" &&
  plan.keys.length === 0 &&
  plan.aggregates.every(({ expression }) => expression.name === "count" && expression.args.length === 0);

/** The last steps that need no more than a batch at a time, the first one first, and the plan before them. */
function streamingEnd(root: LogicalPlan): [base: LogicalPlan, ...steps: LogicalPlan[]] {
  const nodes = [root];
  for (const node of nodes)
    if (/^(Project|Filter|Generate|Limit|MapBatches)$/.test(node.kind) || (node === root && isCount(node)))
      nodes.push(childrenOf(node)[0]);
  return nodes.reverse() as [LogicalPlan];
}

export const stacked = (base: LogicalPlan, steps: readonly LogicalPlan[]): LogicalPlan =>
  steps.reduce((child, step) => mapChildren(step, () => child), base);

/** The steps optimized by themselves, and `base` with only the columns that they read. */
function optimizedOver(
  base: LogicalPlan,
  steps: readonly LogicalPlan[],
  settings: Settings,
): [LogicalPlan, ...LogicalPlan[]] {
  const standIn = { ...sourceScan("Spark", new RemoteTable({}, base.output)), output: base.output };
  const [source, ...rest] = streamingEnd(optimize(stacked(standIn, steps), settings));
  return [source.kind === "SourceScan" ? project(base, source.output.map(passThrough)) : source, ...rest];
}

/** Keeps here the first step of the plan's end that Spark cannot compute, and those after it. */
export function split(plan: LogicalPlan, settings: Settings, isCautious: boolean): Split {
  const obstacleIn = (expression: Expression): Obstacle[] => {
    try {
      lower(expression, { isCautious });
      return [];
    } catch (error) {
      if (error instanceof Obstacle) return [error];
      throw error;
    }
  };
  const obstaclesOf = (step: LogicalPlan): Obstacle[] =>
    step.kind === "MapBatches" ? [new Obstacle(step, "it runs in Node")] : expressionsOf(step).flatMap(obstacleIn);
  const [start, ...end] = streamingEnd(plan);
  const [base, ...steps] = optimizedOver(start, end, settings);
  const at = steps.findIndex((step) => obstaclesOf(step).length > 0);
  if (at < 0) return { remote: stacked(base, steps), tail: [], obstacles: [] };
  let sent = stacked(base, steps.slice(0, at));
  const kept = steps.slice(at);
  if (kept[0].kind === "Filter") {
    const tests = conjuncts(kept[0].condition);
    const leading = tests.findIndex((test) => obstacleIn(test).length > 0);
    sent = filter(sent, and(tests.slice(0, Math.max(leading, 0))));
    kept[0] = filter(sent, and(tests.slice(Math.max(leading, 0))));
  }
  const [remote, ...tail] = optimizedOver(sent, kept, settings);
  return { remote, tail, obstacles: kept.flatMap(obstaclesOf) };
}
