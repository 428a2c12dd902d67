import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as arrow from "apache-arrow";
import { ArrayType, Decimal, DecimalType, IntegerType, MapType, StringType, StructField, StructType } from "firesteel";
import { broadcast, col, desc_nulls_first, lit, rand, when } from "firesteel/functions";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { newSession, printed, tuples } from "../support/sessions.js";

const SMALL_BATCHES = { "firesteel.execution.morselRows": 4 };
const spark = newSession();
const people = spark.createDataFrame([
  { name: "Ann", age: 30, height: 1.5, member: true },
  { name: "Bo", age: null, height: Number.NaN },
  { name: null, age: 50, height: 2, member: false },
  {},
]);
const ddl = async (frame) => (await frame.schema()).toDDL();
const json = async (frame) => JSON.parse(JSON.stringify(await frame.collect()));

describe("createDataFrame", () => {
  test("keeps each of a Row's columns that share a name", async () => {
    const query = spark.sql("SELECT 1 AS a, 'x' AS a, 2 AS b, named_struct('n', 3, 'n', true) AS a");
    const rows = await query.collect();
    const copy = spark.createDataFrame([...rows, ...rows]);
    expect(await copy.dtypes()).toEqual(await query.dtypes());
    expect(await copy.collect()).toEqual([...rows, ...rows]);
  });

  test("takes types from all of the values", async () => {
    const frame = spark.createDataFrame([
      { a: 1, b: 1, c: [], d: { x: 1 }, e: Decimal.from("10.5") },
      { a: 2 ** 40, b: 0.5, c: ["x"], d: { y: new Date(0) }, e: Decimal.from("0.125"), f: new Map([[1, true]]) },
    ]);
    expect(await ddl(frame)).toBe(
      "a BIGINT,b DOUBLE,c ARRAY<STRING>,d STRUCT<x: INT, y: TIMESTAMP>,e DECIMAL(5,3),f MAP<INT, BOOLEAN>",
    );
    expect(await spark.createDataFrame(await frame.collect()).collect()).toEqual(await frame.collect());
  });

  test("takes tuples, with names, DDL or a StructType", async () => {
    const rows = [[1, "2.50", "2024-03-14", { k: 1 }]];
    expect(await spark.createDataFrame(rows).columns()).toEqual(["_1", "_2", "_3", "_4"]);
    expect(await spark.createDataFrame(rows, ["a", "b", "c", "d"]).columns()).toEqual(["a", "b", "c", "d"]);
    const schema = new StructType([new StructField("a", "bigint", false)])
      .add("b c", DecimalType(4, 2))
      .add("c", "date")
      .add("d", MapType(StringType, IntegerType));
    expect(schema.toDDL()).toBe("a BIGINT NOT NULL,`b c` DECIMAL(4,2),c DATE,d MAP<STRING, INT>");
    expect(StructType.fromDDL(schema.toDDL())).toEqual(schema);
    for (const given of [schema, schema.toDDL()]) {
      expect(await tuples(spark.createDataFrame(rows, given))).toEqual([
        [1n, Decimal.from("2.50"), new Date("2024-03-14"), new Map([["k", 1]])],
      ]);
    }
  });

  test.each([
    [[], undefined, "CANNOT_INFER_EMPTY_SCHEMA"],
    [[{ a: 1 }, { a: "x" }], undefined, "CANNOT_MERGE_TYPE"],
    [[1, 2], undefined, "INVALID_EXTERNAL_TYPE"],
    [[[1], [1, 2]], "a INT", "At index 1"],
    [[{ a: 1.5 }], "a INT", "32-bit integer"],
    [[{}], "a INT NOT NULL", "NOT_NULL_ASSERT_VIOLATION"],
    ["text", undefined, "FIRESTEEL_INVALID_ARGUMENT"],
  ])("refuses %j", (rows, schema, message) => {
    expect(() => spark.createDataFrame(rows, schema)).toThrow(message);
  });
});

