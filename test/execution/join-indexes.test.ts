import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { scratchFolder } from "../support/scratch.js";
import { newSession, physicalPlan, TINY_TASKS, tuples } from "../support/sessions.js";

const Keyed = z.object({ id: z.int32(), k: z.bigint().nullable() });

// Keys that are dense, sparse, too far apart for a bit each, and too wide for 32 bits.
const keysAround = (base: bigint, step: number) =>
  fc
    .array(fc.option(fc.integer({ min: -12, max: 12 }), { freq: 8 }), { maxLength: 40, size: "max" })
    .map((numbers) => numbers.map((n, id) => ({ id, k: n === null ? null : base + BigInt(n * step) })));
const bases = fc.constantFrom(0n, 5000n, 2n ** 31n - 40n, -(2n ** 31n) + 40n, 2n ** 53n);
const sides = fc
  .tuple(bases, fc.constantFrom(1, 31, 401, 1024, 70_001), fc.constantFrom(0n, 0n, 0n, 1n, 2n ** 32n))
  .chain(([base, step, shift]) => fc.tuple(keysAround(base, step), keysAround(base + shift, step)));

describe.each([
  ["one thread", {}],
  ["two threads", TINY_TASKS],
])("integer keys on %s", (_, settings) => {
  const spark = newSession(settings);
  const holds = (check) =>
    fc.assert(
      fc.asyncProperty(sides, ([left, right]) => {
        spark.createDataset(left, Keyed).createOrReplaceTempView("a");
        spark.createDataset(right, Keyed).createOrReplaceTempView("b");
        return check(left, right);
      }),
      { seed: 6, numRuns: 40 },
    );
  const same = (a, b) => a.k !== null && a.k === b.k;

  test("find the same rows in every kind of index", () =>
    holds(async (left, right) => {
      const pairs = left.flatMap((a) => right.filter((b) => same(a, b)).map((b) => [a.id, b.id]));
      expect(await tuples(spark.sql("SELECT a.id, b.id FROM a JOIN b USING (k) ORDER BY 1, 2"))).toEqual(pairs);
    }));

  test.each([2, 40])("find the same rows with two more keys, one of %i values", (count) =>
    holds(async (left, right) => {
      const isMatch = (a, b) =>
        same(a, b) && a.id % count === b.id % count && a.id % 3 === b.id % 3 && a.id % 7 !== 0 && b.id % 7 !== 0;
      const pairs = left.flatMap((a) => right.filter((b) => isMatch(a, b)).map((b) => [a.id, b.id]));
      const on = `a.id % ${count} = b.id % ${count} AND a.k = b.k AND ${["a", "b"].map((t) => `if(${t}.id % 7 = 0, NULL, ${t}.id % 3)`).join(" = ")}`;
      expect(await tuples(spark.sql(`SELECT a.id, b.id FROM a JOIN b ON ${on} ORDER BY 1, 2`))).toEqual(pairs);
    }),
  );

  test.each([8, 9])("find each of %i combinations with one leading key", async (count) => {
    const side = `(SELECT id % 50 AS x, id div 50 % ${count} AS y FROM range(${100 * count}))`;
    const sql = `SELECT count(*) FROM ${side} a JOIN ${side} b USING (y, x)`;
    expect(await tuples(spark.sql(sql))).toEqual([[BigInt(200 * count)]]);
  });

  test.each(["a.k = b.id", "a.k = b.id AND a.id % 2 = b.id % 2"])("find rows by keys that count up: %s", (on) =>
    holds(async (left) => {
      const isMatch = ({ k, id }) => k !== null && k >= -5n && k < 7n && (on.length < 12 || BigInt(id % 2) === k % 2n);
      const sql = `SELECT /*+ BROADCAST(b) */ a.id, b.id + 1 FROM a JOIN range(-5, 7) b ON ${on} ORDER BY 1`;
      expect(await tuples(spark.sql(sql))).toEqual(left.filter(isMatch).map(({ id, k }) => [id, k + 1n]));
    }),
  );

  test("fall into the same groups with a direct index as without", () =>
    holds(async (left) => {
      const counts = new Map();
      for (const { k } of left) counts.set(k, (counts.get(k) ?? 0n) + 1n);
      expect(new Map(await tuples(spark.sql("SELECT k, count(*) FROM a GROUP BY k")))).toEqual(counts);
    }));

  test("keep a small left side in order when the right side marks it", () =>
    holds(async (left, right) => {
      const few = left.slice(0, 12);
      spark.createDataset(few, Keyed).createOrReplaceTempView("a");
      for (const kind of ["SEMI", "ANTI"]) {
        const kept = few.filter((a) => right.some((b) => same(a, b) && b.id > 3 * a.id) === (kind === "SEMI"));
        const sql = `SELECT id FROM a LEFT ${kind} JOIN b ON a.k = b.k AND b.id > CAST(a.id AS DOUBLE) * 3`;
        expect((await tuples(spark.sql(sql))).flat()).toEqual(kept.map(({ id }) => id));
      }
    }));
});

