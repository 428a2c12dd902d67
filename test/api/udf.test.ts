import { Float64, vectorFromArray } from "apache-arrow";
import { Encoders } from "firesteel";
import { batchUdf, col, udf } from "firesteel/functions";
import { expect, test } from "vitest";
import { FLIGHTS, newSession, physicalPlan, tuples } from "../support/sessions.js";

const spark = newSession();
spark.udf.register("cubed", (n: number) => n ** 3);
spark.sql("SELECT * FROM VALUES (2, 'a'), (NULL, NULL), (2, 'b') AS t(n, s)").createTempView("t");
const table = spark.table("t");

test("a registered function works in SQL and in expressions, under its name", async () => {
  const grouped = spark.sql("SELECT CUBED(n), count(*) FROM t GROUP BY cubed(n) ORDER BY 1");
  expect([await grouped.columns(), await tuples(grouped)]).toEqual([
    ["cubed(n)", "count(1)"],
    [
      [null, 1n],
      [8, 2n],
    ],
  ]);
  expect(await tuples(spark.range(3).where("cubed(id) > 1").selectExpr("cubed('3')"))).toEqual([[27]]);
});

test("a translated function is pushed into the scan", async () => {
  const isLate = udf((delay: number) => delay > 120);
  expect(await physicalPlan(spark.read.parquet(FLIGHTS).where(isLate("delay")))).toContain("GreaterThan(delay,120)");
});

test("a parameter that may be missing is given the NULL", async () => {
  const label = udf((s: string | null, n?: number) => ({ text: `${s}-${n}` }));
  expect((await tuples(table.select(label("s", col("n")).getField("text")))).flat()).toEqual([
    "a-2",
    "null-undefined",
    "b-2",
  ]);
});

test("with no build step, the types are given", async () => {
  const half = ((n) => n / 2).bind(null);
  expect((await tuples(table.select(udf(half, "bigint", [Encoders.DOUBLE])("n")))).flat()).toEqual([1n, null, 1n]);
  await expect(table.select(udf(half)("n")).count()).rejects.toThrow('udf(fn, "double")');
});

test("a statement keeps the function that the name had", async () => {
  spark.udf.register("answer", () => 1);
  const before = spark.sql("SELECT answer()");
  spark.udf.register("answer", () => 2);
  expect([await tuples(before), await tuples(spark.sql("SELECT answer()"))]).toEqual([[[1]], [[2]]]);
  await expect(spark.sql("SELECT cubed(1, 2)").count()).rejects.toThrow("WRONG_NUM_ARGS");
});

test("a batch UDF is given vectors, and gives a vector or an array", async () => {
  const lengths = batchUdf(async (s, n) => [...s].map((text, i) => text && text.length + n.get(i)), "int");
  spark.udf.register(
    "halved",
    batchUdf(
      (n) =>
        vectorFromArray(
          [...n].map((x) => x && x / 2),
          new Float64(),
        ),
      "double",
    ),
  );
  const result = table.withColumn("m", lengths("s", "n")).where("halved(m) > 1").selectExpr("s", "halved(m) + 1");
  expect(await tuples(result)).toEqual([
    ["a", 2.5],
    ["b", 2.5],
  ]);
  await expect(table.select(batchUdf(() => [1], "int")("n")).collect()).rejects.toThrow("each of its 3 rows");
});

test("a call above an outer join sees the NULLs that the same call below it did not", async () => {
  const sql = `SELECT cubed(b.id) FROM range(3) a LEFT JOIN (SELECT id FROM range(2) WHERE cubed(id) >= 0) b
    ON a.id = b.id ORDER BY a.id`;
  expect((await tuples(spark.sql(sql))).flat()).toEqual([0, 1, null]);
});

test("subqueries that read alike are different arguments where their names mean something else", async () => {
  const [one, two] = [1, 2].map((x) => spark.sql("SELECT cubed((SELECT :x))", { x }));
  expect((await tuples(one.union(two))).flat()).toEqual([1, 8]);
  const sides = [1, 2].map((x) => `(WITH w AS (SELECT ${x} AS a) SELECT cubed((SELECT a FROM w)))`);
  expect((await tuples(spark.sql(sides.join(" UNION ALL ")))).flat()).toEqual([1, 8]);
});
