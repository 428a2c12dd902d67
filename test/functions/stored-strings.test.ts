import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { newSession, tuples } from "../support/sessions.js";

const text = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });

test("LIKE on stored bytes agrees with a regular expression", async () => {
  const spark = newSession();
  const property = fc.asyncProperty(
    fc.array(text("a", "b", "é"), { minLength: 30, maxLength: 30 }),
    text("a", "b", "é", "%", "%"),
    async (values, pattern) => {
      const rows = values.map((s) => ({ s }));
      spark.createDataset(rows, z.object({ s: z.string() })).createOrReplaceTempView("t");
      const expected = new RegExp(`^${pattern.replaceAll("%", ".*")}$`);
      const found = await tuples(spark.sql("SELECT s LIKE :pattern FROM t", { pattern }));
      expect(found.flat()).toEqual(values.map((value) => expected.test(value)));
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 200 });
});

test("substring on stored bytes counts code points", async () => {
  const spark = newSession();
  const values = ["", "a", "é😀b", "abc😀", "😀😀😀😀"];
  const rows = values.map((s) => ({ s }));
  spark.createDataset(rows, z.object({ s: z.string() })).createOrReplaceTempView("t");
  const cuts = [1, 2, 4, 9].flatMap((position) => [-1, 0, 1, 3, 2 ** 31 - 1].map((length) => [position, length]));
  const found = await tuples(spark.sql(`SELECT ${cuts.map((cut) => `substring(s, ${cut})`)} FROM t`));
  const cut = (value, [position, length]) =>
    [...value].slice(position - 1, position - 1 + Math.max(0, length)).join("");
  expect(found).toEqual(values.map((value) => cuts.map((each) => cut(value, each))));
});

test("aes_encrypt draws an IV for each row of a dictionary's entry", async () => {
  const spark = newSession();
  const folder = mkdtempSync(join(tmpdir(), "firesteel-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  await spark.sql("SELECT 'same' AS s FROM range(1000)").write.parquet(join(folder, "t"));
  const stored = spark.read.parquet(join(folder, "t"));
  expect(await tuples(stored.selectExpr("count(DISTINCT hex(aes_encrypt(s, '0123456789abcdef')))"))).toEqual([[1000n]]);
});
