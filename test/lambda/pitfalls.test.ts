import { join } from "node:path";
import { caseClass, double } from "firesteel";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { scratchFolder } from "../support/scratch.js";
import { FLIGHTS, newSession, physicalPlan } from "../support/sessions.js";
import { expectSameRows, tiersOf } from "../support/tiers.js";
import { isLate } from "./helpers/lateness.js";

const spark = newSession();
const Sample = z.object({
  n: z.int32().nullable(),
  name: z.string().nullable(),
  xs: z.array(z.int32().nullable()),
  x: double(),
  a: z.int32(),
  b: z.int32(),
  banned: z.boolean(),
  s: z.string(),
});
const ROWS = [
  { n: null, name: null, xs: [null], x: Number.NaN, a: 7, b: 2, banned: true, s: " a " },
  { n: 9, name: "a", xs: [3], x: 2, a: 1, b: 0, banned: false, s: "😀" },
  { n: 2, name: "bc", xs: [], x: -0, a: 2147483647, b: 1, banned: false, s: "" },
];
const wanted = null;

describe("a translated lambda gives what an array gives", () => {
  test.each([
    ["not of a comparison with null", (r) => !(r.n > 5), [true, false, true]],
    ["null below a number", (r) => r.n < 5, [true, false, true]],
    ["a captured null", (r) => r.name === wanted, [true, false, false]],
    ["null differs from text", (r) => r.name !== "a", [true, false, true]],
    ["every over a null", (r) => r.xs.every((x) => x > 2), [false, true, true]],
    ["NaN above a number", (r) => r.x > 1, [false, true, false]],
    ["NaN and itself", (r) => r.x === r.x, [false, true, true]],
    ["division", (r) => r.a / r.b, [3.5, Number.POSITIVE_INFINITY, 2147483647]],
    ["a sum past INT", (r) => r.a + r.b, [9, 1, 2147483648]],
    [
      "an early return",
      (r) => {
        if (r.banned) return false;
        return r.a > 0;
      },
      [false, true, true],
    ],
    ["trim", (r) => r.s.trim(), ["a", "😀", ""]],
    ["includes", (r) => r.s.includes("a"), [true, false, false]],
    ["length", (r) => r.s.length, [3, 2, 0]],
    ["or", (r) => r.s || "z", [" a ", "😀", "z"]],
    ["nullish", (r) => r.s ?? "z", [" a ", "😀", ""]],
    ["a guarded read", (r) => r.name !== null && r.name.length > 1, [false, false, true]],
    [
      "a local named Math",
      (r) => {
        // biome-ignore lint/suspicious/noShadowRestrictedNames: the shadowing is the point.
        const Math = { abs: (n) => n + 1 };
        return Math.abs(r.b);
      },
      [3, 1, 2],
    ],
  ])("%s", async (_, fn, results) => {
    expect(ROWS.map(fn)).toEqual(results);
    expect(await expectSameRows(ROWS, Sample, (all) => all.map(fn))).toEqual(["translated"]);
    expect(await expectSameRows(ROWS, Sample, (all) => all.filter(fn))).toEqual(["translated"]);
  });

  test("with a class that has its own includes", async () => {
    class Range {
      low = 5;
      includes(n) {
        return n >= this.low;
      }
    }
    const range = new Range();
    expect(await expectSameRows(ROWS, Sample, (all) => all.filter((r) => range.includes(r.a)))).toEqual(["translated"]);
  });

  test("when a guard and what it guards are separate steps", async () => {
    await expectSameRows(ROWS, Sample, (all) =>
      all
        .map((r) => ({ text: r.name, b: r.b }))
        .filter((r) => r.text !== null)
        .filter((r) => r.b < 9 && r.text.length > 1),
    );
  });
});

test("an argument is evaluated once", async () => {
  const twice = (x) => x - x;
  expect(
    await spark
      .range(3)
      .map(() => twice(Math.random()))
      .collect(),
  ).toEqual([0, 0, 0]);
});

