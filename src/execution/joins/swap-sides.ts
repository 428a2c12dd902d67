import { BOOLEAN } from "../../core/data-types.js";
import type { Settings } from "../../core/settings.js";
import { and, conjuncts, literal } from "../../plan/build-expression.js";
import type { Exchange } from "../exchange/exchange.js";
import type { Job, ProbeStep, RunnablePipeline } from "../job.js";
import { rowsOf } from "../spill/spool.js";
import type { BuildSide } from "./build-side.js";
import type { BuildSides, JoinHost } from "./build-sides.js";
import { type Cut, withStoredKeys } from "./cut-pipeline.js";

/** The sides change places only if one has this many times the rows of the other, and of a morsel. */
const SWAP_RATIO = 2;

/** Whether the build side of an inner join has turned out much larger than the other side is thought to be. */
export function mayBeSmaller(probe: ProbeStep, { sink, rows, pieces }: BuildSide, { morselRows }: Settings): boolean {
  const isFree = probe.mode === "inner" && !sink.tracksMatches && sink.strategy === undefined && pieces.length > 0;
  return isFree && rows > SWAP_RATIO * Math.max(morselRows, probe.estimatedRows ?? rows);
}

/** Computes the probe side too, and gives the rest of the pipeline with the side that is really smaller as the table. */
export async function withSmallerSideBuilt(
  cut: Cut,
  build: Job,
  sides: BuildSides,
  host: JoinHost,
  exchange: Exchange,
): Promise<RunnablePipeline> {
  const { below, probe, above } = cut;
  const { values, names, keys } = withStoredKeys(cut);
  const side = sides.get(build);
  const pieces = await exchange.keepAll(host.runPipeline(below, { kind: "Collect", columns: values }));
  const rows = rowsOf(pieces);
  const { origin } = above;
  if (SWAP_RATIO * rows >= side.rows) {
    const input = { kind: "Held", output: names, rows, morsels: pieces } as const;
    return { input, steps: [probe, ...above.steps], builds: [build, ...above.builds], origin };
  }
  side.note("probes the other side");
  const residual = and([...conjuncts(probe.guard), ...conjuncts(probe.residual)]);
  const turned: ProbeStep = {
    ...probe,
    keys: side.sink.keys,
    guard: literal(true, BOOLEAN),
    residual,
    columns: names,
    estimatedRows: undefined,
  };
  const table: Job = { pipelines: [], sink: { ...side.sink, columns: names, keys } };
  sides.add(table, turned, pieces, exchange);
  const input = { kind: "Held", output: side.sink.columns, rows: side.rows, morsels: side.pieces } as const;
  return { input, steps: [turned, ...above.steps], builds: [table, ...above.builds], origin };
}
