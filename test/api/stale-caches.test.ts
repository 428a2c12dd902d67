import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { newSession } from "../support/sessions.js";

test("a cache of files is computed again after a write to their path, and only then", async () => {
  const spark = newSession();
  const path = join(scratchFolder(), "numbers");
  await spark.range(1).write.json(path);
  let calls = 0;
  const cached = spark.read
    .json(path)
    .filter(() => ++calls)
    .cache();
  expect(await cached.count()).toBe(1);
  await spark.range(5).write.json(`${path}2`);
  expect([await cached.count(), calls]).toEqual([1, 1]);
  await spark.range(2).write.mode("append").json(path);
  expect(await cached.count()).toBe(3);
  await spark.sql(`INSERT OVERWRITE DIRECTORY '${path}' USING json SELECT id FROM range(4)`);
  expect(await cached.count()).toBe(4);
});
