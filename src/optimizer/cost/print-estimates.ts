import type { LogicalPlan } from "../../plan/logical-plan.js";
import { childrenOf } from "../../plan/plan-tree.js";
import type { ExpressionPrinter } from "../../plan/print-expression.js";
import { describePlan } from "../../plan/print-plan.js";
import type { TextTree } from "../../plan/print-tree.js";
import { isReused } from "../reuse-subplans.js";
import { estimatedRows } from "./estimate.js";

/** A plan whose tables are open, with the estimate for each step. */
export function estimatesTree(plan: LogicalPlan, printer: ExpressionPrinter): TextTree {
  const rows = estimatedRows(plan);
  return {
    text: `${describePlan(plan, printer)}, Statistics(rowCount=${Math.max(Math.sign(rows), Math.round(rows))})`,
    children: (isReused(plan) ? [plan.table.plan] : childrenOf(plan)).map((child) => estimatesTree(child, printer)),
  };
}
