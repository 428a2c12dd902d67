import { join } from "node:path";
import { z } from "zod";
import { openDuckDb, sqlString } from "../support/duckdb.js";

export const Sale = z.object({
  id: z.int32(),
  customer: z.int32(),
  quantity: z.int32(),
  price: z.number(),
  discount: z.number(),
  region: z.string(),
  status: z.string(),
});
export type Sale = z.infer<typeof Sale>;

export const Customer = z.object({ key: z.int32(), segment: z.string(), age: z.int32() });
export type Customer = z.infer<typeof Customer>;

const CUSTOMERS = 200_000;

export interface Files {
  readonly sales: string;
  readonly customers: string;
}

/** Has DuckDB write both tables as Parquet, with its default settings. Values are hashes of the row number. */
export async function writeData(folder: string, rows: number): Promise<Files> {
  const files = { sales: join(folder, "sales.parquet"), customers: join(folder, "customers.parquet") };
  const random = (seed: string, limit: number): string => `CAST(hash(i || '${seed}') % ${limit} AS INT)`;
  const pick = (seed: string, words: readonly string[]): string =>
    `[${words.map(sqlString)}][1 + ${random(seed, words.length)}]`;
  const duck = await openDuckDb(2);
  await duck.run(`
    COPY (
      SELECT CAST(i AS INT) AS id, ${random("c", CUSTOMERS)} AS customer, 1 + ${random("q", 50)} AS quantity,
        ${random("p", 10_000_000)} / 100 AS price, ${random("d", 11)} / 100 AS discount,
        ${pick("r", ["Africa", "America", "Asia", "Europe", "Oceania"])} AS region,
        ${pick("s", ["open", "paid", "returned"])} AS status
      FROM range(${rows}) AS t(i)
    ) TO ${sqlString(files.sales)};
    COPY (
      SELECT CAST(i AS INT) AS key, ${pick("g", ["building", "cars", "furniture", "home", "machinery"])} AS segment,
        18 + ${random("a", 60)} AS age
      FROM range(${CUSTOMERS}) AS t(i)
    ) TO ${sqlString(files.customers)}`);
  duck.closeSync();
  return files;
}
