import { caseClass, Decimal, decimal, double, Row } from "firesteel";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { newSession, printed } from "../support/sessions.js";

const spark = newSession();

class Point extends caseClass({ x: z.int32(), y: double() }) {
  get sum() {
    return this.x + this.y;
  }
}

describe("caseClass", () => {
  const point = new Point({ x: 1, y: Number.NaN });

  test("validates in new and copy", () => {
    expect(() => new Point({ x: 1.5, y: 0 })).toThrow(/not a valid Point\. x: /);
    expect(() => point.copy({ y: "2" })).toThrow(/y: expected a number/);
  });

  test("is a read-only value", () => {
    expect(() => Object.assign(point, { x: 2 })).toThrow(TypeError);
    expect(point.copy({ y: 2 }).sum).toBe(3);
    expect([point.equals(point.copy()), point.equals(point.copy({ x: 2 })), point.equals({ ...point })]).toEqual([
      true,
      false,
      false,
    ]);
  });

  test("nests, from an instance or from its fields", () => {
    class Line extends caseClass({ from: Point.schema(), to: Point.schema() }) {}
    expect(new Line({ from: point, to: { x: 2, y: 3 } }).to.sum).toBe(5);
    expect(() => new Line({ from: point, to: { x: "2", y: 3 } })).toThrow(/to\.x: /);
  });

  test("comes back from a Dataset as itself", async () => {
    const [found] = await spark.createDataset([point], Point).collect();
    expect([found instanceof Point, Object.isFrozen(found), found.equals(point)]).toEqual([true, true, true]);
  });
});

test.each([
  ["INT", z.int32(), [0, -(2 ** 31)]],
  ["BIGINT", z.int(), [2 ** 53 - 1, -1]],
  ["BIGINT", z.bigint(), [2n ** 63n - 1n, -(2n ** 63n), 0n]],
  ["FLOAT", z.float32(), [0.5]],
  ["DOUBLE", z.number(), [-0, Number.NaN, Infinity, 0.1]],
  ["DECIMAL(29,2)", decimal(29, 2), [Decimal.from("123456789012345678901234567.89"), Decimal.from("-0.35")]],
  ["STRING", z.enum(["a", "😀"]).nullable(), ["😀", null]],
  ["STRING", z.string().optional(), ["", undefined]],
  ["BINARY", z.instanceof(Uint8Array), [new Uint8Array([0, 255])]],
  ["TIMESTAMP", z.date(), [new Date("1969-12-31T23:59:59.999Z"), new Date("9999-12-31")]],
  ["DATE", z.iso.date(), ["2001-06-01"]],
  ["ARRAY<BOOLEAN>", z.array(z.boolean().nullable()), [[], [true, null]]],
  ["MAP<INT, STRING>", z.map(z.int32(), z.string()), [new Map([[1, "a"]])]],
  ["MAP<STRING, DOUBLE>", z.record(z.string(), z.number()), [JSON.parse('{"__proto__": 1, "a": 2}')]],
  ["STRUCT<_1: INT, _2: STRING>", z.tuple([z.int32(), z.string()]), [[1, "a"]]],
  ["ARRAY<STRUCT<x: INT, y: DOUBLE>>", z.array(Point.schema()), [[new Point({ x: 1, y: 2 })]]],
])("a field of type %s comes back as it went in", async (sqlType, field, values) => {
  const RowType = z.object({ 'a "b"\n`': field });
  const rows = values.map((value) => ({ 'a "b"\n`': value }));
  const dataset = spark.createDataset(rows, RowType);
  expect(await dataset.collect()).toStrictEqual(rows);
  expect(await dataset.toDF().as(RowType).collect()).toStrictEqual(rows);
  const declared = await spark.sql(`SELECT CAST(NULL AS ${sqlType})`).schema();
  const withoutNullability = (schema) =>
    JSON.stringify(schema.fields[0].type, (key, value) => (/null/i.test(key) ? undefined : value));
  expect(withoutNullability(await dataset.schema())).toBe(withoutNullability(declared));
});

