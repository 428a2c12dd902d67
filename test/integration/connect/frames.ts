import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Decimal, SparkSession, Window } from "firesteel";
import * as F from "firesteel/functions";
import { afterAll, expect, test } from "vitest";
import { z } from "zod";
import { SPARK_URL } from "../../services/spark.js";
import { scratchFolder } from "../../support/scratch.js";
import { newSession } from "../../support/sessions.js";
import { expectSame, failure, remoteSession, sorted } from "./sessions.js";

const { col, expr, lit } = F;
const spark = SparkSession.builder().remote(SPARK_URL).create();
afterAll(() => spark.stop());

const people = (s: SparkSession) =>
  s.createDataFrame(
    [
      [1, "Ann", "x", 2.5],
      [2, "Bo", "x", null],
      [3, null, "y", 7],
      [4, "Cy", "y", 1],
    ],
    "id INT, name STRING, team STRING, score DOUBLE",
  );
const teams = (s: SparkSession) =>
  s.createDataFrame(
    [
      ["x", 10],
      ["z", 30],
    ],
    "team STRING, floor INT",
  );

const PROGRAMS: Record<string, (s: SparkSession) => any> = {
  "columns and filters": (s) =>
    people(s)
      .where("id > 1 AND team IN ('x', 'y')")
      .withColumn("a.b", F.when(col("score").isNull(), -1).otherwise(col("score").multiply(2)))
      .withColumnRenamed("name", "who")
      .drop("team")
      .select("*", F.upper("who"), col("id").cast("string").as("text"), expr("id NOT BETWEEN 2 AND 3 AS outside")),
  "nested values": (s) =>
    people(s).select(
      F.struct("id", "name")
        .withField("n", lit([1, 2]))
        .dropFields("id")
        .as("s"),
      F.transform(F.array("id", "id"), (x, i) => x.plus(i))
        .getItem(1)
        .as("second"),
      F.posexplode(F.split("team", "")).as(["at", "letter"]),
    ),
  aggregates: (s) => people(s).groupBy("team").agg(F.count("*"), F.countDistinct("name"), F.avg("score").as("mean")),
  "each number": (s) => people(s).groupBy("team").sum(),
  rollup: (s) => people(s).rollup("team", "name").agg(F.sum("id"), F.grouping("name")),
  pivot: (s) => people(s).groupBy("name").pivot("team").sum("id").unpivot(["name"], "team", "total"),
  windows: (s) => {
    const byTeam = Window.partitionBy("team").orderBy(F.desc("id"));
    return people(s).select("id", F.rank().over(byTeam).as("r"), F.sum("id").over(byTeam.rowsBetween(-1, 0)).as("t"));
  },
  joins: (s) => people(s).join(teams(s), "team", "full"),
  "a join of two views of one frame": (s) => {
    const all = people(s);
    const best = all.where("score > 2").select(col("id").as("best"), "team");
    return all.join(best, all.col("team").equalTo(best.col("team"))).select(all.col("id"), "best");
  },
  subqueries: (s) =>
    people(s)
      .where(col("id").lt(people(s).agg(F.max("id")).scalar()))
      .select("id"),
  sets: (s) => people(s).select("team").unionByName(teams(s), true).distinct().except(teams(s)),
  "missing values": (s) =>
    people(s)
      .na.fill({ score: 0 })
      .na.drop()
      .na.replace("id", new Map([[1, 100]])),
  "limit and offset": (s) => people(s).repartition(2).orderBy(F.desc("id")).offset(1).limit(2).toDF("a", "b", "c", "d"),
  parameters: (s) => s.sql("SELECT :a + 1 AS a, :b AS b, :c AS c", { a: 1, b: "'; --", c: [new Date(5)] }),
  template: (s) => s.sql`SELECT ${Decimal.from("1.50")} AS a, ${2n ** 60n} AS b`,
  "two columns of one name": (s) => s.sql("SELECT 1 AS a, 'x' AS a, struct(1 AS b, 2 AS b) AS c").limit(5),
};

