import { Exchange } from "../exchange/exchange.js";
import type { ProbeStep, RunnablePipeline, Sink } from "../job.js";
import type { TaskResult } from "../sinks/sink-run.js";
import { bucketedJoin } from "./bucketed-join.js";
import type { BuildSides, JoinHost } from "./build-sides.js";
import { cutPipeline } from "./cut-pipeline.js";
import { partitionedJoin } from "./partitioned-join.js";
import { mayBeSmaller, withSmallerSideBuilt } from "./swap-sides.js";

/**
 * Runs a pipeline once the real sizes of its build sides are known. If its last join that cannot run as planned is to
 * be partitioned or turned round, the pipeline is cut there. `runLoop` runs one that needs no more of that.
 */
export async function* runJoins(
  pipeline: RunnablePipeline,
  sink: Sink,
  sides: BuildSides,
  host: JoinHost,
  runLoop: (pipeline: RunnablePipeline) => AsyncIterable<TaskResult>,
): AsyncGenerator<TaskResult> {
  const { input, steps, builds } = pipeline;
  const probes = steps.filter((step): step is ProbeStep => step.kind === "Probe");
  for (const [i, build] of builds.entries()) await sides.load(build, probes[i]);
  const isTurnable = (i: number): boolean =>
    !(i === 0 && input.kind === "Held" && steps[0].kind === "Probe") &&
    mayBeSmaller(probes[i], sides.get(builds[i]), host.action.settings);
  const cuts = [...builds.keys()].filter((i) => sides.get(builds[i]).isPartitioned || isTurnable(i));
  const position = cuts.at(-1);
  if (position === undefined) return yield* runLoop(pipeline);

  const cut = cutPipeline(pipeline, position, sink);
  const side = sides.get(builds[position]);
  const bucketed = cuts.length === 1 && side.isPartitioned ? await bucketedJoin(cut, side) : undefined;
  if (bucketed !== undefined) return yield* runLoop(bucketed);
  const exchange = new Exchange(host.action, side.record);
  try {
    if (isTurnable(position))
      yield* host.runPipeline(await withSmallerSideBuilt(cut, builds[position], sides, host, exchange), sink);
    else yield* runLoop(await partitionedJoin(cut, side, host, exchange));
  } finally {
    exchange.close();
  }
}
