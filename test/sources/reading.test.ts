import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { scratchFolder } from "../support/scratch.js";
import { newSession, physicalPlan, TINY_TASKS, tuples } from "../support/sessions.js";

const spark = newSession();

test("only the fields of a struct that a query uses are read from Parquet", async () => {
  const path = join(scratchFolder(), "nested");
  const inner = "if(id = 1, NULL, named_struct('x', id, 'noise', sha1(string(id))))";
  await spark
    .sql(`SELECT if(id = 2, NULL, named_struct('text', md5(string(id)), 'in', ${inner})) AS s FROM range(999)`)
    .write.parquet(path);
  const table = spark.read.parquet(path);
  const bytesOf = async (query) => Number((await physicalPlan(query, "analyze")).match(/BytesRead: (\d+)/)[1]);
  const narrow = table.selectExpr("s.in.x", "s.in IS NULL", "s IS NULL");
  expect(await physicalPlan(narrow)).toContain("ReadSchema: struct<s:struct<in:struct<x:bigint>>>");
  expect(await tuples(narrow.limit(3))).toEqual([
    [0n, false, false],
    [null, true, false],
    [null, true, true],
  ]);
  expect(await bytesOf(narrow)).toBeLessThan((await bytesOf(table)) / 5);
  expect(await table.where("s IS NULL").count()).toBe(1);

  const typed = table.as(
    z.object({ s: z.object({ text: z.string(), in: z.object({ x: z.int() }).nullable() }).nullable() }),
  );
  expect(await physicalPlan(typed.map((r) => r.s?.in?.x))).toContain("struct<s:struct<in:struct<x:bigint>>>");
  const whole = table.where("s.in.x = 3").union(table.limit(0)).selectExpr("length(s.text)");
  expect(await tuples(whole)).toEqual([[32]]);
});

test("malformed rows get one warning, with the first one's line and their number", async () => {
  const path = join(scratchFolder(), "numbers.csv");
  writeFileSync(path, `1\n${"x\n22222222222222\n".repeat(400_000)}`);
  const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  await newSession({ ...TINY_TASKS, "firesteel.execution.morselRows": 65_536 })
    .read.schema("n BIGINT")
    .csv(path)
    .selectExpr("count(n)")
    .collect();
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/numbers\.csv(, line |:)2\b.*Rows affected: 400000\.$/)]]);
  warn.mockRestore();
});
