import { vectorOf } from "../columnar/builders.js";
import { DictionaryEncoder } from "../columnar/dictionary-encoder.js";
import type { Batch } from "../columnar/vector.js";
import type { Settings } from "../core/settings.js";
import type { Attribute } from "../plan/expression.js";
import { cachedBatches } from "./cache.js";
import type { NumberedLoop } from "./explain-job.js";
import type { BuildSink, Input, Job } from "./job.js";
import type { JoinTable } from "./loop/join-table.js";
import { BuildRun } from "./sinks/build-run.js";
import { generateLoop } from "./stage-loops.js";
import { startSink } from "./task.js";

/**
 * The source of a loop. A real run specialises it to each batch. This shows it for the first batch of data that is
 * in memory, and otherwise for small integers, dictionary strings and no NULLs.
 */
export function loopSource({ pipeline, sink }: NumberedLoop, settings: Settings): string {
  const { input, steps, builds } = pipeline;
  const stage = {
    columns: input.output,
    steps,
    tables: builds.map((build) => sampleTable(build, settings)),
    sink,
    settings,
  };
  return generateLoop(stage, startSink({ stage, morsels: [] }), storedSample(input) ?? plainSample(input.output))
    .source;
}

function storedSample(input: Input): Batch | undefined {
  if (input.kind !== "LocalRelation" && input.kind !== "CachedRelation") return undefined;
  const batch = (input.kind === "LocalRelation" ? input.batches : cachedBatches(input.table))?.[0];
  return batch && { length: batch.length, columns: input.columns.map((i) => batch.columns[i]) };
}

function plainSample(columns: readonly Attribute[]): Batch {
  const vectors = columns.map(({ type }) => vectorOf(type, []));
  return { length: 0, columns: vectors.map((vector) => DictionaryEncoder.encodeAll([vector])?.[0] ?? vector) };
}

function sampleTable({ sink }: Job, settings: Settings): JoinTable {
  const empty = new BuildRun(sink as BuildSink, settings).finish().table as JoinTable;
  return { ...empty, rows: 1, next: new Int32Array(1) };
}
