import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { newSession, TINY_TASKS, tuples } from "../support/sessions.js";

const onThreads = (threads) =>
  newSession({ "spark.master": `local[${threads}]`, "firesteel.execution.morselRows": 20_000 });
const [one, two] = [onThreads(1), onThreads(2)];

test.each([
  "SELECT sum(1e0 / (id + 1)), avg(sqrt(id)) FROM range(400000)",
  "SELECT id % 7, sum(1e0 / (id + 1)) FROM range(400000) GROUP BY 1",
  "SELECT id % 30011, sum(sqrt(id)), first(id) FROM range(400000) GROUP BY 1",
  "SELECT concat('k', id % 20011), count(DISTINCT id % 3) FROM range(400000) GROUP BY 1",
  "SELECT id % 3, kurtosis(sqrt(id)), corr(id, id % 97), approx_percentile(id * 7919 % 1009, 0.3, 50) FROM range(260000) GROUP BY 1",
  "SELECT sum(a), max(b), max(c) FROM (SELECT rand(1) a, randstr(4, 1) b, spark_partition_id() c FROM range(400000))",
  "SELECT sum((SELECT u.id FROM range(9000) u WHERE u.id = t.id % 9999)) FROM range(400000) t WHERE nullif(id, 3) NOT IN (SELECT id * 5 FROM range(9))",
])("rows, order and float sums do not depend on the threads: %s", async (sql) => {
  expect(JSON.stringify(await two.sql(sql).collect())).toBe(JSON.stringify(await one.sql(sql).collect()));
});

test.each([
  [
    "SELECT count(*), sum(n), max(n) FROM (SELECT id % 100003 AS k, count(*) AS n FROM range(400000) GROUP BY 1)",
    [[100003n, 400000n, 4n]],
  ],
  [
    "SELECT count(*), sum(b.id) FROM range(300000) a JOIN range(300000) b ON a.id * 1000003 = b.id * 2000006",
    [[150000n, 11249925000n]],
  ],
  [
    "SELECT count(*), count(a.id), count(b.id) FROM range(300000) a FULL JOIN range(200000, 600000) b ON a.id = b.id",
    [[600000n, 300000n, 400000n]],
  ],
  [
    "SELECT count(DISTINCT n), count(DISTINCT r) FROM (SELECT monotonically_increasing_id() n, rand(1) r FROM range(300000))",
    [[300000n, 300000n]],
  ],
  ["SELECT id FROM range(400000) ORDER BY id % 1000 DESC LIMIT 3", [[999n], [1999n], [2999n]]],
  ["SELECT id FROM range(400000) ORDER BY -id LIMIT 2 OFFSET 399000", [[999n], [998n]]],
  ["SELECT id FROM range(1000000000000) WHERE id % 100000 = 99999 LIMIT 2", [[99999n], [199999n]]],
  ["SELECT sum(id * 9000000000000) FROM range(-400000, 400002)", [[3600009000000000000n]]],
])("%s", async (sql, rows) => {
  expect(await tuples(two.sql(sql))).toEqual(rows);
});

test.each([
  "round(stddev(x), 9), round(skewness(x), 9), round(kurtosis(x), 9), round(corr(x, id), 9), round(regr_intercept(x, id), 9)",
  "max_by(id, x), min_by(string(id), x), mode(x), bit_xor(x), bit_or(int(x)), approx_percentile(x, array(0.2, 0.7))",
  "approx_count_distinct(x), hll_sketch_estimate(hll_sketch_agg(x)), count_min_sketch(x, 0.5D, 0.9D, 1), bitmap_construct_agg(x)",
  "median(x), listagg(x, ','), histogram_numeric(x, 50)",
  "try_sum(x * 1000000000000000000000000000000000000), try_sum(make_ym_interval(0, int(x) * 50000000))",
])("partial results of many tasks merge into the result of one: %s", async (calls) => {
  const sql = `SELECT ${calls} FROM (SELECT id, nullif(id * id % 37, 1) AS x FROM range(90)) GROUP BY id % 2 ORDER BY id % 2`;
  expect(await tuples(newSession(TINY_TASKS).sql(sql))).toEqual(await tuples(one.sql(sql)));
});

test("a failure on a worker is the first bad row's, and the session goes on", async () => {
  const failing = two.sql(
    "SELECT CAST(CASE WHEN id % 150000 = 149999 THEN concat('x', id) ELSE '1' END AS INT) FROM range(900000)",
  );
  await expect(failing.collect()).rejects.toMatchObject({
    code: "CAST_INVALID_INPUT",
    message: expect.stringContaining("x149999"),
  });
  expect(await two.range(500_000).count()).toBe(500_000);
});

test.each([one, two])("an abort stops an endless query, which leaves the event loop running", async (spark) => {
  const controller = new AbortController();
  const counting = spark
    .sql("SELECT count(*) FROM range(1000000000000000) WHERE id % 7 = 1")
    .collect({ signal: controller.signal });
  setTimeout(() => controller.abort(new Error("enough")), 50);
  await expect(counting).rejects.toThrow("enough");
  expect(await spark.range(500_000).count()).toBe(500_000);
});

test("leaving a loop over an endless Dataset stops it", async () => {
  const seen = [];
  for await (const n of two.range(10 ** 15)) if (seen.push(n) === 3) break;
  expect(seen).toEqual([0, 1, 2]);
});

test("queries can run at the same time", async () => {
  const counts = [3, 4, 5, 6].map((n) => two.range(600_000).where(`id % ${n} = 0`).count());
  expect(await Promise.all(counts)).toEqual([200_000, 150_000, 120_000, 100_000]);
});

test.each(["parquet", "csv", "json"])("threads write and read %s in order", async (format) => {
  const path = join(scratchFolder(), "out");
  await two.range(400_000).selectExpr("id", "concat('n', id % 9) AS name").write.format(format).save(path);
  expect(readdirSync(path).filter((name) => name.startsWith("part-")).length).toBeGreaterThan(1);
  const rows = await tuples(two.read.format(format).schema("id BIGINT, name STRING").load(path));
  expect(rows.length).toBe(400_000);
  expect(rows.findIndex(([id, name], i) => id !== BigInt(i) || name !== `n${i % 9}`)).toBe(-1);
});

test("a write that fails part of the way leaves the old data and nothing else", async () => {
  const folder = scratchFolder();
  const path = join(folder, "out");
  await two.range(3).write.parquet(path);
  const failing = two.range(400_000).selectExpr("1 / (id - 390000) AS id");
  await expect(failing.write.mode("overwrite").parquet(path)).rejects.toMatchObject({ code: "DIVIDE_BY_ZERO" });
  expect(await tuples(two.read.parquet(path))).toEqual([[0n], [1n], [2n]]);
  expect(readdirSync(folder)).toEqual(["out"]);
});
