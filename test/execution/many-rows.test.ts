import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { newSession, tuples } from "../support/sessions.js";

const KEY = "if(id % 1000 = 7, NULL, if(id % 1000 = 8, '', concat('a rather long key ', id % 110000)))";
const keyOf = (id) => (id % 1000 === 7 ? null : id % 1000 === 8 ? "" : `a rather long key ${id % 110000}`);

/** How many groups there are, and the sum of the squares of their totals. */
function summary(ids) {
  const totals = new Map();
  for (const id of ids) totals.set(keyOf(id), (totals.get(keyOf(id)) ?? 0) + (id % 10));
  return [[totals.size, [...totals.values()].reduce((sum, total) => sum + total * total, 0)].map(BigInt)];
}

const upTo = (count) => Array.from({ length: count }, (_, id) => id);

describe.each([1, 2])("on %i threads", (threads) => {
  const spark = newSession({ "spark.master": `local[${threads}]`, "firesteel.execution.morselRows": 2 ** 19 });
  const summarize = (from) =>
    tuples(spark.sql(`SELECT count(*), sum(n * n) FROM (SELECT sum(id % 10) AS n FROM ${from} GROUP BY ${KEY})`));

  test.each([
    [120_000, 20_000, 100],
    [100, 20_000, 120_000],
  ])("tasks of %i, %i and %i rows make different partitions, which merge", async (...sizes) => {
    const union = sizes.map((size) => `SELECT id FROM range(${size})`).join(" UNION ALL ");
    expect(await summarize(`(${union})`)).toEqual(summary(sizes.flatMap(upTo)));
  });

  test("rows that a join repeats find their groups", async () => {
    const from = `(SELECT id, ${KEY} AS k, concat('b', id % 2) AS j FROM range(3000))`;
    spark.sql(from).cache().createOrReplaceTempView("keyed");
    const groups = await tuples(
      spark.sql(`SELECT k, j, count(*) FROM keyed JOIN range(6000) r ON keyed.id = r.id % 3000 GROUP BY k, j`),
    );
    const expected = new Map();
    for (const id of upTo(3000)) {
      const key = JSON.stringify([keyOf(id), `b${id % 2}`]);
      expected.set(key, (expected.get(key) ?? 0n) + 2n);
    }
    expect(new Map(groups.map(([k, j, count]) => [JSON.stringify([k, j]), count]))).toEqual(expected);
  });

  test.each([255, 256, 257, 700])("a limit of %i stops a new loop at that row", async (rows) => {
    const sql = `SELECT id, assert_true(id < ${rows}) FROM range(5000) WHERE id % 4999 >= 0 LIMIT ${rows}`;
    expect((await tuples(spark.sql(sql))).map(([id]) => Number(id))).toEqual(upTo(rows));
  });
});

test.each([1, 2])("columns of a file outlive the batches that are read after them, on %i threads", async (threads) => {
  const spark = newSession({ "spark.master": `local[${threads}]`, "firesteel.execution.parallelRows": 1 });
  const path = join(scratchFolder(), "rows");
  const rows = spark.sql("SELECT id, id / 4 AS d, string(id) AS s, string(id % 7) AS c FROM range(16000)");
  for (let part = 0; part < 4; part++) await rows.where(`id div 4000 = ${part}`).write.mode("append").parquet(path);
  const read = spark.read.parquet(path);
  const expected = await tuples(rows);
  expect(await tuples(read.orderBy("id"))).toEqual(expected);
  expect(await tuples(read.where("id >= 0 OR d > 1").distinct().orderBy("d"))).toEqual(expected);
  expect(await tuples(read.cache().orderBy("id"))).toEqual(expected);
});

test("a sample of many cached rows is the same whichever of its columns a query uses", async () => {
  const rows = newSession().sql("SELECT id, string(id) AS s FROM range(140000)").cache();
  const sample = rows.selectExpr("id", "upper(s) AS u").sample(0.01, 5);
  const ids = await tuples(sample.select("id"));
  expect((await tuples(sample)).map(([id]) => [id])).toEqual(ids);
  expect(await sample.count()).toBe(ids.length);
});