describe("Arrow", () => {
  const frame = spark.sql(`
    SELECT nullif(id, 1) AS id, CAST(id AS TINYINT) AS y, id % 2 = 0 AS b, 'é' || id AS s, id / 4 AS d, X'00FF' AS x,
      CAST(-id * 1e20BD AS DECIMAL(30, 2)) AS n, DATE '1969-12-30' AS day, TIMESTAMP '2024-01-01 00:00:00.000001' AS t,
      TIMESTAMP_NTZ '2024-01-01 00:00:00' AS local, array(id, NULL) AS a, map('k', id) AS m, named_struct('i', id) AS r
    FROM range(20)`);

  test("a table comes back as it went, and so does a slice of it", async () => {
    const table = await frame.toArrow();
    expect(table.getChild("s").get(3)).toBe("é3");
    expect(await spark.createDataFrame(table).dtypes()).toEqual(await frame.dtypes());
    expect(await tuples(spark.createDataFrame(table))).toEqual(await tuples(frame));
    expect(await tuples(spark.createDataFrame(table.slice(1, 12)))).toEqual((await tuples(frame)).slice(1, 12));
    expect((await frame.limit(0).toArrow()).schema.names).toEqual(await frame.columns());
  });

  test("dictionaries and unsigned integers are read, and a schema casts", async () => {
    const table = arrow.tableFromArrays({ s: ["a", "b", "a"], u: Uint8Array.of(1, 2, 255) });
    expect(await ddl(spark.createDataFrame(table))).toBe("s STRING,u SMALLINT");
    expect((await json(spark.createDataFrame(table, "k STRING, v STRING")))[2]).toEqual({ k: "a", v: "255" });
  });

  test("two columns of one name are refused", async () => {
    await expect(people.select("age", "age").toArrow()).rejects.toThrow("COLUMN_ALREADY_EXISTS");
  });
});

describe("na", () => {
  test.each([
    [[], 1],
    [["all"], 3],
    [[2], 2],
    [[["age", "height"]], 2],
    [["all", ["age", "height"]], 2],
  ])("drop(...%j)", async (args, rows) => {
    expect(await people.na.drop(...args).count()).toBe(rows);
  });

  test("fill changes the columns of the value's kind", async () => {
    expect((await tuples(people.na.fill(7.5)))[1]).toEqual(["Bo", 7, 7.5, null]);
    expect((await tuples(people.na.fill("?", ["name", "age"]).na.fill(true)))[3]).toEqual(["?", null, null, true]);
    expect((await tuples(people.na.fill({ name: 1, age: "2" })))[3]).toEqual(["1", 2, null, null]);
    await expect(people.na.fill(0, ["agee"]).count()).rejects.toThrow("UNRESOLVED_COLUMN");
  });

  test("replace", async () => {
    const replaced = people.na.replace("name", { Ann: "A", Bo: null }).na.replace("*", new Map([[30, 31]]));
    expect((await tuples(replaced.select("name", "age"))).slice(0, 2)).toEqual([
      ["A", 31],
      [null, null],
    ]);
  });
});

describe("columns", () => {
  const nested = spark.createDataFrame([{ s: { a: 1, t: { b: 2, c: 3 } } }, { s: null }]);

  test("withField and dropFields reach into structs, and keep a NULL", async () => {
    const changed = col("s").withField("A", lit("x")).withField("t.d", lit(4)).dropFields("t.b", "nothing");
    expect(await json(nested.select(changed.name("s")))).toEqual([{ s: { A: "x", t: { c: 3, d: 4 } } }, { s: null }]);
    await expect(nested.select(col("s").dropFields("a", "t")).count()).rejects.toThrow("CANNOT_DROP_ALL_FIELDS");
  });

  test("colRegex, renames, casts and to", async () => {
    expect(await people.select(people.colRegex("`.*E`")).columns()).toEqual(["name", "age"]);
    expect(() => people.withColumnRenamed(col("name"), "n")).toThrow("Expected a name");
    expect(await people.withColumnsRenamed({ name: "n", x: "y" }).columns()).toEqual(["n", "age", "height", "member"]);
    expect(await ddl(people.select(lit([1]).cast(ArrayType(StringType)).as("a")))).toContain("ARRAY<STRING>");
    expect((await json(people.to("z INT, AGE STRING")))[0]).toEqual({ z: null, AGE: "30" });
    await expect(people.to("name INT").count()).rejects.toThrow("INVALID_COLUMN_OR_FIELD_DATA_TYPE");
  });

  test("unionByName matches columns and fields", async () => {
    const left = spark.createDataFrame([{ a: 1, s: { x: 1, y: 2 } }]);
    const right = spark.createDataFrame([{ S: { y: 4, x: 3 }, a: 0.5 }]);
    expect((await json(left.unionByName(right).union(left)))[1]).toEqual({ a: 0.5, s: { x: 3, y: 4 } });
    const other = spark.createDataFrame([{ b: "b", s: { z: 5 } }]);
    expect((await json(left.unionByName(other, true)))[1]).toEqual({ a: null, s: { x: null, y: null, z: 5 }, b: "b" });
    await expect(left.unionByName(other).count()).rejects.toThrow("unionByName(other, true)");
  });

  test("each step of a chain of withColumns keeps its own columns", async () => {
    const first = people.select("age").limit(1).withColumn("a", lit(1));
    const second = first.withColumn("b", first.col("age").plus(1));
    const third = second.withColumn("A", lit(2)).withColumn("c", lit(3));
    expect(await json(third)).toEqual([{ age: 30, A: 2, b: 31, c: 3 }]);
    expect(await json(third.select(second.col("*")))).toEqual([{ age: 30, b: 31 }]);
    await expect(third.select(first.col("a")).count()).rejects.toThrow("CANNOT_RESOLVE_DATAFRAME_COLUMN");
    await expect(first.withColumn("x", col("y")).withColumn("y", lit(1)).count()).rejects.toThrow("UNRESOLVED_COLUMN");
  });

  test("a later withColumn reads an earlier one as a column", async () => {
    const frame = spark
      .range(1)
      .withColumn("r", rand())
      .withColumn("zero", col("r").minus(col("R")))
      .withColumn("same", col("r"))
      .withColumn("two", lit(2))
      .withColumn("product", col("two").multiply(Decimal.from("1.5")))
      .withColumn("two", col("two").plus(1));
    const { r, ...rest } = (await frame.first()).toObject();
    expect(rest).toMatchObject({ zero: 0, same: r, two: 3 });
    expect((await frame.dtypes()).at(-1)).toEqual(["product", "decimal(13,1)"]);
    const step = (rows, shared) => rows.withColumn("id", when(col("b"), shared).otherwise(shared));
    expect(
      await tuples(
        Array(60)
          .fill(col("id"))
          .reduce(step, spark.createDataFrame([{ id: 6, b: true }])),
      ),
    ).toEqual([[6, true]]);
  });

  test("the shortcuts of groupBy", async () => {
    expect(await json(people.groupBy().count())).toEqual([{ count: 4 }]);
    expect(await people.groupBy("name").pivot("member", [true]).max().columns()).toEqual([
      "name",
      "true_max(age)",
      "true_max(height)",
    ]);
    expect(await people.groupBy("name").mean().columns()).toEqual(["name", "avg(age)", "avg(height)"]);
    expect(await json(people.groupBy().agg({ "*": "count", age: "max" }))).toEqual([{ "count(1)": 4, "max(age)": 50 }]);
  });
});

