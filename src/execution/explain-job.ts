import { and, conjuncts, isLiteral } from "../plan/build-expression.js";
import type { ExpressionPrinter } from "../plan/print-expression.js";
import { describeGeneration, describeLimit, describePlan } from "../plan/print-plan.js";
import type { BuildSink, Input, Job, Pipeline, Sink, Step } from "./job.js";
import { needsMainThread } from "./run-stage.js";

/** A pipeline and the sink that it runs into: one generated loop. */
export interface NumberedLoop {
  readonly pipeline: Pipeline;
  readonly sink: Sink;
}

/** A line of a physical plan. */
export interface PlanNode {
  readonly text: string;
  readonly children: readonly PlanNode[];
  /** The part of a pipeline that the line stands for. */
  readonly operator?: NumberedLoop & { readonly part: Input | Step | Sink };
}

const HINTED_JOINS = { broadcast: "BroadcastHashJoin", shuffle_hash: "ShuffledHashJoin", merge: "SortMergeJoin" };
const EXCHANGES = { whole: "SinglePartition", partitions: "hashpartitioning", ranges: "rangepartitioning" };

/** Describes a physical plan. Lines that start with the same `*(n)` run in one loop. */
export class JobExplainer {
  /** The loops that have been described, in the order of their numbers. */
  readonly loops: NumberedLoop[] = [];
  private readonly described = new Set<Job>();

  constructor(
    private readonly printer: ExpressionPrinter,
    /** Whether the plan has run, so that scans know what they read. */
    private readonly hasRun: boolean,
  ) {}

  job(job: Job): PlanNode {
    if (this.described.has(job)) return { text: "ReusedTable", children: [] };
    this.described.add(job);
    const children = job.pipelines.map((pipeline) => this.pipeline(pipeline, job.sink));
    return children.length === 1 ? children[0] : { text: "Union", children };
  }

  private pipeline(pipeline: Pipeline, sink: Sink): PlanNode {
    const { input, steps } = pipeline;
    const operator = (part: Input | Step | Sink): PlanNode["operator"] => ({ pipeline, sink, part });
    const source = { operator: operator(input), ...this.input(input) };
    const sinkText = this.sink(sink);
    if (steps.length === 0 && input.kind === "Job" && sinkText === undefined) return source;
    const builds = pipeline.builds.map((build) => this.job(build));
    const strategies = pipeline.builds.map((build) => (build.sink as BuildSink).strategy);
    const thread = needsMainThread({ columns: input.output, steps, sink }) ? ", main thread" : "";
    const mark = sink.kind === "Build" ? "" : `*(${this.loops.push({ pipeline, sink })}${thread}) `;
    let tree: PlanNode = input.kind === "Job" ? source : { ...source, text: mark + source.text };
    for (const step of steps) {
      tree = {
        text: mark + this.step(step, step.kind === "Probe" ? strategies.shift() : undefined),
        children: step.kind === "Probe" ? [tree, ...builds.splice(0, 1)] : [tree],
        operator: operator(step),
      };
    }
    return sinkText === undefined ? tree : { text: mark + sinkText, children: [tree], operator: operator(sink) };
  }

  private input(input: Input): PlanNode {
    if (input.kind === "Unmatched")
      return { text: input.isInverted ? "MatchedRows" : "UnmatchedRows", children: [this.job(input.build)] };
    if (input.kind === "Job") {
      const tree = this.job(input.job);
      if (input.mapping !== undefined) return { text: `MapBatches <${input.mapping.label}>`, children: [tree] };
      if (input.limit !== undefined) return { text: describeLimit(input.limit), children: [tree] };
      if (input.delivery === "stream") return tree;
      return {
        text: `Exchange ${EXCHANGES[input.delivery]}`,
        children: [tree],
      };
    }
    const details = [describePlan(input, this.printer)];
    if (input.kind === "SourceScan" && input.read.description) details.push(input.read.description);
    if (input.kind === "FileScan") {
      const { partitions, rowGroups } = input.metrics.narrowed ?? input.splits;
      if (partitions !== undefined) details.push(`Partitions: ${partitions.read} of ${partitions.total}`);
      if (rowGroups !== undefined) details.push(`RowGroups: ${rowGroups.read} of ${rowGroups.total}`);
      if (this.hasRun) details.push(`BytesRead: ${input.metrics.bytesRead}`);
    }
    return { text: details.join(", "), children: [] };
  }

  private step(step: Step, strategy: BuildSink["strategy"]): string {
    const { printer } = this;
    if (step.kind === "Filter") return `Filter ${printer.expression(step.condition)}`;
    if (step.kind === "Generate") return describeGeneration(step, printer);
    if (step.kind === "Project") return `Project ${printer.named(step.items)}`;
    const keys = printer.expressions(step.keys.map(({ expression }) => expression));
    const condition = and([...conjuncts(step.guard), ...conjuncts(step.residual)]);
    const residual = isLiteral(condition, true) ? "" : `, ${printer.expression(condition)}`;
    return `${step.keys.length === 0 ? "NestedLoopJoin" : `${strategy ? HINTED_JOINS[strategy] : "HashJoin"} ${keys},`} ${step.mode}${residual}`;
  }

  private sink(sink: Sink): string | undefined {
    const { printer } = this;
    switch (sink.kind) {
      case "Collect":
        return sink.columns.every(({ kind }) => kind === "Attribute")
          ? undefined
          : `Project ${printer.expressions(sink.columns)}`;
      case "Aggregate":
        return `HashAggregate(${sink.mode}, keys=${printer.named(sink.keys)}, functions=${printer.named(sink.aggregates)})`;
      case "Sort":
        return `${Number.isFinite(sink.limit) ? `TopK ${sink.limit},` : "Sort"} ${printer.sortKeys(sink.keys)}`;
      case "Window":
        return `Window ${printer.expressions(sink.calls)}`;
      case "Build":
        return `BuildTable ${printer.expressions(sink.keys.map(({ expression }) => expression))}`;
      case "Partition":
        return `Partition ${printer.expressions(sink.keys.map(({ expression }) => expression))}`;
      case "Write":
        return `Write ${sink.format}`;
    }
  }
}
