import { realpathSync } from "node:fs";
import { join } from "node:path";
import { type Dataset, SparkSession } from "firesteel";
import { col, sum, udf } from "firesteel/functions";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { comparerOnSpark } from "../../lambda/random/on-spark.js";
import { SPARK_URL } from "../../services/spark.js";
import { scratchFolder } from "../../support/scratch.js";
import { newSession } from "../../support/sessions.js";
import { expectSame, failure, remoteSession, sorted } from "./sessions.js";

const spark = SparkSession.builder().remote(SPARK_URL).create();
afterAll(() => spark.stop());

const Sale = z.object({ id: z.int32(), shop: z.string(), units: z.int32().nullable(), price: z.number() });
type Sale = z.infer<typeof Sale>;
const SALES = Array.from({ length: 12 }, (_, id) => ({
  id,
  shop: "abc"[id % 3],
  units: id % 5 === 0 ? null : id % 4,
  price: id / 2,
}));
const sales = (s: SparkSession) => s.createDataset(SALES, Sale);
const shops = (s: SparkSession) =>
  s.createDataset(
    [
      { name: "a", floor: 1 },
      { name: "z", floor: 2 },
    ],
    z.object({ name: z.string(), floor: z.int() }),
  );
const opaque = ((text: string) => text.toUpperCase()).bind(null);
const explained = (rows: Dataset<any>) => rows.queryExecution.explainString();

function warnings() {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  return () => warn.mock.calls.join("\n");
}

const PROGRAMS: Record<string, (s: SparkSession) => Dataset<any>> = {
  aggregates: (s) =>
    sales(s)
      .groupByKey((r) => ({ shop: r.shop, isOdd: r.id % 2 === 1 }))
      .agg((g) => ({
        ...g.key,
        counts: [g.count(), g.countIf((r) => r.price > 2), g.countDistinct((r) => r.units)],
        numbers: [g.sum((r) => r.units), g.avg((r) => r.price), g.median((r) => r.price), g.variance((r) => r.price)],
        cheapest: g.minBy((r) => r.price).id,
        all: g.collect((r) => r.id).toSorted((a, b) => a - b),
      })),
  reduceGroups: (s) =>
    sales(s)
      .groupByKey((r) => r.shop)
      .reduceGroups((a, b) => ({ ...a, price: a.price + b.price })),
  mapGroups: (s) =>
    sales(s)
      .groupByKey((r) => r.shop)
      .mapGroups((shop, rows) => `${shop}${rows.filter((r) => r.units).length}`),
  windows: (s) =>
    sales(s)
      .window((r) => r.shop)
      .orderBy((r) => r.price, "desc")
      .map((r, w) => ({
        id: r.id,
        rank: w.rank(),
        total: w.sum((o) => o.units),
        before: w.lag((o) => o.id),
        mid: w.median((o) => o.price),
      })),
  "an outer join": (s) => sales(s).joinWith(shops(s), (r, shop) => r.shop === shop.name && r.id < 7, "full"),
  "typed and untyped steps in turn": (s) => {
    const dear = sales(s)
      .as("s")
      .filter((r) => r.price > 1);
    return dear
      .where("s.id < 9")
      .join(shops(s), dear.col("shop").equalTo(col("name")))
      .select("s.id", "floor")
      .as(z.object({ id: z.int(), floor: z.int() }))
      .flatMap((r) => [r.id, r.floor]);
  },
  "a union of row types in two orders": (s) =>
    sales(s)
      .map((r) => ({ a: r.id, b: r.shop }))
      .union(shops(s).map((r) => ({ b: r.name, a: r.floor })))
      .distinct(),
  UDFs: (s) => {
    const half = udf((n: number) => n / 2);
    s.udf.register("label", (shop: string, n: number) => `${shop}:${n}`);
    return sales(s)
      .groupBy("shop")
      .agg(half(sum(half("units"))).as("q"))
      .selectExpr("label(shop, q)");
  },
};

test.each(Object.keys(PROGRAMS))("a typed program gives the same rows: %s", (name) =>
  expectSame(spark, PROGRAMS[name]),
);

test("a sort is stable, and a reduction takes the rows in order", async () => {
  await expectSame(spark, (s) => sales(s).orderBy((r) => r.units, "desc"), true);
  expect(
    await sales(spark)
      .map((r) => r.shop)
      .reduce((a, b) => a + b),
  ).toBe("abcabcabcabc");
});

