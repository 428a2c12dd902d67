import { passThrough } from "../plan/build-expression.js";
import { aggregate, project } from "../plan/build-plan.js";
import type { Attribute } from "../plan/expression.js";
import { referencesOfAll } from "../plan/expression-properties.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { expressionsOf, mapChildren, outputIds } from "../plan/plan-tree.js";
import type { Rule } from "../plan/rule.js";
import { window } from "../plan/windows.js";

/** A column that nothing reads need not be read, computed or stored. */
export const pruneColumns: Rule = { name: "PruneColumns", apply: (plan) => prune(plan, outputIds(plan)) };

/** A plan with at least the needed columns. */
function prune(plan: LogicalPlan, needed: ReadonlySet<number>): LogicalPlan {
  const isNeeded = ({ id }: Attribute): boolean => needed.has(id);
  const keep = <T>(items: readonly T[]): T[] => items.filter((_, i) => isNeeded(plan.output[i]));
  const output = keep(plan.output);
  switch (plan.kind) {
    case "FileScan":
      return plan.statistics ? plan : { ...plan, output, scan: { ...plan.scan, columns: keep(plan.scan.columns) } };
    case "SourceScan":
      return plan.statistics ? plan : { ...plan, output, scan: { ...plan.scan, columns: keep(plan.scan.columns) } };
    case "LocalRelation":
    case "CachedRelation":
      return { ...plan, output, columns: keep(plan.columns) };
    case "Range":
      return { ...plan, output };
    case "Project":
      return pruneInputs(project(plan.child, keep(plan.items)), [], prune);
    case "Aggregate": {
      const aggregates = plan.aggregates.filter(({ attribute }) => isNeeded(attribute));
      return pruneInputs(aggregate(plan.child, plan.keys, aggregates), [], prune);
    }
    case "Window": {
      const calls = plan.calls.filter(({ attribute }) => isNeeded(attribute));
      return calls.length === 0
        ? prune(plan.child, needed)
        : pruneInputs(window(plan.child, calls), output, pruneExactly);
    }
    case "Filter":
    case "Generate":
      return pruneInputs(plan, output, prune);
    case "Join":
    case "Sort":
    case "Limit":
      return pruneInputs(plan, output, pruneExactly);
    case "MapBatches":
      return pruneInputs(plan, plan.child.output, prune);
    case "Union": {
      const inputs = plan.inputs.map((input) => {
        const columns = keep(input.output);
        return project(prune(input, referencesOfAll(columns)), columns.map(passThrough));
      });
      return { ...plan, output, inputs };
    }
  }
}

function pruneInputs(plan: LogicalPlan, passed: readonly Attribute[], pruneInput: typeof prune): LogicalPlan {
  const needed = referencesOfAll([...expressionsOf(plan), ...passed]);
  return mapChildren(plan, (child) => pruneInput(child, needed));
}

/** A plan with just the needed columns, for a step that stores its input. */
function pruneExactly(plan: LogicalPlan, needed: ReadonlySet<number>): LogicalPlan {
  const pruned = prune(plan, needed);
  const columns = pruned.output.filter(({ id }) => needed.has(id));
  return columns.length === pruned.output.length ? pruned : project(pruned, columns.map(passThrough));
}