describe("over Parquet", () => {
  const written = async (sql) => {
    const path = join(scratchFolder(), "table");
    await spark.sql(sql).write.parquet(path);
    return spark.read.parquet(path);
  };

  test("a null is below 5 in a row group whose minimum is above it", async () => {
    const table = (await written("VALUES (8), (NULL), (9) AS t(n)")).as(z.object({ n: z.int32().nullable() }));
    expect(await table.filter((r) => r.n < 5).collect()).toEqual([{ n: null }]);
  });

  test("a Date has only milliseconds", async () => {
    const noon = new Date("2024-01-01T12:00:00Z");
    const table = (await written("SELECT TIMESTAMP '2024-01-01 12:00:00.000500Z' AS at")).as(
      z.object({ at: z.date() }),
    );
    const after = table.filter((r) => r.at > noon);
    expect(await physicalPlan(after)).toContain("RowGroups: 0 of 1");
    expect([await after.count(), await table.filter((r) => r.at.getTime() === noon.getTime()).count()]).toEqual([0, 1]);
  });

  class Flight extends caseClass({ delay: z.int(), origin: z.string(), distance: z.int() }) {
    get isLate() {
      return this.delay > 15 && this.origin !== "SFO";
    }
  }
  const flights = spark.read.parquet(FLIGHTS).as(Flight);

  test("the same logic inline, in a getter and in another file has one plan", async () => {
    const inline = await physicalPlan(flights.filter((f) => f.delay > 15 && f.origin !== "SFO"));
    expect(inline).toContain("GreaterThan(delay,15)");
    expect(await physicalPlan(flights.filter((f) => f.isLate))).toBe(inline);
    expect(await physicalPlan(flights.filter(isLate))).toBe(inline);
  });

  test("a later filter reaches the scan past an opaque one", async () => {
    const query = flights.filter(isLate.bind(null)).where("distance < 10");
    expect(await physicalPlan(query)).toContain("PushedFilters: [LessThan(distance,10)]");
  });

  test("a function that falls still has its first tests pushed down, and reads only its fields", async () => {
    const seen = new Set();
    const limit = { minutes: 1000 };
    const query = flights
      .filter((f) => f.delay > limit.minutes && !seen.has(f.origin) && seen.add(f.origin))
      .map((f) => f.origin);
    expect(await physicalPlan(query)).toContain(
      "PushedFilters: [GreaterThan(delay,1000)], ReadSchema: struct<delay:bigint,origin:string>",
    );
    expect(await query.collect()).toEqual([...seen]);
    expect(seen.size).toBe(
      await flights
        .filter((f) => f.delay > 1000)
        .select("origin")
        .distinct()
        .count(),
    );
  });

  test("membership in a captured Set is pushed down", async () => {
    const hubs = new Set(["ORD", "ATL"]);
    expect(await physicalPlan(flights.filter((f) => hubs.has(f.origin)))).toContain("In(origin,[ORD, ATL])");
  });
});

describe("tiers", () => {
  const collatz = (n) => {
    let steps = 0;
    for (let at = n; at > 1; steps++) at = at % 2 === 0 ? at / 2 : 3 * at + 1;
    return steps;
  };
  const numbers = Array.from({ length: 40 }, (_, i) => i);

  test("a pure function that is no expression is inlined, and runs on threads", async () => {
    const steps = (n: number): number => collatz(n);
    const [tier] = await expectSameRows(numbers, z.int(), (all) => all.map(steps), { onThreads: true });
    expect(tier).toMatch(
      /^inlined \(it has a loop whose length depends on the row, at test\/lambda\/pitfalls.test.ts:\d+/,
    );
  });

  test("one with a side effect runs once for each row, in order", async () => {
    const visited = [];
    const query = spark.range(5).map((n) => ({ n, count: visited.push(n) }));
    expect(await tiersOf(query)).toEqual([expect.stringMatching(/^opaque/)]);
    expect((await query.filter((r) => r.count > 3).collect()).map((r) => r.n)).toEqual([3, 4]);
    expect(visited).toEqual([0, 1, 2, 3, 4]);
  });

  test("results with no type stay as they are, and SQL on them names the way out", async () => {
    const values = [undefined, null, new Set([1])];
    const untyped = spark.range(3).map(((n) => values[n]).bind(null));
    expect(await untyped.filter(() => true).collect()).toStrictEqual(values);
    await expect(untyped.selectExpr("size").collect()).rejects.toThrow("map(fn, Type)");
  });

  test("a fall is an error under strict, with the place and the way out", async () => {
    const query = newSession({ "firesteel.lambdas.strict": true })
      .range(3)
      .filter((n) => collatz(n) > 1);
    await expect(query.count()).rejects.toThrow(
      /pitfalls.test.ts:\d+:\d+ {2}this filter is not translated.*\n {2}Use for...of/,
    );
  });

  test("captured variables are read when the action starts, with a warning if they changed", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
    let least = 1;
    const query = spark.range(5).filter((n) => n >= least);
    least = 3;
    const rows = query.collect();
    least = 0;
    expect(await rows).toEqual([3, 4]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("`least` has changed")]]);
    warn.mockRestore();
  });

  test.each([
    ["FIRESTEEL_IDENTITY_COMPARISON", spark.createDataset([new Date(0)], z.date()).filter((at) => at === new Date(0))],
    ["FIRESTEEL_INVALID_LAMBDA", spark.range(1).filter(async () => false)],
    ["INVALID_EXTERNAL_TYPE", spark.createDataset(["😀"], z.string()).map((text) => text.slice(0, 1))],
    ["FAILED_EXECUTE_UDF", spark.range(1).map((n) => JSON.parse(`{${n}`).x as number)],
  ])("%s names the user's line", async (code, query) => {
    await expect(query.collect()).rejects.toMatchObject({
      code,
      message: expect.stringMatching(/pitfalls.test.ts:\d+/),
    });
  });
});

test("decimals that round to one number are one key, and equal", async () => {
  const Pair = z.object({ a: z.number(), b: z.number() });
  const pairs = spark.sql("SELECT 9007199254740992BD + id / 4BD AS a, 9007199254740992BD AS b FROM range(3)").as(Pair);
  expect(
    await pairs
      .groupByKey((r) => r.a)
      .count()
      .collect(),
  ).toEqual([[2 ** 53, 3]]);
  expect(await pairs.filter((r) => r.a === r.b).count()).toBe(3);
});
