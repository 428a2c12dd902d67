import type { Attribute } from "../../plan/expression.js";
import { hasOpaqueCall } from "../../plan/expression-properties.js";
import {
  type Input,
  type Job,
  type JobInput,
  type Pipeline,
  type Sink,
  type Step,
  sinkExpressions,
  stepExpressions,
} from "../job.js";

/** Rows on their way to a sink that is yet to be chosen. */
export interface Flow {
  readonly pipelines: readonly Pipeline[];
  readonly output: readonly Attribute[];
  readonly estimatedRows: number;
}

export function flowFrom(input: Input, estimatedRows: number): Flow {
  return { pipelines: [{ input, steps: [], builds: [] }], output: input.output, estimatedRows };
}

/** The rows that a job gives, under the names in `output`. */
export function flowFromJob(job: Job, input: Omit<JobInput, "kind" | "job">): Flow {
  return flowFrom({ kind: "Job", job, ...input }, input.estimatedRows);
}

export function collected({ pipelines, output }: Flow): Job {
  return { pipelines, sink: { kind: "Collect", columns: output } };
}

/** The same rows, from a job of their own. */
export function streamed(flow: Flow): Flow {
  return flowFromJob(collected(flow), { output: flow.output, delivery: "stream", estimatedRows: flow.estimatedRows });
}

/** An opaque function runs on the main thread, so the work before it is cut off to stay on the others. */
function beforeOpaqueWork(flow: Flow): Flow {
  const hasWorkToSave = ({ input, steps }: Pipeline): boolean =>
    (input.kind === "FileScan" || steps.length > 0) && !steps.flatMap(stepExpressions).some(hasOpaqueCall);
  return flow.pipelines.some(hasWorkToSave) ? streamed(flow) : flow;
}

export function withStep(flow: Flow, step: Step, output: readonly Attribute[], build?: Job): Flow {
  const { pipelines } = stepExpressions(step).some(hasOpaqueCall) ? beforeOpaqueWork(flow) : flow;
  return {
    pipelines: pipelines.map(({ input, steps, builds }) => ({
      input,
      steps: [...steps, step],
      builds: build === undefined ? builds : [...builds, build],
    })),
    output,
    estimatedRows: flow.estimatedRows,
  };
}

export function intoSink(flow: Flow, sink: Sink): Job {
  return { pipelines: (sinkExpressions(sink).some(hasOpaqueCall) ? beforeOpaqueWork(flow) : flow).pipelines, sink };
}