test.each([
  [z.int32(), 1.5, "At index 1: `a` should be a 32-bit integer, but is 1.5."],
  [z.int32(), null, "At index 1: `a` has a missing value"],
  [z.int(), 2 ** 53, "an integer within 2^53"],
  [z.union([z.string(), z.number()]), 1, "The field `a` is a union of different types"],
])("createDataset refuses a value that does not fit", (field, value, message) => {
  expect(() => spark.createDataset([{ a: 1 }, { a: value }], z.object({ a: field }))).toThrow(message);
});

describe("as", () => {
  const read = (select, fields) => spark.sql(`SELECT ${select}`).as(z.object(fields)).collect();

  test("binds by name, ignoring case, at every depth", async () => {
    const Inner = z.object({ p: z.int32(), q: z.string() });
    const struct = "named_struct('Q', 'x', 'extra', 0, 'p', 1)";
    const rows = await read(`${struct} AS S, array(${struct}) AS list, 0.35 AS N`, {
      n: z.number(),
      s: Inner,
      list: z.array(Inner),
    });
    expect(rows).toEqual([{ n: 0.35, s: { p: 1, q: "x" }, list: [{ p: 1, q: "x" }] }]);
  });

  test.each([
    ["1 AS delay", { dealy: z.int() }, "UNRESOLVED_COLUMN.WITH_SUGGESTION", "`delay`"],
    ["'1' AS a", { a: z.int() }, "CANNOT_UP_CAST_DATATYPE", "`a` is STRING"],
    ["1.5D AS a", { a: z.int() }, "CANNOT_UP_CAST_DATATYPE", "`a` is DOUBLE"],
    ["CAST(NULL AS INT) AS a", { a: z.int() }, "NOT_NULL_ASSERT_VIOLATION", "`a`"],
    ["array(1, NULL) AS a", { a: z.array(z.int()) }, "NOT_NULL_ASSERT_VIOLATION", "`a[]`"],
    [
      "named_struct('b', CAST(NULL AS INT)) AS a",
      { a: z.object({ b: z.int() }) },
      "NOT_NULL_ASSERT_VIOLATION",
      "`a.b`",
    ],
    ["9007199254740993 AS a", { a: z.int() }, "CAST_OVERFLOW", "Declare it as a bigint"],
  ])("refuses SELECT %s", async (select, fields, code, text) => {
    const failure = await read(select, fields).catch((error) => error);
    expect(failure.code).toBe(code);
    expect(failure.message).toContain(text);
    expect(failure.message).toMatch(/at test\/encoders\/row-types\.test\.ts:\d+/);
  });
});

describe("Row", () => {
  const first = () =>
    spark.sql("SELECT 9007199254740993 AS big, 2L AS small, 1.50 AS d, map('k', array(1L)) AS m, NULL AS none").first();

  test("survives JSON.stringify with every digit", async () => {
    expect(JSON.stringify(await first())).toBe(
      '{"big":"9007199254740993","small":2,"d":"1.50","m":{"k":[1]},"none":null}',
    );
  });

  test("has Spark's getters", async () => {
    const row = await first();
    expect([row instanceof Row, row.getLong(1), row.getAs("SMALL"), row.isNullAt(4)]).toEqual([true, 2n, 2n, true]);
    expect(() => row.getAs("smal")).toThrow("[`small`");
    expect(() => row.getString(4)).toThrow("is NULL");
    expect(() => row.get(5)).toThrow("no position 5");
  });
});

test("Decimal is exact", () => {
  const tenth = Decimal.from(0.1);
  const results = [
    tenth.plus(0.2),
    tenth.minus("1e2"),
    tenth.times("-0.25"),
    tenth.dividedBy(-3, 4),
    Decimal.from("-2.5").round(),
  ];
  expect(results.map(String)).toEqual(["0.3", "-99.9", "-0.025", "-0.0333", "-3"]);
  expect([Decimal.from("10") > Decimal.from("9"), tenth.equals("0.100")]).toEqual([true, true]);
  expect(() => Decimal.from("1,5")).toThrow("not a decimal number");
});

test("printSchema prints Spark's tree", async () => {
  const dataset = spark.createDataset([], z.object({ id: z.int(), points: z.array(Point.schema()).nullable() }));
  expect(await printed(() => dataset.printSchema())).toBe(`root
 |-- id: long (nullable = false)
 |-- points: array (nullable = true)
 |    |-- element: struct (containsNull = false)
 |    |    |-- x: integer (nullable = false)
 |    |    |-- y: double (nullable = false)
`);
});
