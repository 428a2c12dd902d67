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

test.each([
  ["data", "data/p=2", true],
  ["data", "data/_scratch", false],
  ["data/p=*", "data/p=2", true],
  ["data/p={1,2}/*.json", "data/p=2", true],
  ["data/p={1,3}", "data/p=2", false],
  ["**/*.json", "data/p=2", true],
  ["d*", "other", false],
])("a cache of %s, after a write to %s, is computed again: %s", async (read, written, isStale) => {
  const [spark, root] = [newSession(), scratchFolder()];
  await spark.range(1).write.json(join(root, "data/p=1"));
  let calls = 0;
  const cached = spark.read
    .json(join(root, read))
    .filter(() => ++calls)
    .cache();
  await cached.count();
  await spark.range(2).write.json(join(root, written));
  expect([await cached.count(), calls]).toEqual(isStale ? [3, 4] : [1, 1]);
});