test.each(Object.keys(PROGRAMS))("a DataFrame program gives the same rows and names: %s", async (name) => {
  await expectSame(spark, PROGRAMS[name]);
});

test("values of every type go to Spark and come back", async () => {
  const local =
    newSession().sql(`SELECT TRUE a, 1Y b, 2S c, -9223372036854775808 d, 1.5F e, -0D f, 12345678901234567890123.45 g,
    'a😀' h, X'00FF' i, DATE'1500-02-28' j, TIMESTAMP'2024-03-10 02:30:00.123' k, TIMESTAMP_NTZ'2024-03-10 02:30:00' l,
    INTERVAL '1-2' YEAR TO MONTH m, INTERVAL '1 02:03:04.5' DAY TO SECOND n, array(struct(1 x, array(NULL, 'y') y)) o,
    map('k', map(1, 2.5D)) p, NULL q, array(INTERVAL '3' MONTH) r`);
  const [rows, schema] = [await local.collect(), await local.schema()];
  const remote = spark.createDataFrame(rows, schema);
  expect(await remote.collect()).toEqual(rows);
  expect(await remote.dtypes()).toEqual(await local.dtypes());
  expect(await remote.limit(0).collect()).toEqual([]);
  expect(await spark.createDataFrame([], "a INT").count()).toBe(0);
});

test("the actions", async () => {
  const numbers = spark.range(3, 30, 3);
  expect([await numbers.count(), await numbers.take(2), await numbers.tail(1), await numbers.isEmpty()]).toEqual([
    9,
    [3, 6],
    [27],
    false,
  ]);
  expect((await numbers.toArrow()).numRows).toBe(9);
  expect(await spark.emptyDataFrame.count()).toBe(0);
});

test("commands run in order without being awaited, and a query is not run until an action", async () => {
  const own = remoteSession();
  own.sql("CREATE TEMP VIEW a AS SELECT 1 AS n");
  own.sql("SET spark.sql.session.timeZone = Asia/Tokyo");
  const failing = own.sql("SELECT raise_error('no')");
  expect((await own.sql("SELECT n, current_timezone() FROM a").first()).toSeq()).toEqual([1, "Asia/Tokyo"]);
  expect(own.conf.get("spark.sql.session.timeZone")).toBe("Asia/Tokyo");
  expect((await own.sql("SHOW VIEWS").collect()).map((row) => row.getAs("viewName"))).toEqual(["a"]);
  expect((await failure(failing.collect())).code).toBe("USER_RAISED_EXCEPTION");
  expect(await own.newSession().catalog.tableExists("a")).toBe(false);
});

test("settings reach Spark, and the time zone is this process's", async () => {
  const own = remoteSession({ "spark.sql.ansi.enabled": false, "spark.executor.memory": "1g" });
  const probe = async () => (await own.sql("SELECT try_cast(1 AS INT), current_timezone(), 1 / 0").first()).toSeq();
  expect(await probe()).toEqual([1, process.env.TZ, null]);
  own.conf.unset("spark.sql.ansi.enabled");
  expect((await failure(probe())).code).toBe("DIVIDE_BY_ZERO");
});

test("a DataFrame keeps the view that it was made from", async () => {
  spark.range(2).createOrReplaceTempView("kept");
  const [bySql, byName] = [
    spark.sql("WITH w AS (SELECT id + 1 AS id FROM kept) SELECT * FROM w; -- end"),
    spark.table("kept"),
  ];
  bySql.createOrReplaceTempView("kept");
  const ids = async (frame) => (await frame.collect()).map((row) => Number(row.get(0)));
  expect([await ids(bySql), await ids(byName), await ids(spark.sql("TABLE kept"))]).toEqual([
    [1, 2],
    [0, 1],
    [1, 2],
  ]);
});

