import { INT } from "../../core/data-types.js";
import { literal, named } from "../../plan/build-expression.js";
import type { Exchange } from "../exchange/exchange.js";
import type { JoinKey, RunnablePipeline } from "../job.js";
import { withKeys } from "../sinks/keyed-columns.js";
import { type Piece, rowsOf } from "../spill/spool.js";
import type { BuildSide } from "./build-side.js";
import { type JoinHost, maySplitTable } from "./build-sides.js";
import { type Cut, withStoredKeys } from "./cut-pipeline.js";
import type { LocalJoin } from "./local-table.js";

/** Deals both sides out by their keys, and gives the rest of the pipeline over the pairs of partitions. */
export async function partitionedJoin(
  cut: Cut,
  side: BuildSide,
  host: JoinHost,
  exchange: Exchange,
): Promise<RunnablePipeline> {
  const { below, probe, above } = cut;
  const { dealing, parts, fanOut } = await side.parts(maySplitTable(probe));
  const stored = withStoredKeys(cut);
  const isMerged = side.sink.strategy === "merge" && probe.keys.length > 0;
  side.note(`${parts.length} ${isMerged ? "merged" : "hash"} partitions`);
  const how = { keys: dealing.keysFor(probe.keys), count: dealing.count, by: dealing.by };
  const results = host.runPipeline(below, {
    kind: "Partition",
    columns: isMerged ? stored.values : cut.columns,
    ...how,
  });
  const partitions = await exchange.keepPartitions(results, parts.length);
  const rows = rowsOf(partitions.flat());
  function* pairs() {
    for (const own of parts) {
      const morsels = partitions.shift() as Piece[];
      for (const part of own) yield { morsels, part };
    }
  }
  const local: LocalJoin = { sink: side.sink, position: 0, fanOut };
  const input = { kind: "Paired", output: cut.columns, rows, pairs: pairs(), local } as const;
  const pipeline = { input, steps: [probe, ...above.steps], builds: above.builds, origin: above.origin };
  if (!isMerged) return pipeline;

  // The merge finds the matches, and the loop then looks each row's run up by its number.
  const [inputRun, tableRun] = [runColumn(), runColumn()];
  const merged = {
    table: withKeys(side.sink.columns, side.sink.keys).positions,
    input: stored.positions,
    isNullSafe: probe.keys.map(({ isNullSafe }) => isNullSafe),
  };
  const sink = { ...side.sink, columns: [...side.sink.columns, tableRun.expression], keys: [tableRun] };
  return {
    ...pipeline,
    input: { ...input, output: [...stored.names, inputRun.expression], local: { ...local, sink, merged } },
    steps: [{ ...probe, keys: [inputRun] }, ...above.steps],
  };
}

function runColumn() {
  return { expression: named("run", literal(0, INT)).attribute, isNullSafe: false } satisfies JoinKey;
}
