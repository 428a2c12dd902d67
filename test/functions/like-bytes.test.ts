import fc from "fast-check";
import { expect, test } from "vitest";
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