test("a semi join builds its smaller side", async () => {
  const sql = "SELECT * FROM range(10) a LEFT SEMI JOIN range(5, 1000) b USING (id)";
  const frame = newSession().sql(sql);
  expect(await physicalPlan(frame)).toContain("MatchedRows");
  expect((await tuples(frame)).flat()).toEqual([5n, 6n, 7n, 8n, 9n]);
});

describe("a join's keys", () => {
  const spark = newSession();
  async function facts(write) {
    const path = join(scratchFolder(), "facts");
    await write(spark.sql("SELECT id, CAST(id DIV 100 AS INT) AS day FROM range(1000)").write).parquet(path);
    spark.read.parquet(path).createOrReplaceTempView("facts");
  }
  const count = (kind, side, on) => spark.sql(`SELECT count(*) FROM facts f ${kind} JOIN ${side} d ON ${on}`);

  test("prune partition folders", async () => {
    await facts((writer) => writer.partitionBy("day"));
    const days = "(SELECT * FROM VALUES (2), (7), (NULL) AS v(day))";
    const inner = count("", days, "f.day = d.day");
    expect(await tuples(inner)).toEqual([[200n]]);
    expect(await physicalPlan(inner, "analyze")).toContain("Partitions: 2 of 10");
    expect(await tuples(count("LEFT", days, "f.day = d.day"))).toEqual([[1000n]]);
    expect(await tuples(count("LEFT ANTI", days, "f.day = d.day"))).toEqual([[800n]]);
  });

  test("prune row groups", async () => {
    await facts((writer) => writer.option("maxRecordsPerFile", 100));
    const frame = count("", "range(250, 401)", "f.id = d.id");
    expect(await tuples(frame)).toEqual([[151n]]);
    expect(await physicalPlan(frame, "analyze")).toContain("RowGroups: 3 of 10");
    expect(await tuples(count("", "range(250, 401)", "f.id + 200 = d.id"))).toEqual([[151n]]);
  });
});

test("an aggregate whose first keys never repeat still merges the later ones", async () => {
  const spark = newSession({ "firesteel.execution.morselRows": 64 });
  const rows = Array.from({ length: 2000 }, (_, i) => ({ key: `k${i % 250 < 200 ? i : 0}`, n: i }));
  spark.createDataset(rows, z.object({ key: z.string(), n: z.int32() })).createOrReplaceTempView("t");
  const groups = "SELECT count(*) AS c, min(n) AS least FROM t GROUP BY key";
  expect(await tuples(spark.sql(`SELECT count(*), max(c), count(DISTINCT least) FROM (${groups})`))).toEqual([
    [1600n, 401n, 1600n],
  ]);
  expect(await tuples(spark.sql("SELECT count(DISTINCT key) FROM t GROUP BY n % 2"))).toEqual([[800n], [801n]]);
});
