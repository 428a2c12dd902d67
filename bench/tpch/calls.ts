// What a call costs apart from the query: its latency, and the making of row objects.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { DuckDBConnection } from "@duckdb/node-api";
import { type Dataset, SparkSession } from "firesteel";
import { Sale, writeData } from "../queries/data.js";
import { openDuckDb, sqlString } from "../support/duckdb.js";
import { answerOf, type Outcome, race } from "../support/measure.js";
import { type Ratio, type Rounds, report } from "./contest.js";

interface Held {
  readonly duck: DuckDBConnection;
  readonly spark: SparkSession;
  readonly sales: Dataset<Sale>;
}

/** Both engines hold the table `sales`. */
async function withSales(rows: number, threads: number, use: (held: Held) => Promise<void>): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), "firesteel-bench-"));
  const duck = await openDuckDb(threads);
  const spark = SparkSession.builder().master(`local[${threads}]`).create();
  try {
    const files = await writeData(folder, rows);
    await duck.run(`CREATE TABLE sales AS FROM read_parquet(${sqlString(files.sales)})`);
    const sales = spark.read.parquet(files.sales).as(Sale);
    sales.createTempView("sales");
    await sales.cache().count();
    await use({ duck, spark, sales });
  } finally {
    duck.closeSync();
    await spark.stop();
    await rm(folder, { recursive: true, force: true });
  }
}

/** The first contender's answer is the one that is expected. */
async function compare(
  title: string,
  runs: Record<string, () => Promise<Outcome>>,
  rounds: Rounds,
  ratios: Ratio[],
): Promise<void> {
  const contenders = Object.entries(runs).map(([name, run]) => ({ name, run }));
  const times = await race(contenders, await answerOf(await contenders[0].run()), rounds);
  report(title, ["median"], Object.fromEntries([...times].map(([name, time]) => [name, [time]])), ratios);
}

const valuesOf =
  (rows: readonly object[]): Outcome =>
  () =>
    rows.map((row) => Object.values(row));

export function measureLatency(threads: number): Promise<void> {
  const sql = `SELECT region, count(*) AS n, sum(price) AS total FROM sales WHERE quantity < 24 GROUP BY region ORDER BY region`;
  return withSales(1000, threads, ({ duck, spark, sales }) => {
    const typed = () =>
      sales
        .filter((s) => s.quantity < 24)
        .groupByKey((s) => s.region)
        .agg((g) => ({ region: g.key, n: g.count(), total: g.sum((s) => s.price) }))
        .orderBy((r) => r.region);
    const runs = {
      DuckDB: async () => (await duck.runAndReadAll(sql)).getRowsJS(),
      SQL: async () => (await spark.sql(sql).collect()).map((row) => row.toSeq()),
      lambdas: async () => valuesOf(await typed().collect()),
    };
    const ratios = ["SQL", "lambdas"].map((of) => ({ of, over: "DuckDB", target: "at most 1" }));
    return compare("A query on 1,000 rows, warm", runs, { warmUps: 1000, rounds: 1001 }, ratios);
  });
}

export function measureCollect(threads: number): Promise<void> {
  return withSales(1_000_000, threads, ({ duck, spark, sales }) => {
    const runs = {
      DuckDB: async () => valuesOf((await duck.runAndReadAll("FROM sales")).getRowObjectsJS()),
      objects: async () => valuesOf(await sales.collect()),
      async Rows() {
        const rows = await spark.table("sales").collect();
        return () => rows.map((row) => row.toSeq());
      },
    };
    const ratios = ["objects", "Rows"].map((over) => ({ of: "DuckDB", over, target: "at least 3" }));
    return compare("collect() of 1 million rows, against getRowObjectsJS", runs, { warmUps: 1, rounds: 5 }, ratios);
  });
}
