// What it costs to watch a query: the same queries with no listener, and with one that reads all metrics, as the web UI does.
import { SparkSession } from "../dist/src/index.js";
import { type Answer, describeMachine, printTable, race } from "./support/measure.js";

const QUERIES = {
  "filter and sum": "SELECT sum(distance) FROM flights WHERE delay > 10 AND distance < 1000",
  "group by": "SELECT origin, avg(delay) FROM flights WHERE distance > 200 GROUP BY 1 ORDER BY 1",
  join: "SELECT count(*), sum(id) FROM flights JOIN range(0, 3000, 2) ON distance = id",
  "one row": "SELECT 1",
};

const plain = SparkSession.builder().master("local[1]").create();
plain.read.parquet("node_modules/vega-datasets/data/flights-3m.parquet").cache().createGlobalTempView("flights");
const watched = plain.newSession();
watched.listenerManager.register({ onProgress: (query) => query.progress, onSuccess: (query) => query.metrics() });

console.log(`3 million cached rows, one thread; ${describeMachine()}.\n`);
const lines: string[][] = [];
for (const [name, text] of Object.entries(QUERIES)) {
  const sql = text.replace("flights", "global_temp.flights");
  const answerOf = async (spark: SparkSession): Promise<Answer> =>
    (await spark.sql(sql).collect()).map((row) => row.toSeq());
  const contenders = Object.entries({ plain, watched }).map(([name, spark]) => ({ name, run: () => answerOf(spark) }));
  const [without, withOne] = (await race(contenders, await answerOf(plain), { warmUps: 5, rounds: 31 })).values();
  lines.push([name, without.toFixed(2), withOne.toFixed(2), (withOne / without).toFixed(2)]);
}
printTable(["Query", "No listener (ms)", "Watched (ms)", "Ratio"], lines);