test("Spark pushes a lambda's filter into the scan, and still reports a NULL that the row type forbids", async () => {
  const path = join(scratchFolder(), "sales");
  await sales(newSession()).write.parquet(path);
  const plan = await explained(
    spark.read
      .parquet(path)
      .as(Sale)
      .filter((r) => r.price > 3 && r.shop === "a")
      .map((r) => r.id),
  );
  expect(plan).toMatch(
    /PushedFilters: \[.*GreaterThan\(price,3\.0\).*EqualTo\(shop,a\).*ReadSchema: struct<id:int,shop:string,price:double>/,
  );
  const mixed = spark.read
    .parquet(path)
    .as(Sale)
    .where("id BETWEEN 2 AND 8 AND shop IN ('a', 'b')")
    .filter((r) => r.price < 3);
  expect(await explained(mixed)).toMatch(
    /PushedFilters: \[.*GreaterThanOrEqual\(id,2\).*In\(shop.*LessThan\(price,3\.0\)/,
  );
  expect((await mixed.collect()).map((r) => r.id)).toEqual([3, 4]);
  const required = spark.read.parquet(path).as(z.object({ units: z.int32() }));
  expect((await failure(required.filter((r) => r.units > 100).count())).code).toBe("NOT_NULL_ASSERT_VIOLATION");
});

test("a lambda compares strings exactly, where SQL follows a collation or pads a CHAR", async () => {
  const path = join(scratchFolder(), "names");
  await spark.sql(
    `CREATE TABLE collated (name STRING COLLATE UTF8_LCASE, code CHAR(3)) USING parquet LOCATION '${path}'`,
  );
  onTestFinished(async () => void (await spark.sql("DROP TABLE collated")));
  await spark.sql("INSERT INTO collated VALUES ('a', 'x'), ('A', 'x')");
  const Named = z.object({ name: z.string().nullable(), code: z.string().nullable() });
  const isSmall = udf((name: string) => name === "a");
  for (const rows of [spark.table("collated"), spark.read.parquet(path)]) {
    const counted = [
      rows.where("name = 'a' AND code = 'x'"),
      rows.as(Named).filter((r) => r.name === "a"),
      rows.where(isSmall("name")),
      rows.as(Named).filter((r) => r.code === "x"),
    ];
    expect(await Promise.all(counted.map((each) => each.count()))).toEqual([2, 1, 1, 0]);
  }
});

test("half of a surrogate pair cannot be stored", async () => {
  const starts = (...texts: string[]) =>
    spark.createDataset(texts, z.string()).map((text) => ({ start: text.slice(0, 2) }));
  expect((await starts("", "a\nb", "😀!", "é").collect()).map((r) => r.start)).toEqual(["", "a\n", "😀", "é"]);
  expect((await failure(starts("a😀").collect())).code).toBe("INVALID_EXTERNAL_TYPE");
});

function positive(n: number) {
  if (n <= 0) throw new RangeError(`${n} is not positive`);
  return n;
}

test("a lambda throws for the rows that reach it, and for no other", async () => {
  const error = await failure(
    sales(spark)
      .map((r) => positive(r.id - 3))
      .collect(),
  );
  expect(error.message).toMatch(
    /^\[FAILED_EXECUTE_UDF\] The function at .*lambdas\.ts:\d+:\d+ threw RangeError: -3 is not positive/,
  );
  // Spark would move this filter below the join, where it would meet the id 0.
  const paired = (s) => sales(s).joinWith(sales(s), (a: Sale, b: Sale) => a.id === b.id + 1) as Dataset<[Sale, Sale]>;
  await expectSame(spark, (s) => paired(s).filter(([a]) => positive(a.id) > 5));
});

test("a lambda that is not for Spark runs here at the end of a query, on what Spark has filtered and pruned", async () => {
  const program = (s: SparkSession) =>
    sales(s)
      .filter((r) => r.id > 3 && opaque(r.shop) === "A")
      .map((r) => Math.sin(r.price));
  await expectSame(spark, program, true);
  expect(await program(spark).count()).toBe(2);
  const [, here, lambdas] = (await explained(program(spark))).split(/== (?:Here, on the streamed result|Lambdas) ==/);
  expect(here).not.toMatch(/units|> 3/);
  expect(lambdas).toMatch(
    /filter: runs here \(it is not translated.*\n.*map: runs here \(Spark has no exact `Math.sin`\)/,
  );
  await expectSame(spark, (s) =>
    sales(s).withColumn("big", udf(opaque, "string")("shop")).where("big = 'B'").select("id"),
  );
  await expectSame(spark, (s) => sales(s).mapPartitions((rows) => rows.map((r) => r.id)));
});

test("anywhere else it is an error with its line, as it is in strict mode", async () => {
  const waves = (s) => (sales(s) as Dataset<Sale>).map((r) => ({ wave: Math.sin(r.price) }));
  const works = [
    waves(spark)
      .orderBy((r) => r.wave)
      .collect(),
    waves(spark).groupBy("wave").count().collect(),
    waves(spark).write.parquet(join(scratchFolder(), "never")),
    waves(remoteSession({ "firesteel.lambdas.strict": true })).collect(),
  ];
  for (const error of await Promise.all(works.map(failure)))
    expect(error.message).toMatch(
      /^\[FIRESTEEL_LAMBDA_NOT_REMOTE\] \S*lambdas\.ts:\d+:\d+ {2}this map cannot run on Spark: Spark has no exact `Math.sin`/,
    );
  spark.udf.register("twice", (n: number) => 2 * n);
  expect((await failure(spark.sql("SELECT twice(1)").collect())).message).toContain("the UDF `twice` in SQL text");
});

test("a large result does not come here for a lambda without a warning", async () => {
  const warned = warnings();
  expect(
    await spark
      .range(120_000)
      .filter((n) => opaque(`${n}`) === "7")
      .collect(),
  ).toEqual([7]);
  expect(warned()).toMatch(/lambdas\.ts:\d+:\d+ {2}this lambda cannot run on Spark, so a large result/);
});

test("a value that outgrows Spark's numbers starts the query again, with the lambda here", async () => {
  const warned = warnings();
  const digits = spark.createDataset([2n ** 62n], z.bigint()).map((n) => `${n * n * n}`);
  expect(sorted(await digits.collect())).toEqual([`${2n ** 186n}`]);
  expect(warned()).toContain("more than 38 digits");
  const error = await failure(digits.orderBy((text) => text).collect());
  expect(error.message).toMatch(/^\[FIRESTEEL_NOT_EXACT_ON_SPARK\] \S*lambdas\.ts:\d+:\d+ {2}Spark has no exact/);
});

test("random ones give what plain arrays do", async () => {
  const { lambdas, translated, differences } = await comparerOnSpark(SPARK_URL)(realpathSync(scratchFolder()), 1, 40);
  expect(differences).toEqual([]);
  expect(translated / lambdas).toBeGreaterThan(0.85);
});
