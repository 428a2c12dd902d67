import type { Settings } from "../../core/settings.js";
import { estimatedRows } from "../../optimizer/cost/estimate.js";
import { and, conjuncts } from "../../plan/build-expression.js";
import { hasOpaqueCall, isRandom } from "../../plan/expression-properties.js";
import type { FileScan, Filter, Limit, LogicalPlan, SourceScan, Union } from "../../plan/logical-plan.js";
import { expressionsOf } from "../../plan/plan-tree.js";
import type { ScanInput, SourceInput } from "../job.js";
import { collected, type Flow, flowFrom, flowFromJob, streamed, withStep } from "./flow.js";
import { planAggregate } from "./plan-aggregate.js";
import { planGenerate } from "./plan-generate.js";
import { planGroupingSets } from "./plan-grouping-sets.js";
import { planJoin } from "./plan-join.js";
import { planSort } from "./plan-sort.js";
import { planWindow } from "./plan-window.js";

/** What planning needs to know about the data. */
export interface Sources {
  readonly settings: Settings;
  scanOf(plan: FileScan): ScanInput;
  readOf(plan: SourceScan): SourceInput;
}

/** Chooses how to compute an optimized plan. */
export function planFlow(plan: LogicalPlan, sources: Sources): Flow {
  return { ...planStep(plan, sources), estimatedRows: estimatedRows(plan) };
}

function planStep(plan: LogicalPlan, sources: Sources): Flow {
  const below = (child: LogicalPlan): Flow => planFlow(child, sources);
  switch (plan.kind) {
    case "FileScan": {
      const input = sources.scanOf(plan);
      return flowFrom(input, input.splits.rows);
    }
    case "SourceScan": {
      const input = sources.readOf(plan);
      return flowFrom(input, input.read.rows);
    }
    case "LocalRelation":
    case "CachedRelation":
    case "Range":
      return flowFrom(plan, estimatedRows(plan));
    case "Project":
      return withSettledDraws(plan, withStep(below(plan.child), { kind: "Project", items: plan.items }, plan.output));
    case "Filter":
      return withSettledDraws(plan, planFilter(plan, below(plan.child)));
    case "Generate":
      return planGenerate(plan, below(plan.child));
    case "Aggregate": {
      const { child } = plan;
      if (child.kind !== "Generate" || child.array.kind !== "Literal")
        return planAggregate(plan, below(child), sources.settings);
      return planGroupingSets(plan, child, below(child.child), sources.settings);
    }
    case "Window":
      return planWindow(plan, below(plan.child));
    case "Join":
      return planJoin(plan, below(plan.left), below(plan.right));
    case "Sort":
      return planSort(plan, below(plan.child), Number.POSITIVE_INFINITY);
    case "Limit": {
      const { child, rows, offset } = plan;
      if (child.kind !== "Sort") return planLimit(plan, below(child));
      const sorted = planSort(child, below(child.child), rows + offset);
      return offset === 0 ? sorted : planLimit(plan, sorted);
    }
    case "MapBatches": {
      const child = below(plan.child);
      const job = collected({ ...child, output: plan.child.output });
      return flowFromJob(job, {
        output: plan.output,
        delivery: "stream",
        mapping: plan,
        estimatedRows: child.estimatedRows,
      });
    }
    case "Union":
      return planUnion(plan, plan.inputs.map(below));
  }
}

/**
 * Random values depend on how rows are cut into tasks, which depends on the sink. A step that draws them gets a sink
 * of its own, so that every query over it sees the same values, and the parts of a `randomSplit` never overlap.
 */
function withSettledDraws(plan: LogicalPlan, flow: Flow): Flow {
  return expressionsOf(plan).some(isRandom) ? streamed(flow) : flow;
}

/** The conjuncts before the first opaque one are a step of their own, which can run on every thread. */
function planFilter({ condition, output }: Filter, child: Flow): Flow {
  const conditions = conjuncts(condition);
  const cut = Math.max(0, conditions.findIndex(hasOpaqueCall));
  let flow = child;
  for (const part of [conditions.slice(0, cut), conditions.slice(cut)]) {
    if (part.length > 0) flow = withStep(flow, { kind: "Filter", condition: and(part) }, output);
  }
  return flow;
}

function planLimit(plan: Limit, { pipelines }: Flow): Flow {
  const { rows, offset, output } = plan;
  const limit = Number.isFinite(rows) ? rows + offset : undefined;
  return flowFromJob(
    { pipelines, sink: { kind: "Collect", columns: output, limit } },
    { output, delivery: "stream", limit: { rows, offset }, estimatedRows: estimatedRows(plan) },
  );
}

function planUnion(plan: Union, inputs: readonly Flow[]): Flow {
  const { output } = plan;
  const renamed = inputs.map((input) => {
    const items = output.map((attribute, i) => ({ attribute, expression: input.output[i] }));
    return withStep(input, { kind: "Project", items }, output);
  });
  return { pipelines: renamed.flatMap(({ pipelines }) => pipelines), output, estimatedRows: estimatedRows(plan) };
}
