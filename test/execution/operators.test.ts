import fc from "fast-check";
import { double } from "firesteel";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { newSession, SPILLING, TINY_TASKS, tuples } from "../support/sessions.js";

// Random tables through each operator, against the same thing done with arrays.

const KEYS = {
  i: fc.constantFrom(0, 1, 2, -1, 2147483647, -2147483648),
  small: fc.integer({ min: -2, max: 5 }),
  l: fc.constantFrom(0n, 1n, -1n, 2n ** 31n, 2n ** 32n + 1n, 2n ** 53n, 2n ** 53n + 1n, -(2n ** 63n)),
  d: fc.constantFrom(0, -0, 1.5, -1.5, Number.NaN, Infinity),
  s: fc.constantFrom("", "a", "b", "ab", "é"),
  b: fc.boolean(),
  xs: fc.constantFrom([], [1], [1, 2]),
};
const RowType = z.object({
  id: z.int32(),
  i: z.int32().nullable(),
  small: z.int32().nullable(),
  l: z.bigint().nullable(),
  d: double().nullable(),
  s: z.string().nullable(),
  b: z.boolean().nullable(),
  xs: z.array(z.int32()).nullable(),
});
const row = fc.record(
  Object.fromEntries(Object.entries(KEYS).map(([name, key]) => [name, fc.option(key, { freq: 6 })])),
);
const table = fc.array(row, { maxLength: 24, size: "max" }).map((rows) => rows.map((each, id) => ({ ...each, id })));
const keyNames = fc.uniqueArray(fc.constantFrom(...Object.keys(KEYS)), { minLength: 1, maxLength: 2 });

const keyOf = (value) => (value === null ? "NULL" : `=${value}`);
const keysOf = (each, names) => names.map((name) => keyOf(each[name])).join("|");
const unordered = (rows) => rows.map((each) => each.map(keyOf).join("|")).sort();

function compareValues(a, b) {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (Number.isNaN(a) || Number.isNaN(b)) return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  return a < b ? -1 : a > b ? 1 : 0;
}

describe.each([
  ["one thread", {}, 60],
  ["no optimizer", { "firesteel.optimizer.enabled": false, "firesteel.execution.morselRows": 3 }, 30],
  ["two threads", TINY_TASKS, 40],
  ["spilling", SPILLING, 25],
  ["spilling on two threads", { ...TINY_TASKS, ...SPILLING }, 10],
])("%s", (_, settings, numRuns) => {
  const spark = newSession(settings);
  const view = (name, rows, cached) => {
    const dataset = spark.createDataset(rows, RowType);
    (cached ? dataset.cache() : dataset).createOrReplaceTempView(name);
  };
  const holds = (...args) => fc.assert(fc.asyncProperty(...args), { seed: 2, numRuns });

  test("aggregates", () =>
    holds(table, keyNames, fc.boolean(), fc.boolean(), async (rows, names, cached, distinct) => {
      view("t", rows, cached);
      const last = distinct ? "count(DISTINCT s)" : "count(s) FILTER (WHERE b)";
      const sql = `SELECT ${names}, count(*), sum(i), min(l), max(s), max(d), first(id), ${last} FROM t GROUP BY ${names}`;
      const expected = [...new Set(rows.map((each) => keysOf(each, names)))].map((key) => {
        const group = rows.filter((each) => keysOf(each, names) === key);
        const present = (name) =>
          group
            .map((each) => each[name])
            .filter((value) => value !== null)
            .sort(compareValues);
        return [
          ...names.map((name) => group[0][name]),
          group.length,
          present("i").length === 0 ? null : present("i").reduce((a, b) => a + b),
          present("l")[0] ?? null,
          present("s").at(-1) ?? null,
          present("d").at(-1) ?? null,
          group[0].id,
          distinct ? new Set(present("s")).size : group.filter((each) => each.b && each.s !== null).length,
        ];
      });
      expect(unordered(await tuples(spark.sql(sql)))).toEqual(unordered(expected));
    }));

  const kinds = fc.constantFrom("INNER", "LEFT", "RIGHT", "FULL", "LEFT SEMI", "LEFT ANTI");
  const extras = fc.constantFrom(
    ["true", () => true],
    ["a.id < b.id", (a, b) => a.id < b.id],
    ["a.small > 0", (a) => a.small > 0],
    ["b.s = 'a'", (_a, b) => b.s === "a"],
  );
  const wheres = fc.constantFrom(
    ["true", () => true],
    ["a.small > 0", (a) => a?.small > 0],
    ["a.s IS NULL", (a) => (a?.s ?? null) === null],
  );

  test("joins", () =>
    holds(
      table,
      table,
      fc.oneof(keyNames, keyNames, fc.constant([])),
      kinds,
      fc.constantFrom("=", "<=>"),
      extras,
      wheres,
      fc.boolean(),
      async (left, right, names, kind, equals, [extra, passes], [where, keeps], cached) => {
        view("a", left, cached);
        view("b", right, !cached);
        const matches = (a, b) =>
          passes(a, b) &&
          keysOf(a, names) === keysOf(b, names) &&
          (equals === "<=>" || names.every((n) => a[n] !== null));
        const alone = left.filter((a) => !right.some((b) => matches(a, b)));
        const isFilter = kind.includes(" ");
        const pairs = isFilter
          ? left.filter((a) => alone.includes(a) === kind.endsWith("ANTI")).map((a) => [a])
          : [
              ...left.flatMap((a) => right.filter((b) => matches(a, b)).map((b) => [a, b])),
              ...(["LEFT", "FULL"].includes(kind) ? alone.map((a) => [a, null]) : []),
              ...right
                .filter((b) => ["RIGHT", "FULL"].includes(kind) && !left.some((a) => matches(a, b)))
                .map((b) => [null, b]),
            ];
        const on = [...names.map((name) => `a.${name} ${equals} b.${name}`), extra].join(" AND ");
        const columns = (isFilter ? ["a"] : ["a", "b"]).map((side) => `${side}.id, ${side}.s, ${side}.xs`);
        const found = await tuples(spark.sql(`SELECT ${columns} FROM a ${kind} JOIN b ON ${on} WHERE ${where}`));
        const expected = pairs
          .filter(([a]) => keeps(a))
          .map((pair) => pair.flatMap((r) => (r ? [r.id, r.s, r.xs] : [null, null, null])));
        expect(unordered(found)).toEqual(unordered(expected));
      },
    ));

  test("sorts, limits and offsets", () =>
    holds(
      table,
      keyNames,
      fc.boolean(),
      fc.option(fc.nat(30), { freq: 2 }),
      fc.nat(3),
      async (rows, names, descending, count, offset) => {
        view("t", rows, descending);
        const order = names.map((name) => `${name} ${descending ? "DESC" : "ASC"}`);
        const sql = `SELECT id FROM t ORDER BY ${order} ${count === null ? "" : `LIMIT ${count}`} OFFSET ${offset}`;
        const compare = (a, b) => names.map((name) => compareValues(a[name], b[name])).find(Boolean) ?? 0;
        const sorted = rows.toSorted((a, b) => (descending ? compare(b, a) : compare(a, b)));
        expect((await tuples(spark.sql(sql))).flat()).toEqual(
          sorted.slice(offset, offset + (count ?? 99)).map(({ id }) => id),
        );
      },
    ));
});
