/** How the time to plan and to run grows with the size of a query. Linear growth doubles it from row to row. */

import { col } from "../src/api/functions.js";
import { type DataFrame, SparkSession } from "../src/index.js";

const spark = SparkSession.builder().master("local[1]").create();
const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);
const numbers = spark.range(100).toDF("c0");

function wideTable(columns: number): DataFrame {
  return spark.createDataFrame(upTo(10).map((row) => upTo(columns).map((column) => row + column)));
}

const QUERIES: [name: string, size: number, query: (size: number) => DataFrame][] = [
  ["IN list", 10_000, (size) => numbers.where(`c0 IN (${upTo(size).join()})`)],
  [
    "withColumn, replacing",
    500,
    (size) => upTo(size).reduce((frame) => frame.withColumn("c0", col("c0").plus(1)), numbers),
  ],
  [
    "withColumn, adding from the last",
    500,
    (size) => upTo(size).reduce((frame, i) => frame.withColumn(`c${i + 1}`, col(`c${i}`).plus(1)), numbers),
  ],
  [
    "withColumn, adding from one column",
    500,
    (size) => upTo(size).reduce((frame, i) => frame.withColumn(`c${i + 1}`, col("c0").plus(i)), numbers),
  ],
  ["wide select", 2_000, (size) => wideTable(size).selectExpr(...upTo(size).map((i) => `_${i + 1} + 1`))],
  ["wide aggregate", 2_000, (size) => wideTable(size).groupBy("_1").sum()],
  ["wide join", 2_000, (size) => wideTable(size).join(wideTable(size), "_1").orderBy("_1")],
  ["wide distinct", 2_000, (size) => wideTable(size).na.fill(0).distinct()],
];

async function bestOf(runs: number, action: () => Promise<unknown>): Promise<number> {
  let best = Number.POSITIVE_INFINITY;
  for (let run = 0; run < runs; run++) {
    const start = process.cpuUsage();
    await action();
    best = Math.min(best, process.cpuUsage(start).user / 1000);
  }
  return Math.round(best);
}

console.log("| Query | Size | Plan (CPU ms) | Plan and run (CPU ms) |\n| --- | ---: | ---: | ---: |");
for (const [name, fullSize, query] of QUERIES) {
  for (const size of [fullSize / 4, fullSize / 2, fullSize]) {
    const plan = await bestOf(5, () => query(size).queryExecution.explainString());
    console.log(`| ${name} | ${size} | ${plan} | ${await bestOf(3, () => query(size).collect())} |`);
  }
}
