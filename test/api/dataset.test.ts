import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FiresteelError, SparkSession } from "firesteel";
import { col, count, desc, lit, sum, when } from "firesteel/functions";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { scratchFolder } from "../support/scratch.js";
import { FLIGHTS, newSession, printed, tuples } from "../support/sessions.js";

const spark = newSession();
const Pet = z.object({ name: z.string(), kind: z.string(), age: z.int32().nullable() });
const PETS = [
  { name: "Rex", kind: "dog", age: 3 },
  { name: "タマ", kind: "cat", age: null },
  { name: "Sir Reginald\nWhiskers III", kind: "cat", age: 12 },
];
const pets = spark.createDataset(PETS, Pet);

describe("actions", () => {
  test("give the rows", async () => {
    expect([await pets.count(), await pets.first(), await pets.take(2), await pets.isEmpty()]).toEqual([
      3,
      PETS[0],
      PETS.slice(0, 2),
      false,
    ]);
    expect(await spark.range(10, 0, -4).collect()).toEqual([10, 6, 2]);
    await expect(pets.limit(0).first()).rejects.toThrow("found no rows");
  });

  test("show prints Spark's table", async () => {
    expect(await printed(() => pets.show())).toBe(`+--------------------+----+----+
|                name|kind| age|
+--------------------+----+----+
|                 Rex| dog|   3|
|                タマ| cat|NULL|
|Sir Reginald\\nWhi...| cat|  12|
+--------------------+----+----+
`);
    expect(await printed(() => pets.select("age").show(1, false))).toBe(
      "+---+\n|age|\n+---+\n|3  |\n+---+\nonly showing top 1 row\n",
    );
  });

  test("explain shows the four plans, and the loops", async () => {
    const query = pets.filter((p) => p.kind === "a secret");
    expect((await printed(() => query.explain("extended"))).match(/(?<=== ).*(?= ==)/g)).toEqual([
      "Parsed Logical Plan",
      "Analyzed Logical Plan",
      "Optimized Logical Plan",
      "Physical Plan",
      "Lambdas",
    ]);
    const [, loop] = (await printed(() => query.explain("codegen"))).split("== Loop 1 ==");
    expect(loop).toContain("rows: for (");
    expect(loop).not.toMatch(/secret|kind/);
  });
});

test("columns are named as Spark names them", async () => {
  const grouped = pets
    .groupBy("kind")
    .agg(count("*"), sum(col("age").plus(1)))
    .orderBy(desc("kind"));
  expect(await grouped.columns()).toEqual(["kind", "count(1)", "sum((age + 1))"]);
  expect(await tuples(grouped)).toEqual([
    ["dog", 1n, 4n],
    ["cat", 2n, 13n],
  ]);
});

test("DataFrame steps", async () => {
  const stage = when(col("age").lt(5), "young").when(col("age").isNull(), lit(null)).otherwise("old");
  const result = pets.withColumn("stage", stage).drop("name", "absent").withColumnRenamed("kind", "species");
  expect(await result.columns()).toEqual(["species", "age", "stage"]);
  expect((await tuples(result.select("stage"))).flat()).toEqual(["young", null, "old"]);
});

test("a Dataset joins with itself", async () => {
  const [a, b] = [pets.alias("a"), pets.alias("b")];
  const older = a.join(b, a.col("age").gt(b.col("age"))).select("a.age", "b.age");
  expect(await tuples(older)).toEqual([[12, 3]]);
});

test("joinWith gives pairs, with null for no match", async () => {
  const sounds = spark.createDataset(
    [{ kind: "dog", sound: "woof" }],
    z.object({ kind: z.string(), sound: z.string() }),
  );
  const pairs = pets.joinWith(sounds, (p, s) => p.kind === s.kind, "left").orderBy(([p]) => p.age);
  expect(await pairs.collect()).toEqual([
    [PETS[1], null],
    [PETS[0], { kind: "dog", sound: "woof" }],
    [PETS[2], null],
  ]);
});

