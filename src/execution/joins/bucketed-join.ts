import { sameName } from "../../analyzer/lookup.js";
import { INT, sameType } from "../../core/data-types.js";
import { representationOf } from "../../core/datum.js";
import { resolveCall } from "../../functions/registry.js";
import { literal } from "../../plan/build-expression.js";
import type { Buckets } from "../../plan/scan.js";
import type { RunnablePipeline, ScanInput } from "../job.js";
import { splitMorsels } from "../morsels.js";
import { ScanColumns } from "../scan-columns.js";
import type { Morsel } from "../task.js";
import type { BuildSide, Dealing } from "./build-side.js";
import { maySplitTable } from "./build-sides.js";
import type { Cut } from "./cut-pipeline.js";

/** Types whose equal values always have the same Spark hash. */
const BUCKETABLE = ["boolean", "int32", "wide", "string", "binary"];

/**
 * The pipeline bucket by bucket, if it scans a table whose buckets are on keys of this join. The table's rows then go
 * from its files straight to the part of the other side that they can match. The joins before it must be shared.
 */
export async function bucketedJoin(cut: Cut, side: BuildSide): Promise<RunnablePipeline | undefined> {
  const { below, probe, above } = cut;
  const { input } = below;
  if (input.kind !== "FileScan" || input.scan.buckets === undefined || side.sink.strategy === "merge") return undefined;
  const dealing = bucketDealing(cut, input, input.scan.buckets, side);
  const buckets = dealing && side.suits(dealing.count) ? await splitsByBucket(input, dealing.count) : undefined;
  if (buckets === undefined) return undefined;
  const { parts, fanOut } = await side.parts(maySplitTable(probe), dealing);
  side.note(`${parts.length} buckets`);
  const pairs = parts.flatMap((own, bucket) => own.map((part) => ({ morsels: buckets[bucket], part })));
  const local = { sink: side.sink, position: below.builds.length, fanOut };
  return {
    input: { kind: "Paired", output: input.output, rows: input.splits.rows, pairs, local, scan: input },
    steps: [...below.steps, probe, ...above.steps],
    builds: [...below.builds, ...above.builds],
    origin: below.origin,
  };
}

/** How to deal rows out as the table's are, if each bucket column reaches the join unchanged as a key. */
function bucketDealing(
  { below, probe }: Cut,
  input: ScanInput,
  buckets: Buckets,
  side: BuildSide,
): Dealing | undefined {
  const { scan } = input;
  const scanned = new ScanColumns(input);
  for (const step of below.steps) scanned.pass(step);
  const positions = buckets.columns.map((name) =>
    probe.keys.findIndex(({ expression }, i) => {
      const field = scan.schema[scanned.positionOf(expression) ?? -1];
      if (field === undefined || !sameName(field.name, name) || !BUCKETABLE.includes(representationOf(field.type)))
        return false;
      return sameType(field.type, expression.type) && sameType(field.type, side.sink.keys[i].expression.type);
    }),
  );
  if (positions.includes(-1)) return undefined;
  const { count } = buckets;
  const { settings } = scan;
  return {
    count,
    by: "number",
    keysFor: (keys) => {
      const hash = resolveCall(
        "hash",
        positions.map((i) => keys[i].expression),
        settings,
      );
      return [{ expression: resolveCall("pmod", [hash, literal(count, INT)], settings) }];
    },
  };
}

/** Undefined unless each file's name gives its bucket. */
async function splitsByBucket(input: ScanInput, count: number): Promise<Morsel[][] | undefined> {
  const bucketOf = (path: string): number => Number(/_(\d{5})\.[^/\\]*$/.exec(path)?.[1]);
  if (!input.scan.files.every(({ path }) => bucketOf(path) < count)) return undefined;
  const buckets = Array.from({ length: count }, (): Morsel[] => []);
  for await (const split of splitMorsels(input)) buckets[bucketOf(split.path)].push(split);
  return buckets;
}