describe("rows", () => {
  test("head, tail and dropDuplicates", async () => {
    const numbers = newSession(SMALL_BATCHES).range(30);
    expect([await numbers.head(), await numbers.head(2)]).toEqual([0, [0, 1]]);
    for (const count of [1, 2, 7, 31])
      expect(await numbers.tail(count)).toEqual((await numbers.collect()).slice(-count));
    expect(await numbers.tail(0)).toEqual([]);
    expect(await people.dropDuplicates(["member"]).count()).toBe(3);
    expect(await spark.emptyDataFrame.transform((frame, rows) => frame.limit(rows), 1).isEmpty()).toBe(true);
  });

  test("partitioning and hints keep the rows", async () => {
    const placed = broadcast(people).repartition(3, "name").coalesce(2).sortWithinPartitions(desc_nulls_first("age"));
    expect((await tuples(placed.select("age"))).flat()).toEqual([null, null, 50, 30]);
    await expect(people.repartition("nome").count()).rejects.toThrow("UNRESOLVED_COLUMN");
    expect(() => people.coalesce(0)).toThrow("from 1 up");
  });

  test("repartition and coalesce decide how many files a write makes", async () => {
    const numbers = newSession(SMALL_BATCHES).range(100).toDF();
    const written = async (frame) => {
      const path = join(scratchFolder(), "parts");
      await frame.write.mode("overwrite").csv(path);
      const names = readdirSync(path).filter((name) => name.endsWith(".csv"));
      return names.sort().map((name) => readFileSync(join(path, name), "utf8").trim().split("\n").map(Number));
    };
    const all = [...Array(100).keys()];
    expect(await written(numbers.coalesce(1).select("id"))).toEqual([all]);
    expect((await written(numbers.repartition(5))).map((rows) => rows.length)).toEqual([20, 20, 20, 20, 20]);
    const ranges = await written(numbers.repartitionByRange(3, "id"));
    expect([ranges.length, ranges.flat()]).toEqual([3, all]);
    expect(await written(numbers.limit(0).repartition(3))).toHaveLength(1);
  });

  test("show prints records", async () => {
    const frame = spark.createDataFrame([{ id: 1, 名前: "東京タワー" }, { id: 2 }]);
    expect(await printed(() => frame.show(1, true, true))).toBe(
      "-RECORD 0----------\n id   | 1          \n 名前 | 東京タワー \nonly showing top 1 row\n",
    );
  });
});