test("a cached Dataset is read once, until it is unpersisted", async () => {
  const path = join(scratchFolder(), "n.csv");
  writeFileSync(path, "1\n2\n");
  const numbers = spark.read.schema("n INT").csv(path).cache();
  expect(await Promise.all([numbers.count(), numbers.where("n > 1").count()])).toEqual([2, 1]);
  rmSync(path);
  expect(await tuples(numbers.join(numbers, "n"))).toEqual([[1], [2]]);
  await expect(numbers.unpersist().count()).rejects.toMatchObject({ code: "PATH_NOT_FOUND" });
});

describe("sql", () => {
  test("binds a view when it is called", async () => {
    spark.range(1).createOrReplaceTempView("v");
    const before = spark.sql("SELECT count(*) FROM v");
    spark.range(2).createOrReplaceTempView("V");
    expect([await tuples(before), await spark.table("v").count()]).toEqual([[[1n]], 2]);
    expect(() => spark.range(3).createTempView("v")).toThrow("exists already");
  });

  test("keeps parameters as values", async () => {
    expect(await tuples(spark.sql("SELECT :a, :b + 1", { a: "'; --", b: 2n }))).toEqual([["'; --", 3n]]);
  });

  test("checks a query when it is awaited, and does not run it", async () => {
    await expect(async () => await spark.sql("SELECT nothing")).rejects.toThrow("UNRESOLVED_COLUMN");
    expect(await spark.sql("SELECT 1 / (id - id) FROM range(1)")).not.toHaveProperty("then");
  });
});

test("settings are checked, and a stopped session is replaced", async () => {
  expect(() => spark.conf.set("firesteel.lambdas.strikt", true)).toThrow("[`firesteel.lambdas.strict`");
  expect(() => SparkSession.builder().master("yarn")).toThrow("local[N]");
  const first = SparkSession.builder().getOrCreate();
  expect(SparkSession.builder().appName("again").getOrCreate()).toBe(first);
  expect(first.conf.get("spark.app.name")).toBe("again");
  await first.stop();
  await expect(first.range(1).count()).rejects.toThrow("has been stopped");
  expect(SparkSession.builder().getOrCreate()).not.toBe(first);
});

describe("bad input gives one error with its place, and the session goes on", () => {
  const file = (name, content) => {
    const path = join(scratchFolder(), name);
    writeFileSync(path, content);
    return path;
  };
  const here = /test\/api\/dataset\.test\.ts:\d+:\d+/;
  const refuse = (p) => {
    if (p.age === null) throw new Error(`no age for ${p.name}`);
    return p.age;
  };

  test.each([
    ["a missing file", () => spark.read.parquet("no/such.parquet"), [/PATH_NOT_FOUND/, /no\/such\.parquet/, here]],
    ["an unknown column", () => pets.select("nmae"), [/UNRESOLVED_COLUMN/, /\[`name`/, here]],
    ["an unknown column in SQL", () => spark.sql("SELECT 1,\n  idd FROM range(1)").toDF(), [/`id`/, /line 2/]],
    [
      "a value that does not fit",
      () => spark.read.option("header", true).csv(file("pets.csv", "name,kind,age\nRex,dog,3\nTom,cat,old\n")).as(Pet),
      [/pets\.csv/, /line 3|:3/, /age/, /old/],
    ],
    [
      "a truncated file",
      () => spark.read.parquet(file("cut.parquet", readFileSync(FLIGHTS).subarray(0, 99_999))),
      [/cut\.parquet/],
    ],
    ["a lambda that throws", () => pets.map(refuse), [/no age for タマ/, here]],
    ["a predicate that gives a Column", () => pets.filter(() => col("age").gt(1)), [/Column/, here]],
  ])("%s", async (_, make, patterns) => {
    const failure = await make()
      .collect()
      .catch((error) => error);
    expect(failure).toBeInstanceOf(FiresteelError);
    for (const pattern of patterns) expect(failure.message).toMatch(pattern);
    expect(await pets.count()).toBe(3);
  });
});