test("files are written and read, and a row type finds its columns by a CSV header", async () => {
  const folder = scratchFolder();
  await people(spark).write.partitionBy("team").parquet(join(folder, "people"));
  await expectSame(spark, (s) => s.read.parquet(join(folder, "people")));
  expect((await failure(people(spark).write.parquet(join(folder, "people")))).code).toBe("PATH_ALREADY_EXISTS");
  writeFileSync(join(folder, "a.csv"), "y,extra,x\n1,a,b\n");
  await expectSame(spark, (s) => s.read.csv(join(folder, "a.csv")).as(z.object({ x: z.string(), y: z.int() })));
});

test("tables and the catalog", async () => {
  const { catalog } = spark;
  const name = `people_${Date.now()}`;
  await people(spark).write.option("path", scratchFolder()).mode("overwrite").saveAsTable(name);
  await people(spark).write.insertInto(name);
  expect(await spark.table(name).count()).toBe(8);
  expect(await catalog.getTable(name)).toEqual({
    name,
    database: "default",
    description: null,
    tableType: "EXTERNAL",
    isTemporary: false,
  });
  expect((await catalog.listColumns(name)).map(({ name, dataType }) => `${name} ${dataType}`)).toContain(
    "score double",
  );
  expect((await catalog.listTables(undefined, "people_*")).map((table) => table.name)).toContain(name);
  expect([await catalog.currentDatabase(), await catalog.functionExists("abs"), await catalog.isCached(name)]).toEqual([
    "default",
    true,
    false,
  ]);
  await spark.sql(`DROP TABLE ${name}`);
  expect(await catalog.tableExists(name)).toBe(false);
});

test("cache() keeps the rows on Spark", async () => {
  const doubled = spark
    .range(5)
    .map((n) => n * 2)
    .cache();
  const large = doubled.filter((n) => n > 4);
  expect(sorted(await large.collect())).toEqual([6, 8]);
  expect(await large.queryExecution.explainString()).toContain("InMemoryRelation");
  doubled.unpersist();
  expect(await large.queryExecution.explainString()).not.toContain("InMemoryRelation");
});

test("a hint reaches Spark", async () => {
  const joined = people(spark).join(teams(spark).hint("merge"), "team");
  expect(await joined.queryExecution.explainString()).toContain("SortMergeJoin");
});

test("Spark's errors have their class and the program's line", async () => {
  const error = await failure(people(spark).select("nmae").collect());
  expect([error.name, error.code]).toEqual(["FiresteelError", "UNRESOLVED_COLUMN.WITH_SUGGESTION"]);
  expect(error.message).toMatch(/`name`.*\n {2}at test.integration.connect.frames\.ts:\d+/s);
  expect((await failure(spark.sql("SELEC 1"))).code).toBe("PARSE_SYNTAX_ERROR");
  expect((await failure(spark.read.parquet("/no/such/folder").count())).code).toBe("PATH_NOT_FOUND");
});

test("a chain of 520 steps, and a condition of 520 terms", async () => {
  let frame = spark.range(3).toDF();
  for (let i = 0; i < 520; i++)
    frame = i % 44 === 0 ? frame.select(col("id").plus(1).as("id")) : frame.alias(`step${i}`);
  const condition = Array.from({ length: 520 }, (_, i) => col("id").equalTo(13 + i)).reduce((a, b) => a.or(b));
  expect((await frame.where(condition).collect()).map((row) => row.get(0))).toEqual([13n, 14n]);
});

test("local rows and a result that are larger than gRPC's usual 4 MB", async () => {
  const rows = Array.from({ length: 6 }, (_, id) => ({ id, text: String(id).repeat(id === 0 ? 6e6 : 1e6) }));
  const sent = spark.createDataset(rows, z.object({ id: z.int32(), text: z.string() }));
  expect((await sent.collect()).every((row, i) => row.text === rows[i].text)).toBe(true);
  expect(await sent.count()).toBe(6);
});
