import { col, count, desc, sum } from "firesteel/functions";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { FLIGHTS, newSession, physicalPlan, tuples } from "../support/sessions.js";

const Flight = z.object({
  date: z.date(),
  delay: z.int(),
  distance: z.int(),
  origin: z.string(),
  destination: z.string(),
});

const spark = newSession({ "firesteel.lambdas.strict": true });
const untyped = spark.read.parquet(FLIGHTS);
const flights = untyped.as(Flight);
untyped.createTempView("flights");

const optimized = async (dataset) =>
  (await physicalPlan(dataset, "extended")).match(/Optimized Logical Plan ==\n(.*)\n\n== Physical/s)[1];

/** The plan without the row type's null checks, and without names that are only for people. */
const essence = async (dataset) =>
  (await physicalPlan(dataset)).replace(/assertnotnull\((\w+)\)/g, "$1").replace(/\b(\w+) AS \1\b/g, "$1");

test("lambdas, columns and SQL reach the same physical plan", async () => {
  const typed = flights
    .filter((f) => f.delay > 120 && f.destination === "SFO")
    .groupByKey((f) => f.origin)
    .agg((g) => ({ origin: g.key, n: g.count(), miles: g.sum((f) => f.distance) }))
    .orderBy((r) => r.n, "desc")
    .limit(3);
  const columns = untyped
    .where(col("delay").gt(120).and(col("destination").equalTo("SFO")))
    .groupBy("origin")
    .agg(count("*").as("n"), sum("distance").as("miles"))
    .orderBy(desc("n"))
    .limit(3);
  const sql = spark.sql(
    `SELECT origin, count(*) AS n, sum(distance) AS miles FROM flights
     WHERE delay > :late AND destination = 'SFO' GROUP BY 1 ORDER BY n DESC LIMIT 3`,
    { late: 120 },
  );
  const plan = await essence(sql);
  expect(plan).toContain("PushedFilters: [GreaterThan(delay,120), EqualTo(destination,SFO)]");
  expect(plan).toContain("TopK 3");
  expect(await essence(columns)).toBe(plan);
  expect(await essence(typed)).toBe(plan);
  expect(await tuples(typed.toDF())).toEqual(await tuples(sql));
});

describe("a scan", () => {
  const since = new Date("2001-06-01");
  const bytesRead = async (dataset) => Number((await physicalPlan(dataset, "analyze")).match(/BytesRead: (\d+)/)[1]);

  test("skips the row groups that a lambda's filter rules out", async () => {
    const recent = flights.filter((f) => f.date >= since).agg((all) => ({ n: all.count() }));
    expect(await physicalPlan(recent)).toMatch(/ReadSchema: struct<date:timestamp_ntz>, RowGroups: 2 of 11/);
    const all = flights.agg((each) => ({ last: each.max((f) => f.date) }));
    expect(await bytesRead(recent)).toBeLessThan((await bytesRead(all)) / 2);
  });

  test("gets filters through maps, aggregates and joins", async () => {
    const plan = await physicalPlan(
      flights
        .map((f) => ({ from: f.origin, minutes: f.delay }))
        .groupByKey((f) => f.from)
        .agg((g) => ({ from: g.key, n: g.count() }))
        .joinWith(flights, (a, b) => a.from === b.destination)
        .filter(([a, b]) => a.from === "SFO" && b.distance < 100)
        .map(([a]) => a.n),
    );
    expect(plan).toContain("PushedFilters: [EqualTo(origin,SFO)], ReadSchema: struct<origin:string>");
    expect(plan).toContain(
      "PushedFilters: [LessThan(distance,100), EqualTo(destination,SFO)], ReadSchema: struct<distance:bigint,destination:string>",
    );
    expect(plan).toContain("HashJoin");
  });
});

describe("rules", () => {
  spark.sql("SELECT * FROM VALUES (1, 'x'), (NULL, NULL) AS t(a, s)").createTempView("t");

  test.each([
    ["SELECT a FROM t WHERE a > 1 + 2 AND (true OR s = 'y')", "Filter (a > 3)"],
    ["SELECT a FROM t WHERE NOT (3 < a OR s = 'y')", "Filter ((a <= 3) AND (s != y))"],
    ["SELECT a FROM t WHERE a = 5L", "Filter (a = 5)"],
    ["SELECT a FROM t WHERE 1 = 2", "LocalRelation <empty>"],
    ["SELECT * FROM (SELECT a FROM t LIMIT 5 OFFSET 1) LIMIT 9 OFFSET 2", "Limit 3 Offset 3"],
    ["SELECT l.a FROM t l LEFT JOIN t r ON l.a = r.a WHERE r.s = 'x'", "Join inner"],
    ["SELECT l.a FROM t l LEFT JOIN t r ON l.a = r.a WHERE r.s IS NULL", "Join left"],
    ["SELECT named_struct('p', a, 'q', s).p AS p FROM t", "Project [a AS p]"],
  ])("%s", async (sql, expected) => {
    expect(await optimized(spark.sql(sql))).toContain(expected);
  });

  test.each([
    ["SELECT CASE WHEN a = 2 THEN 1 / 0 ELSE 0 END FROM t", [[0], [0]]],
    ["SELECT * FROM (SELECT id FROM range(3) WHERE id > 0) WHERE 2 / id = 1", [[2n]]],
    ["SELECT * FROM (SELECT id FROM range(9) LIMIT 2) WHERE id > 0", [[1n]]],
    ["SELECT * FROM (SELECT count(*) AS n FROM t) WHERE false", []],
    ["SELECT count(*) FROM t WHERE false", [[0n]]],
  ])("%s keeps its meaning", async (sql, rows) => {
    expect(await tuples(spark.sql(sql))).toEqual(rows);
  });

  test("a long chain whose steps each read a column twice stays small", async () => {
    let chain = spark.range(2).selectExpr("id", "1 AS x");
    for (let i = 0; i < 60; i++) chain = chain.selectExpr("id", "CASE WHEN id = 0 THEN x + 1 ELSE x - 1 END AS x");
    expect(await tuples(chain.where("x > 0"))).toEqual([[0n, 61]]);
  });
});

test("a regular expression of plain words is tested as LIKE is, with the same answers", async () => {
  const rows = ["ab c", "xab\n😀c\n", "c ab", "abc", "AB C", "", "xabxc"].map((text) => ({ text }));
  const texts = spark.createDataset(rows, z.object({ text: z.string() }));
  for (const pattern of [/ab.*c/s, /^ab.*c/su, /ab.*c$/s, /ab.*c/, /ab.*c/is, /a_.*c/s]) {
    const found = texts.filter((row) => pattern.test(row.text));
    expect(await found.collect()).toEqual(rows.filter((row) => pattern.test(row.text)));
    expect((await physicalPlan(found)).includes("like(")).toBe(
      /^su?$/.test(pattern.flags) && !/_/.test(pattern.source),
    );
  }
});

test("a lambda's comparison of two DATEs is SQL's", async () => {
  const days = spark.sql(
    "SELECT * FROM VALUES (DATE'2001-01-02', DATE'2001-01-01'), (DATE'1960-01-01', DATE'1960-01-01') t(a, b)",
  );
  const later = days.as(z.object({ a: z.date(), b: z.date() })).filter((row) => row.a > row.b);
  expect(await physicalPlan(later)).not.toContain("getTime");
  expect(await later.count()).toBe(1);
});
