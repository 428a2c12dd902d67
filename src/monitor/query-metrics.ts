import { threadId } from "node:worker_threads";
import { JobExplainer, type PlanNode } from "../execution/explain-job.js";
import type { Pipeline } from "../execution/job.js";
import type { Recorder } from "../execution/metrics/recorder.js";
import { clock, SLOT } from "../execution/metrics/task-meter.js";
import type { ExpressionPrinter } from "../plan/print-expression.js";
import { lambdaMetrics } from "./lambdas.js";
import type { OperatorMetrics, QueryMetrics, TaskMetrics } from "./listener.js";
import { figuresOf } from "./operators.js";

/** Node numbers the threads of loaders and of the user too. */
const threadNumbers = new Map([[threadId, 0]]);

/** What has been recorded so far. `origin` is when the query started, on the tasks' clock. */
export function queryMetrics(recorder: Recorder, printer: ExpressionPrinter, origin: number): QueryMetrics {
  const explainer = new JobExplainer(printer, false);
  const trees = recorder.jobs.map((job) => explainer.job(job));
  const stages = new Map<Pipeline, { id: number; operators: string[] }>(
    explainer.loops.map(({ pipeline }, i) => [pipeline, { id: i + 1, operators: [] }]),
  );
  const operatorOf = (node: PlanNode, above?: PlanNode): OperatorMetrics => {
    const children = node.children.map((child) => operatorOf(child, node));
    const [, name, detail] = /^(?:\*\([^)]*\) )?(\w*) ?(.*)$/s.exec(node.text) as RegExpExecArray;
    const { operator } = node;
    const described = { name, detail, children, ...figuresOf(node, recorder, above) };
    if (operator === undefined || operator.part.kind === "Job") return described;
    const stage = stages.get(operator.pipeline) ?? { id: stages.size + 1, operators: [] };
    stages.set(operator.pipeline, stage);
    stage.operators.push(name);
    return { ...described, stage: stage.id };
  };
  const plans = trees.map((tree) => operatorOf(tree));
  const started = [...stages].flatMap(([pipeline, stage]) => {
    const record = recorder.stageOf(pipeline);
    const tasks = record.tasks.map((task) => taskMetrics(task, origin));
    if (tasks.length === 0) return [];
    const start = Math.min(...tasks.map((task) => task.start));
    return { ...stage, start, duration: record.endedAt - origin - start, taskCount: record.taskCount, tasks };
  });
  const lambdas = new Map(recorder.lambdas.map((report) => [report.user, report]));
  return {
    plans,
    stages: started.sort((a, b) => a.start - b.start),
    lambdas: [...lambdas.values()].map((report) => lambdaMetrics(report, printer)),
  };
}

function taskMetrics(readings: Float64Array, origin: number): TaskMetrics {
  const thread = threadNumbers.get(readings[SLOT.thread]) ?? threadNumbers.size;
  threadNumbers.set(readings[SLOT.thread], thread);
  const startedAt = readings[SLOT.startedAt];
  const duration = (readings[SLOT.endedAt] || clock()) - startedAt;
  return { thread, start: startedAt - origin, duration, rows: readings[SLOT.rowsIn] };
}
