import type { Batch } from "../columnar/vector.js";
import type { Partition } from "../compile/partition.js";
import { emitSteps } from "./loop/emit-steps.js";
import { Loop, type RunSpan } from "./loop/loop.js";
import { layoutOf } from "./loop/read-column.js";
import type { TaskMeter } from "./metrics/task-meter.js";
import type { SinkRun } from "./sinks/sink-run.js";
import type { Stage } from "./task.js";

/** The stage's loop, for batches that are laid out like `sample`. */
export function generateLoop(
  stage: Stage,
  sink: SinkRun,
  sample: Batch,
  partition?: Partition,
  meter?: TaskMeter,
): Loop {
  const loop = new Loop(stage.settings, partition);
  loop.meter = meter;
  loop.overRows(stage.columns, sample, () => emitSteps(loop, stage.steps, stage.tables, () => sink.emitRow(loop)));
  return loop;
}

/**
 * A function that gives the loop for a batch, and the batch as that loop must see it. A loop is specialised to its
 * input's layout: which columns have NULLs, dictionaries, or integers that fit 32 bits. Once a column has had NULLs
 * it is taken to have them, so that scattered NULLs do not call for a loop for each combination.
 */
export function specialisedLoops(
  stage: Stage,
  sink: SinkRun,
  partition: Partition,
  meter?: TaskMeter,
): (batch: Batch) => { input: Batch; runSpan: RunSpan } {
  const hadNulls = new Set<number>();
  let current: { layout: string; runSpan: RunSpan } | undefined;
  return (given) => {
    const columns = given.columns.map((vector, i) => {
      if (vector.nulls !== null) hadNulls.add(i);
      return vector.nulls === null && hadNulls.has(i) ? { ...vector, nulls: new Uint8Array(vector.length) } : vector;
    });
    const batch = { length: given.length, columns };
    const layout = columns.map(layoutOf).join();
    if (current?.layout !== layout)
      current = { layout, runSpan: generateLoop(stage, sink, batch, partition, meter).compileInSpans() };
    return { input: batch, runSpan: current.runSpan };
  };
}
