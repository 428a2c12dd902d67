import { type ColumnTable, table } from "arquero";
import { type Dataset, SparkSession } from "firesteel";
import { openDuckDb, sqlString } from "../support/duckdb.js";
import type { Answer } from "../support/measure.js";
import { Customer, type Files, Sale } from "./data.js";
import type { Query } from "./queries.js";

export type Engine = (query: Query) => Promise<Answer> | Answer;

export interface Setup {
  readonly files: Files;
  readonly threads: number;
  readonly cached: boolean;
}

const valuesOf = (rows: readonly object[]): Answer => rows.map((row) => Object.values(row));

export async function duckDb({ files, threads, cached }: Setup): Promise<Engine> {
  const duck = await openDuckDb(threads);
  for (const [name, path] of Object.entries(files)) {
    await duck.run(`CREATE ${cached ? "TABLE" : "VIEW"} ${name} AS SELECT * FROM read_parquet(${sqlString(path)})`);
  }
  return async ({ sql }) => (await duck.runAndReadAll(sql)).getRowsJS();
}

export async function firesteel(
  { files, threads, cached }: Setup,
  translates = true,
): Promise<{ lambdas: Engine; sql: Engine; sales: Dataset<Sale>; customers: Dataset<Customer> }> {
  const spark = SparkSession.builder()
    .master(`local[${threads}]`)
    .config({ "firesteel.lambdas.translate": translates, "firesteel.lambdas.strict": translates })
    .create();
  const sales = spark.read.parquet(files.sales).as(Sale);
  const customers = spark.read.parquet(files.customers).as(Customer);
  sales.createTempView("sales");
  customers.createTempView("customers");
  if (cached) await Promise.all([sales.cache().count(), customers.cache().count()]);
  return {
    lambdas: async (query) => valuesOf(await query.lambdas(sales, customers).collect()),
    sql: async ({ sql }) => (await spark.sql(sql).collect()).map((row) => row.toSeq()),
    sales,
    customers,
  };
}

export function arrays(sales: readonly Sale[], customers: readonly Customer[]): Engine {
  return (query) => valuesOf(query.arrays(sales, customers));
}

/** Arquero at its quickest: numbers in typed arrays. */
export function arquero(sales: readonly Sale[], customers: readonly Customer[]): Engine {
  const tableOf = (rows: readonly Record<string, string | number>[]): ColumnTable => {
    const columns = Object.keys(rows[0]).map((name) => {
      const values = rows.map((row) => row[name]);
      if (typeof values[0] === "string") return [name, values];
      return [name, new (values.every(Number.isInteger) ? Int32Array : Float64Array)(values as number[])];
    });
    return table(Object.fromEntries(columns));
  };
  const tables = [tableOf(sales), tableOf(customers)] as const;
  return (query) => valuesOf(query.arquero(...tables).objects());
}
