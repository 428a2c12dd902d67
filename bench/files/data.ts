import { stat } from "node:fs/promises";
import type { DuckDBConnection } from "@duckdb/node-api";
import { sqlString } from "../support/duckdb.js";

export const COLUMNS = {
  id: "BIGINT",
  customer: "INT",
  price: "DOUBLE",
  paid: "BOOLEAN",
  day: "DATE",
  region: "STRING",
  note: "STRING",
} as const;

export const SCHEMA: string = Object.entries(COLUMNS)
  .map((column) => column.join(" "))
  .join(", ");

/** Reads every value of every column, and does little else. */
export const SUMMARY = `sum(id), sum(customer), sum(price), count_if(paid),
  count_if(day > DATE '2022-01-01'), count_if(region = 'Asia'), count_if(note > 'order 8')`;

const SAMPLE_ROWS = 200_000;

function rowsOf(count: number): string {
  return `SELECT i AS id, CAST(hash(i) % 200000 AS INT) AS customer, hash(i + 1) % 10000000 / 100 AS price, i % 3 = 0 AS paid,
    DATE '2020-01-01' + CAST(hash(i + 2) % 2000 AS INT) AS day, ['Africa', 'America', 'Asia', 'Europe'][1 + i % 4] AS region,
    'order ' || to_hex(hash(i + 3)) AS note FROM range(${count}) AS t(i)`;
}

/** Has DuckDB write a file of about this size, in the format that its extension names. */
export async function writeFile(duck: DuckDBConnection, path: string, megabytes: number): Promise<void> {
  const write = (count: number): Promise<unknown> => duck.run(`COPY (${rowsOf(count)}) TO ${sqlString(path)}`);
  await write(SAMPLE_ROWS);
  await write(Math.round((SAMPLE_ROWS * megabytes * 1e6) / (await stat(path)).size));
}
