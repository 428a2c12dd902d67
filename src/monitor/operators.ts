import type { PlanNode } from "../execution/explain-job.js";
import type { Recorder, StageRecord } from "../execution/metrics/recorder.js";
import { SLOT } from "../execution/metrics/task-meter.js";
import type { TextTree } from "../plan/print-tree.js";
import type { OperatorMetrics } from "./listener.js";
import { bytesText, countText, timeText } from "./units.js";

type Figures = Omit<OperatorMetrics, "name" | "detail" | "children" | "stage">;

function isTopOfStage(node: PlanNode, above: PlanNode | undefined): boolean {
  return above?.operator?.pipeline !== node.operator?.pipeline;
}

/** What a line of the plan has done so far. A stage's spill stands on its top line. */
export function figuresOf(node: PlanNode, recorder: Recorder, above: PlanNode | undefined): Figures {
  if (node.operator === undefined) return {};
  const stage = recorder.stageOf(node.operator.pipeline);
  const { spilledBytes } = stage;
  return { ...workOf(node.operator, stage), ...(spilledBytes > 0 && isTopOfStage(node, above) && { spilledBytes }) };
}

function workOf({ pipeline, sink, part }: NonNullable<PlanNode["operator"]>, stage: StageRecord): Figures {
  const { input } = pipeline;
  const { method } = stage;
  // A table that was not built as planned has no tasks of its own to count its rows.
  if (method !== undefined) return part === sink ? { method } : {};
  const sinkTime = stage.total(SLOT.sinkTime);
  // Collecting rows is no operator's work, so it counts as the loop's.
  const loopTime = stage.total(SLOT.loopTime) + (sink.kind === "Collect" ? sinkTime : 0);
  if (part === sink) {
    const rows = stage.total(SLOT.rowsOut);
    if (sink.kind === "Build") return { rows, time: loopTime + sinkTime };
    return sink.kind === "Collect" ? { rows, loopTime } : { rows, loopTime, time: sinkTime };
  }
  const step = pipeline.steps.find((each) => each === part);
  // Its rows come out later, as the table's matched or unmatched ones.
  if (step?.kind === "Probe" && step.mode === "mark") return { loopTime };
  if (step !== undefined) return { rows: stage.rowsAfter(step), loopTime };
  const rows = stage.total(SLOT.rowsIn);
  if (input.kind === "Job") return { rows };
  if (input.kind !== "FileScan") return { rows, loopTime };
  const groups = (input.metrics.narrowed ?? input.splits).rowGroups;
  const skips = groups && { rowGroups: { total: groups.total, skipped: groups.total - groups.read } };
  return { rows, loopTime, time: stage.total(SLOT.readTime), bytesRead: input.metrics.bytesRead, ...skips };
}

/** The plan of `explain("analyze")`. A loop's time stands on its top line. */
export function withFigures(node: PlanNode, recorder: Recorder, above?: PlanNode): TextTree {
  const { rows, time, loopTime, spilledBytes, method } = figuresOf(node, recorder, above);
  const figures = [
    method,
    rows !== undefined && `rows: ${countText(rows)}`,
    time !== undefined && `time: ${timeText(time)}`,
    loopTime !== undefined && isTopOfStage(node, above) && `loop: ${timeText(loopTime)}`,
    spilledBytes !== undefined && `spilled: ${bytesText(spilledBytes)}`,
  ].filter(Boolean);
  return {
    text: figures.length === 0 ? node.text : `${node.text}  {${figures.join("; ")}}`,
    children: node.children.map((child) => withFigures(child, recorder, node)),
  };
}