// The expected values are Spark 4.0's.
describe("statistics", () => {
  test("summary and describe", async () => {
    expect((await tuples(people.summary())).map(String)).toEqual([
      "count,2,2,3",
      "mean,,40.0,NaN",
      "stddev,,14.142135623730951,NaN",
      "min,Ann,30,1.5",
      "25%,,30,1.5",
      "50%,,30,2.0",
      "75%,,50,NaN",
      "max,Bo,50,NaN",
    ]);
    expect((await json(people.limit(0).describe("age")))[0]).toEqual({ summary: "count", age: "0" });
    await expect(people.summary("101%").count()).rejects.toThrow("no statistic");
  });

  test("corr, cov and approxQuantile", async () => {
    expect(await people.na.fill(0).stat.corr("age", "height")).toBeCloseTo(0.9901475429766743, 12);
    expect(await people.limit(1).stat.corr("age", "height")).toBeNaN();
    expect(await people.limit(1).stat.cov("age", "height")).toBe(0);
    expect(await people.stat.approxQuantile("height", [0, 0.5, 1], 0)).toEqual([1.5, 1.5, 2]);
    expect(await people.limit(0).stat.approxQuantile(["age", "height"], [0.5], 0.1)).toEqual([[], []]);
  });

  test("crosstab", async () => {
    expect(await json(people.stat.crosstab("name", "member").orderBy("name_member"))).toEqual([
      { name_member: "Ann", false: 0, null: 0, true: 1 },
      { name_member: "Bo", false: 0, null: 1, true: 0 },
      { name_member: "null", false: 1, null: 1, true: 0 },
    ]);
  });

  test("freqItems", async () => {
    expect(await json(people.stat.freqItems(["name", "height"], 0.4))).toEqual([
      { name_freqItems: [null], height_freqItems: [] },
    ]);
  });

  test("a seed picks the rows that it picks in one partition of Spark", async () => {
    const numbers = spark.range(20);
    expect(await numbers.sample(0.3, 42).collect()).toEqual([3, 7, 16, 18]);
    expect(await numbers.randomSplit([3, 1], 7)[1].collect()).toEqual([2, 5, 7, 9, 10, 14, 16, 18]);
    const strata = numbers.stat.sampleBy(col("id").mod(2), new Map([[0, 0.5]]), 3);
    expect((await tuples(strata)).join()).toBe("0,4,8,10,16");
    const sampled = spark.sql("SELECT s.id FROM (FROM range(20)) TABLESAMPLE (30 PERCENT) REPEATABLE (42) s");
    expect((await tuples(sampled)).join()).toBe("3,7,16,18");
  });

  test("splits share no row, whatever the tasks and later steps", async () => {
    const [first, second] = newSession(SMALL_BATCHES).range(200).randomSplit([1, 1]);
    const all = [
      ...(await first.where("id < 90").union(first.where("id >= 90")).collect()),
      ...(await second.collect()),
    ];
    expect(all.sort((a, b) => a - b)).toEqual([...Array(200).keys()]);
  });

  test("a sample with replacement has about the mean number of copies", async () => {
    const sample = spark.range(2000).sample(true, 2.5, 1);
    expect(Math.abs((await sample.count()) - 5000)).toBeLessThan(250);
    expect(Math.abs((await sample.distinct().count()) - 1836)).toBeLessThan(50);
  });
});

test("toJSON", async () => {
  expect((await people.toJSON().collect()).slice(1)).toEqual([
    '{"name":"Bo","height":"NaN"}',
    '{"age":50,"height":2.0,"member":false}',
    "{}",
  ]);
});

describe("large queries", () => {
  const upTo = (count) => [...Array(count).keys()];

  test("500 chained withColumns", async () => {
    const chained = (step) => upTo(500).reduce(step, spark.range(2).toDF("c0")).tail(1);
    const [adding] = await chained((frame, i) => frame.withColumn(`c${i + 1}`, col(`c${i}`).plus(1)));
    const [apart] = await chained((frame, i) => frame.withColumn(`c${i + 1}`, col("c0").plus(i + 1)));
    const [replacing] = await chained((frame) => frame.withColumn("c0", frame.col("c0").plus(1)));
    expect([adding.get(500), apart.get(500), replacing.get(0)]).toEqual([501n, 501n, 501n]);
  });

  test("a query that exhausts the stack is refused", async () => {
    const deep = upTo(490).reduce((column) => column.plus(1), col("id"));
    const frame = upTo(990).reduce((rows) => rows.sample(1, 1), spark.range(1).select(deep));
    const outcome = await frame.count().catch(({ code }) => code);
    expect([1, "FIRESTEEL_QUERY_TOO_LARGE"]).toContain(outcome);
  });

  test("a table of 2,000 columns", async () => {
    const wide = spark.createDataFrame([upTo(2000), upTo(2000)]);
    const totals = wide.na.drop(1999).join(wide.select("_1"), "_1").distinct().union(wide).groupBy().sum();
    expect((await totals.first()).toSeq()).toEqual(upTo(2000).map((i) => BigInt(3 * i)));
  });
});
