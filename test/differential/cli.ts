import { parseArgs } from "node:util";
import { spark } from "../services/spark.js";
import { generateQueries } from "./generator.js";
import { describeDifference } from "./report.js";
import { compareWithSpark } from "./run.js";

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    queries: { type: "string", default: "5000" },
    conf: { type: "string", multiple: true, default: [] },
  },
});
const [seed, count] = [Number(values.seed), Number(values.queries)];
if (!Number.isInteger(seed) || !Number.isInteger(count) || count < 1) {
  console.error("Usage: npm run differential -- [--seed N] [--queries N] [--conf KEY=VALUE]...");
  process.exit(2);
}
if (spark.address() === undefined) {
  console.error("Spark is not running. Start it with: npm run services -- start spark");
  process.exit(2);
}

const settings = Object.fromEntries(values.conf.map((pair) => pair.split(/=(.*)/s)));
const { unexplained, explained, failing } = await compareWithSpark(generateQueries(seed, count), settings);
for (const difference of unexplained) console.log(describeDifference(difference));
for (const [reason, times] of explained) console.log(`explained, ${times}: ${reason}`);
console.log(`${count} queries, of which Spark refuses ${failing}. Unexplained differences: ${unexplained.length}`);
process.exitCode = unexplained.length > 0 ? 1 : 0;
