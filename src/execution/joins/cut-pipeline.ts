import { named } from "../../plan/build-expression.js";
import type { Attribute, Expression } from "../../plan/expression.js";
import { referencesOfAll } from "../../plan/expression-properties.js";
import { type JoinKey, loopExpressions, type ProbeStep, type RunnablePipeline, type Sink, type Step } from "../job.js";
import { withKeys } from "../sinks/keyed-columns.js";

/** A pipeline in two halves, the second of which starts with a probe. */
export interface Cut {
  readonly below: RunnablePipeline;
  /** What the second half reads of the first. */
  readonly columns: readonly Attribute[];
  readonly probe: ProbeStep;
  /** The steps after the probe, their builds, and the origin of the whole half. */
  readonly above: Pick<RunnablePipeline, "steps" | "builds" | "origin">;
}

/** Cuts before the probe of the pipeline's build at `position`. */
export function cutPipeline(pipeline: RunnablePipeline, position: number, sink: Sink): Cut {
  const { input, steps, builds, origin } = pipeline;
  const at = steps.flatMap((step, i) => (step.kind === "Probe" ? [i] : []))[position];
  const read = referencesOfAll(loopExpressions(steps.slice(at), sink));
  const defined = [...input.output, ...steps.slice(0, at).flatMap(definedBy)];
  // A later step may define a column again, such as one that a union passes on. It then needs no value from here.
  const columns = new Map(defined.filter(({ id }) => read.has(id)).map((column) => [column.id, column]));
  return {
    below: { ...pipeline, steps: steps.slice(0, at), builds: builds.slice(0, position) },
    columns: [...columns.values()],
    probe: steps[at] as ProbeStep,
    above: {
      steps: steps.slice(at + 1),
      builds: builds.slice(position + 1),
      origin: origin && { ...origin, firstStep: origin.firstStep + at, readsInput: false },
    },
  };
}

function definedBy(step: Step): readonly Attribute[] {
  switch (step.kind) {
    case "Filter":
      return [];
    case "Project":
      return step.items.map(({ attribute }) => attribute);
    case "Generate":
      return step.position === undefined ? [step.element] : [step.position, step.element];
    case "Probe":
      return step.mode === "semi" || step.mode === "anti" || step.mode === "mark" ? [] : step.columns;
  }
}

/** What the first half must give for the probe's keys to be columns too: the values, their names, and those keys. */
export function withStoredKeys({ columns, probe }: Cut): {
  values: Expression[];
  names: Attribute[];
  keys: JoinKey[];
  positions: number[];
} {
  const { all, positions } = withKeys(columns, probe.keys);
  const names = all.map((value) => (value.kind === "Attribute" ? value : named("key", value).attribute));
  return {
    values: all,
    names,
    positions,
    keys: probe.keys.map((key, i) => ({ ...key, expression: names[positions[i]] })),
  };
}
