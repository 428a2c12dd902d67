// Reads rows from Spark one by one, in a process that does nothing else, and prints their total and its peak memory.
import { SparkSession } from "firesteel";

const [address, rows] = process.argv.slice(2);
const spark = SparkSession.builder().remote(address).create();
const start = performance.now();
let total = 0;
for await (const row of spark.sql(`SELECT id, CAST(id % 1000 AS DOUBLE) FROM range(0, ${Number(rows)}, 1, 50)`))
  total += row.get(1);
const seconds = (performance.now() - start) / 1000;
await spark.stop();
console.log(JSON.stringify({ total, seconds, resident: 1024 * process.resourceUsage().maxRSS }));
