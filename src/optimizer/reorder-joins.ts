import { project } from "../plan/build-plan.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { mapChildren } from "../plan/plan-tree.js";
import type { Rule } from "../plan/rule.js";
import { isJoinTree, joinGraphOf } from "./cost/join-graph.js";
import { linksOf } from "./cost/join-links.js";
import { cheapestTree } from "./cost/join-search.js";
import { JoinTrees } from "./cost/join-trees.js";

/**
 * Inner joins give the same rows in any order. A left, semi or anti join treats each left row on its own, so it can
 * come before or after them, once the columns of its condition are there. This chooses the order of least cost.
 */
export const reorderJoins: Rule = { name: "ReorderJoins", apply: reorder };

function reorder(plan: LogicalPlan): LogicalPlan {
  const graph = plan.kind !== "Project" && isJoinTree(plan) ? joinGraphOf(plan) : undefined;
  if (graph === undefined || graph.inputs.length < 3) return mapChildren(plan, reorder);
  const inputs = graph.inputs.map((input) => ({ ...input, plan: reorder(input.plan) }));
  const trees = new JoinTrees(inputs, linksOf({ ...graph, inputs }));
  return project(trees.build(cheapestTree(trees)), graph.items);
}
