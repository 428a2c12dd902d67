import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { scratchFolder } from "../support/scratch.js";
import { newSession, physicalPlan, tuples } from "../support/sessions.js";

const spark = newSession();
const file = (content) => {
  const path = join(scratchFolder(), "table.csv");
  writeFileSync(path, content);
  return path;
};

test("integers average to a fraction, and add exactly", async () => {
  const sql = "SELECT (SELECT avg(n) FROM VALUES (1L), (2L) t(n)), (SELECT sum(n) FROM VALUES (10), (20), (50) t(n))";
  expect(await tuples(spark.sql(sql))).toEqual([[1.5, 80n]]);
});

test("no digit of a BIGINT or a DECIMAL is lost", async () => {
  const long = "123456789012345678901234567.89";
  const rows = await spark
    .sql(`SELECT 9007199254740993 AS a, 1.234 AS b, CAST('${long}' AS DECIMAL(29, 2)) AS c`)
    .collect();
  expect(JSON.stringify(rows)).toBe(`[{"a":"9007199254740993","b":"1.234","c":"${long}"}]`);
  expect(await spark.sql("SELECT 0.35").as(z.number()).collect()).toEqual([0.35]);
});

test("a doubled quote is a quote", async () => {
  expect(await tuples(spark.read.csv(file('"a","b""c"\n')))).toEqual([["a", 'b"c']]);
});

test("an empty string and a NULL read back as they were written", async () => {
  const path = join(scratchFolder(), "written");
  await spark.sql("VALUES (1, ''), (2, NULL)").write.csv(path);
  expect(await tuples(spark.read.csv(path))).toEqual([
    ["1", ""],
    ["2", null],
  ]);
});

test("a row type binds to a header by name, and a schema by position, with a warning", async () => {
  const reader = () => spark.read.option("header", true);
  const path = file("y,x\n1,2\n");
  expect(
    await reader()
      .csv(path)
      .as(z.object({ x: z.int(), y: z.int() }))
      .collect(),
  ).toEqual([{ x: 2, y: 1 }]);
  const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  expect(await tuples(reader().schema("x INT, y INT").csv(path))).toEqual([[1, 2]]);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/y\W+x.*x\W+y/)]]);
  warn.mockRestore();
});

test("DROPMALFORMED drops the same rows, whichever columns are used", async () => {
  const table = spark.read.option("mode", "DROPMALFORMED").schema("a INT, b INT").csv(file("1,2\n3,x\ny,4\n5\n"));
  expect([await table.count(), await tuples(table.select("a")), await tuples(table.select("b"))]).toEqual([
    1,
    [[1]],
    [[2]],
  ]);
});

test("a limit reads only the start of a 4 GB file", async () => {
  const path = file("1,a row of some length\n".repeat(2 ** 20));
  truncateSync(path, 4e9);
  const first = spark.read.csv(path).limit(10);
  expect(await first.count()).toBe(10);
  expect(Number((await physicalPlan(first, "analyze")).match(/BytesRead: (\d+)/)[1])).toBeLessThan(2 ** 24);
});
