import { join } from "node:path";
import { type DataFrame, SparkSession } from "firesteel";
import { QUERIES } from "../../examples/tpch/queries/index.js";
import { typedTables } from "../../examples/tpch/tables.js";
import { openDuckDb, sqlString } from "../support/duckdb.js";
import type { Outcome } from "../support/measure.js";
import { type Query, TABLES } from "./queries.js";

export interface Setup {
  readonly folder: string;
  readonly threads: number;
  readonly cached: boolean;
}

export type Run = (query: Query) => Promise<Outcome>;

export interface Engine {
  readonly run: Run;
  close(): unknown;
}

export const tableFile = (folder: string, name: string): string => join(folder, `${name}.parquet`);

export async function duckDb({ folder, threads, cached }: Setup): Promise<Engine> {
  const duck = await openDuckDb(threads);
  for (const name of TABLES) {
    await duck.run(
      `CREATE ${cached ? "TABLE" : "VIEW"} ${name} AS FROM read_parquet(${sqlString(tableFile(folder, name))})`,
    );
  }
  return {
    run: async ({ sql }) => (await duck.runAndReadAll(sql)).getRows(),
    async close() {
      for (const name of cached ? TABLES : []) await duck.run(`DROP TABLE ${name}`);
      duck.closeSync();
    },
  };
}

/** `run` takes a query's SQL, and `lambdas` its typed form, over the same tables. Both plan it anew each time. */
export async function firesteel({ folder, threads, cached }: Setup): Promise<Engine & { readonly lambdas: Run }> {
  const spark = SparkSession.builder().master(`local[${threads}]`).config("firesteel.lambdas.strict", true).create();
  const frames = new Map(TABLES.map((name) => [name, spark.read.parquet(tableFile(folder, name))]));
  for (const [name, frame] of frames) {
    frame.createTempView(name);
    if (cached) await frame.cache().count();
  }
  const tables = typedTables((name) => frames.get(name) as DataFrame);
  return {
    async run({ sql }) {
      const rows = await spark.sql(sql).collect();
      return () => rows.map((row) => row.toSeq());
    },
    async lambdas({ name }) {
      const rows = await QUERIES[name](tables).collect();
      return () => rows.map((row) => Object.values(row));
    },
    close: () => spark.stop(),
  };
}
