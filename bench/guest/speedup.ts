import { geometricMean, printTable, race } from "../support/measure.js";
import { answerOf, sessionOn } from "./sessions.js";

const TABLES = {
  sales: `SELECT int(id) AS id, pmod(hash(id, 1), 200000) AS customer, pmod(hash(id, 2), 50) AS quantity,
    pmod(hash(id, 3), 100000) / 100 AS price, concat('region ', pmod(hash(id, 4), 5)) AS region,
    hex(hash(id, 5)) AS note FROM range(6000000)`,
  customers: "SELECT int(id) AS key, concat('segment ', id % 5) AS segment FROM range(200000)",
};

const QUERIES = {
  "filter and sum": "SELECT sum(price * quantity) FROM sales WHERE quantity < 24 AND price > 100",
  "few groups": "SELECT region, sum(price), avg(quantity), count(*) FROM sales GROUP BY 1 ORDER BY 1",
  "many groups": "SELECT max(total) FROM (SELECT sum(price) AS total FROM sales GROUP BY customer % 20000)",
  join: "SELECT segment, sum(price) FROM sales JOIN customers ON customer = key GROUP BY 1 ORDER BY 1",
  LIKE: "SELECT count(*) FROM sales WHERE note LIKE '%AB%'",
  "top ten": "SELECT id, price FROM sales ORDER BY price DESC, id LIMIT 10",
};

/** Two threads against one, on queries short enough for the threads' overhead to show. */
export async function speedup(): Promise<void> {
  const one = sessionOn(1);
  const two = one.newSession();
  two.conf.set("spark.master", "local[2]");
  for (const [name, sql] of Object.entries(TABLES)) {
    const table = await two.sql(sql);
    await table.cache().count();
    table.createGlobalTempView(name);
    for (const spark of [one, two]) await spark.sql(`CREATE TEMP VIEW ${name} AS FROM global_temp.${name}`);
  }
  const rows: string[][] = [];
  const ratios: number[] = [];
  for (const [name, sql] of Object.entries(QUERIES)) {
    const contenders = Object.entries({ one, two }).map(([name, spark]) => ({ name, run: () => answerOf(spark, sql) }));
    const [slow, fast] = (await race(contenders, await answerOf(one, sql), { warmUps: 5, rounds: 15 })).values();
    ratios.push(slow / fast);
    rows.push([name, slow.toFixed(1), fast.toFixed(1), (slow / fast).toFixed(2)]);
  }
  printTable(
    ["Query", "One thread, ms", "Two, ms", "Ratio"],
    [...rows, ["geometric mean", "", "", geometricMean(ratios).toFixed(2)]],
  );
  await one.catalog.clearCache();
}
