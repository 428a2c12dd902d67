import fc from "fast-check";
import { expect, test } from "vitest";
import * as T from "../../../src/core/data-types.js";
import { compareDatums, type Datum } from "../../../src/core/datum.js";
import type { SourceFilter } from "../../../src/sources/format.js";
import { datumOf, flatType, presentOf } from "./arbitraries.js";
import { editFooter, read, writeRows } from "./harness.js";

type Operator = Extract<SourceFilter, { kind: "Compare" }>["operator"];

const compare = (type: T.DataType, operator: Operator, ...values: Datum[]) =>
  ({ kind: "Compare", column: "x", type, operator, values, reportsNulls: false }) as const;
const IS_NULL = { kind: "IsNull", column: "x" } as const;
const IS_NOT_NULL = { kind: "IsNotNull", column: "x" } as const;

const fileOf = (type: T.DataType, values: Datum[]) =>
  writeRows(
    [T.field("x", type)],
    values.map((value) => [value]),
  );
const keeps = async (path: string, filter: SourceFilter, type?: T.DataType) =>
  (await read(path, { columns: [], filters: [filter], schema: type && [T.field("x", type)] })).plan.rows > 0;
const statisticsOf = (footer: any) => footer[4][0][1][0][3][12];

const HOLDS: Record<string, (order: number) => boolean> = {
  "=": (order) => order === 0,
  "!=": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

test("no filter loses a row", async () => {
  const column = flatType.chain((type) =>
    fc.tuple(fc.constant(type), fc.array(datumOf(type), { minLength: 1, maxLength: 3 }), presentOf(type)),
  );
  const isSafe = fc.asyncProperty(column, async ([type, values, other]) => {
    const path = await fileOf(type, values);
    const present = values.filter((value) => value !== null);
    for (const literal of [...present, other]) {
      for (const [operator, holds] of Object.entries(HOLDS)) {
        if (!present.some((value) => holds(compareDatums(value, literal)))) continue;
        expect(await keeps(path, compare(type, operator as Operator, literal))).toBe(true);
      }
    }
  });
  await fc.assert(isSafe, { seed: 1, numRuns: 120 });
});

const BIG = 2n ** 60n;
const MONEY = T.decimalType(29, 2);

test.each<[T.DataType, Datum[], SourceFilter, boolean]>([
  [T.INT, [5, 9], compare(T.INT, "<", 5), false],
  [T.INT, [5, 9], compare(T.INT, ">", 9), false],
  [T.INT, [5, 9], compare(T.INT, "in", 4, 10), false],
  [T.INT, [5, 9], compare(T.INT, "in", 4, 7), true],
  [T.INT, [5, 5], compare(T.INT, "!=", 5), false],
  [T.INT, [5, 9], { kind: "Or", filters: [compare(T.INT, "=", 1), compare(T.INT, "=", 9)] }, true],
  [T.INT, [5, 9], { kind: "And", filters: [compare(T.INT, "=", 1), compare(T.INT, "=", 9)] }, false],
  [T.INT, [5], IS_NULL, false],
  [T.INT, [5, null], IS_NULL, true],
  [T.INT, [null], IS_NOT_NULL, false],
  [T.INT, [null], compare(T.INT, "!=", 1), false],
  [T.INT, [5, null], { ...compare(T.INT, "<", 5), reportsNulls: true }, true],
  [T.INT, [5], { ...compare(T.INT, "<", 5), reportsNulls: true }, false],
  [T.BOOLEAN, [false], compare(T.BOOLEAN, "=", true), false],
  [T.BIGINT, [BIG], compare(T.BIGINT, "=", BIG + 1n), false],
  [MONEY, [-BIG, BIG], compare(MONEY, ">", BIG), false],
  [T.DOUBLE, [1, Number.NaN], compare(T.DOUBLE, ">", 2), true],
  [T.DOUBLE, [1, Number.NaN], compare(T.DOUBLE, "=", 2), false],
  [T.DOUBLE, [1, Number.NaN], compare(T.DOUBLE, "<", 1), false],
  [T.DOUBLE, [-0], compare(T.DOUBLE, ">=", 0), true],
  [T.STRING, ["b", "é"], compare(T.STRING, "<", "b"), false],
  [T.STRING, ["bc", "bd"], compare(T.STRING, "startsWith", "b"), true],
  [T.STRING, ["bc", "bd"], compare(T.STRING, "startsWith", "bb"), false],
  [T.STRING, ["bc", "bd"], compare(T.STRING, "startsWith", "c"), false],
  [T.arrayType(T.INT), [[], [null]], IS_NOT_NULL, true],
])("%#: %j", async (type, values, filter, expected) => {
  expect(await keeps(await fileOf(type, values), filter)).toBe(expected);
});

test("a missing null count proves nothing", async () => {
  const path = editFooter(await fileOf(T.INT, [1, null]), (footer) => delete statisticsOf(footer)[3]);
  expect(await keeps(path, IS_NULL)).toBe(true);
});

test("bounds that old writers found by comparing signed bytes are ignored", async () => {
  const path = editFooter(await fileOf(T.STRING, ["a", "é", "z"]), (footer) => {
    Object.assign(statisticsOf(footer), { 1: Buffer.from("z"), 2: Buffer.from("é"), 5: undefined, 6: undefined });
  });
  expect(await keeps(path, compare(T.STRING, "=", "a"))).toBe(true);
});

test.each([
  ["IEEE 754's total order", (footer) => (footer[7] = [{ 2: {} }]), false],
  ["an order that we do not know", (footer) => (footer[7] = [{ 99: {} }]), true],
  ["a type that we do not know", (footer) => (footer[2][1][10] = { 99: {} }), true],
])("bounds in %s", async (_, edit, isKept) => {
  expect(await keeps(editFooter(await fileOf(T.DOUBLE, [1, 2]), edit), compare(T.DOUBLE, "<", 0))).toBe(isKept);
});

test("a maximum that was cut short still covers its value", async () => {
  const path = editFooter(await fileOf(T.STRING, ["a", "bcd"]), (footer) => {
    Object.assign(statisticsOf(footer), { 5: Buffer.from("b"), 7: false });
  });
  expect(await keeps(path, compare(T.STRING, "=", "bcd"))).toBe(true);
  expect(await keeps(path, compare(T.STRING, "=", "c"))).toBe(false);
});

test("bounds are converted as the values are", async () => {
  const millis = editFooter(await fileOf(T.BIGINT, [2, 3]), (footer) => (footer[2][1][6] = 9));
  expect(await keeps(millis, compare(T.TIMESTAMP, ">=", 3000))).toBe(true);
  expect(await keeps(millis, compare(T.TIMESTAMP, "<", 2000))).toBe(false);
  const [whole, cents] = [await fileOf(T.INT, [2]), T.decimalType(12, 2)];
  expect(await keeps(whole, compare(cents, "=", 200), cents)).toBe(true);
  expect(await keeps(whole, compare(cents, "=", 2), cents)).toBe(false);
});

test("invalid UTF-8 is compared as it is read", async () => {
  const path = await fileOf(T.BINARY, [Uint8Array.of(0x80)]);
  expect(await keeps(path, compare(T.STRING, "=", "\ufffd"), T.STRING)).toBe(true);
  expect(await keeps(path, compare(T.STRING, ">", "é"), T.STRING)).toBe(true);
});

test("a column that a file lacks is all NULL", async () => {
  const path = await writeRows([T.field("other", T.INT)], [[1]]);
  expect(await keeps(path, IS_NULL, T.INT)).toBe(true);
  expect(await keeps(path, compare(T.INT, "=", 1), T.INT)).toBe(false);
});

test("a date filter skips most row groups of the flights", async () => {
  const filters = [{ ...compare(T.TIMESTAMP_NTZ, ">=", Date.UTC(2001, 5, 1) * 1000), column: "date" }];
  const { plan } = await read("node_modules/vega-datasets/data/flights-3m.parquet", { columns: [], filters });
  expect(plan.rowGroups).toEqual({ total: 11, read: 2 });
});
