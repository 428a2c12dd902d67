import { mkdirSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { caseClass, SparkSession } from "firesteel";
import { z } from "zod";

export class Flight extends caseClass({
  date: z.date(),
  delay: z.int(),
  distance: z.int(),
  origin: z.string(),
  destination: z.string(),
  year: z.int(),
}) {
  get isLongHaul() {
    return this.distance > 1000;
  }
}
export const Order = z.object({ id: z.int(), total: z.number().positive() });
export const airport = "SFO";
export const model = { predict: async (texts: unknown[]) => texts.map((text) => String(text).length) };
export const toKilometres = (miles: number) => miles * 1.609;
export const defineConfig = (config: { plugins: unknown[] }) => config;

/** Makes a folder with the files that samples name the current one, and starts a session there. */
export async function enter(folder: string) {
  mkdirSync(folder);
  process.chdir(folder);
  const spark = SparkSession.builder().getOrCreate();
  const table = spark.sql(`
    SELECT timestamp'2001-06-02' AS date, id * 50 AS delay, id * 400 AS distance, 'SFO' AS origin, 'LAX' AS destination,
      2001 AS year FROM range(5)`);
  await table.write.parquet("flights.parquet");
  await table.write.partitionBy("year").parquet("flights");
  await table.write.format("avro").save("trips");
  writeFileSync("orders.csv", "id,total\n1,5\n2,-1\n");
  writeFileSync("events.jsonl.gz", gzipSync('{"id":1,"tags":["a"]}\n'));
  const visits = spark.sql("SELECT timestamp'2001-06-02' AS time, '/' AS page, 'a' AS user");
  const sales = spark.createDataset([{ item: 1 }]);
  const items = spark.createDataset([{ id: 1, item: 1 }]);
  for (const [name, dataset] of Object.entries({ visits, sales, items })) dataset.createTempView(name);
  return {
    spark,
    visits,
    sales,
    items,
    flights: spark.read.parquet("flights.parquet").as(Flight),
    events: spark.sql(`SELECT '{"id": 1}' AS body`),
    frame: spark.sql("SELECT 130 AS delay, 'late' AS text"),
    orders: spark.sql("SELECT 1 AS id, array('a') AS items, map('a', 1) AS prices"),
  };
}
