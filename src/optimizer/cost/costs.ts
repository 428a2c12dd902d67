import { representationOf } from "../../core/datum.js";
import type { Attribute } from "../../plan/expression.js";
import { keysOf } from "../../plan/join-keys.js";
import type { LogicalJoinType, LogicalPlan } from "../../plan/logical-plan.js";
import { memoizedOnPlans } from "../../plan/plan-properties.js";
import { childrenOf } from "../../plan/plan-tree.js";
import { estimatedRows } from "./estimate.js";

// The unit is the work of looking one row up in a small table.

/** Putting a row into a table, besides copying its columns. */
const BUILD = 3;
const COPY_NUMBER = 0.5;
const COPY_OTHER = 3;

/** A look-up costs up to this much more, as the table outgrows the processor's caches at about `CACHED_ROWS`. */
const MISS = 3;
const CACHED_ROWS = 200_000;

/** A small bitmap turns most keys that have no match away. They count as this share of a look-up that reaches the table. */
const LEAST_REACHING = 0.2;

/** Adding a row to its group. */
export const GROUPING = 4;

export interface JoinSide {
  readonly rows: number;
  /** What `widthOf` gives for its columns. */
  readonly width: number;
}

export function widthOf(columns: readonly Attribute[]): number {
  const isNumber = ({ type }: Attribute): boolean => !/string|binary|nested|object/.test(representationOf(type));
  return columns.reduce((width, column) => width + (isNumber(column) ? COPY_NUMBER : COPY_OTHER), 0);
}

/** The work of one join, apart from that of its inputs. The smaller side is built, where the join's type allows. */
export function joinCost(
  joinType: LogicalJoinType,
  left: JoinSide,
  right: JoinSide,
  hasKey: boolean,
  rows: number,
): number {
  const buildsLeft = left.rows < right.rows && joinType !== "first" && joinType !== "single";
  const [build, probe] = buildsLeft ? [left, right] : [right, left];
  const reaching = Math.min(1, LEAST_REACHING + rows / Math.max(1, probe.rows));
  const lookUp = hasKey ? 1 + (reaching * MISS * build.rows) / (build.rows + CACHED_ROWS) : Math.max(1, build.rows);
  return build.rows * (BUILD + build.width) + probe.rows * lookUp + rows;
}

/** What any job costs to start. */
export const OVERHEAD = 2000;

/** Reading one value from memory, and from a file. */
const READ = 0.2;
const DECODE = 1;

/** The work of computing a plan. */
export const workOf: (plan: LogicalPlan) => number = memoizedOnPlans((plan) =>
  childrenOf(plan).reduce((work, child) => work + workOf(child), ownWork(plan)),
);

function ownWork(plan: LogicalPlan): number {
  const rows = estimatedRows(plan);
  const sideOf = (side: LogicalPlan): JoinSide => ({ rows: estimatedRows(side), width: widthOf(side.output) });
  switch (plan.kind) {
    case "Join":
      return joinCost(plan.joinType, sideOf(plan.left), sideOf(plan.right), keysOf(plan).length > 0, rows);
    case "Aggregate":
      return (estimatedRows(plan.child) + rows) * GROUPING;
    case "Sort":
    case "Window":
      return estimatedRows(plan.child) * GROUPING;
    case "FileScan":
    case "SourceScan":
      return 2 * rows * widthOf(plan.output) * DECODE;
    default:
      return rows * READ * Math.max(1, childrenOf(plan).length === 0 ? plan.output.length : 1);
  }
}
