// TPC-H and five other queries, beside DuckDB, Apache Spark and Polars. It needs python3, and Java 17 for Spark.
//   --parts A,B      of those in PARTS below, or "all"; by default cached,files,other
//   --only A,B       queries by name, such as q6 or window
//   --scale N        the scale factor, 1
//   --large-scale N  that of the parts "scale" and "memory", 10
//   --threads N      2
//   --limit SIZE     the limit in the part "memory", 1g
//   --chart FILE     writes an SVG of the parts "cached", "files" and "spark" that ran
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { version } from "@duckdb/node-api";
import { describeMachine } from "../support/measure.js";
import { measureCollect, measureLatency } from "./calls.js";
import { chartOf } from "./chart.js";
import { Parts } from "./parts.js";
import { otherQueries, tpchQueries } from "./queries.js";

const { values } = parseArgs({
  options: {
    parts: { type: "string", default: "cached,files,other" },
    only: { type: "string" },
    scale: { type: "string", default: "1" },
    "large-scale": { type: "string", default: "10" },
    threads: { type: "string", default: "2" },
    limit: { type: "string", default: "1g" },
    chart: { type: "string" },
  },
});
const [scale, largeScale, threads] = [values.scale, values["large-scale"], values.threads].map(Number);
const only = values.only?.split(",") ?? [];
const parts = new Parts({ scale, largeScale, threads, limit: values.limit, only });

const PARTS: Record<string, () => Promise<void>> = {
  cached: () => parts.againstDuckDb(true),
  files: () => parts.againstDuckDb(false),
  other: () => parts.otherWork(),
  latency: () => measureLatency(threads),
  threads: () => parts.threads(true),
  "threads-files": () => parts.threads(false),
  polars: () => parts.againstPolars(true),
  "polars-files": () => parts.againstPolars(false),
  spark: () => parts.againstSpark(true),
  "spark-files": () => parts.againstSpark(false),
  scale: () => parts.scaling(true),
  "scale-files": () => parts.scaling(false),
  memory: () => parts.underLimit(),
  // Millions of objects on the heap would slow whatever came after them.
  collect: () => measureCollect(threads),
};

function checkNames(given: readonly string[], known: readonly string[]): void {
  const unknown = given.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  console.error(`"${unknown}" is none of ${known.join(", ")}.`);
  process.exit(2);
}

const chosen = values.parts === "all" ? Object.keys(PARTS) : values.parts.split(",");
checkNames(chosen, Object.keys(PARTS));
checkNames(
  only,
  [...tpchQueries(), ...otherQueries(scale)].map(({ name }) => name),
);

console.log(`${describeMachine()}, DuckDB ${version()}. "SQL" and "lambdas" are firesteel's two forms.\n`);
for (const name of chosen) await PARTS[name]().finally(() => parts.close());
if (values.chart !== undefined) {
  const title = `TPC-H at scale factor ${scale} on ${threads} threads: geometric mean of query times`;
  writeFileSync(values.chart, chartOf(title, parts.headline));
}
