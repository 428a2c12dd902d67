// Converts a CSV file to Parquet, and prints the most memory that this process had resident, in MB.
import { SparkSession } from "firesteel";

// `resourceUsage().maxRSS` would start from that of the parent process.
let peak = 0;
setInterval(() => {
  peak = Math.max(peak, process.memoryUsage.rss());
}, 5).unref();

const [source, target, schema] = process.argv.slice(2);
const spark = SparkSession.builder().master("local[2]").create();
await spark.read.option("header", true).schema(schema).csv(source).write.parquet(target);
console.log(Math.round(peak / 1e6));
