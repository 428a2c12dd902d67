import { mkdirSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { newSession, TINY_TASKS, tuples } from "../support/sessions.js";

const spark = newSession();
const ids = (from: number, to: number) => spark.range(from, to).selectExpr("id", "id % 2 AS p");
const idsIn = async (path: string) => (await tuples(spark.read.parquet(path).orderBy("id"))).map(([id]) => Number(id));
const partsIn = (path: string) =>
  (readdirSync(path, { recursive: true }) as string[]).filter((name) => name.includes("part-")).sort();
const withoutJob = (name: string) => name.replace(/(?<=\d{5})-[\da-f-]{36}/, "-JOB");

const PAIRS = "SELECT * FROM VALUES (6, 'f'), (5, 'e'), (3, NULL), (NULL, 'd'), (2, 'b'), (1, 'a') AS t(a, b)";

/** What Spark 4.0 writes for PAIRS in 4 buckets of (a, b), sorted by b. */
const SPARK_BUCKETS = {
  "part-00000-JOB_00001.c000.snappy.parquet": [1],
  "part-00000-JOB_00002.c000.snappy.parquet": [null, 6],
  "part-00000-JOB_00003.c000.snappy.parquet": [3, 2, 5],
};

async function contentsOf(folder: string) {
  const contents = {};
  for (const name of partsIn(folder))
    contents[withoutJob(name)] = (await tuples(spark.read.parquet(join(folder, name)))).map(([a]) => a);
  return contents;
}

test("buckets have Spark's rows, order and names, in a folder or a table", async () => {
  const folder = scratchFolder();
  const session = newSession({ "spark.sql.warehouse.dir": folder });
  const writer = () => session.sql(PAIRS).write.bucketBy(4, "a", "B").sortBy("b");
  await writer().parquet(join(folder, "plain"));
  await writer().saveAsTable("saved");
  await session.sql("CREATE TABLE made (a INT, b STRING) CLUSTERED BY (a, b) SORTED BY (b ASC) INTO 4 BUCKETS");
  await session.sql(`INSERT INTO made ${PAIRS}`);
  for (const name of ["plain", "saved", "made"]) expect(await contentsOf(join(folder, name))).toEqual(SPARK_BUCKETS);

  await session.sql(PAIRS).write.mode("append").saveAsTable("saved");
  expect(partsIn(join(folder, "saved")).filter((name) => /_0000[123]\./.test(name))).toHaveLength(6);
  const other = session.sql(PAIRS).write.bucketBy(2, "a").mode("append").saveAsTable("saved");
  await expect(other).rejects.toThrow("is CLUSTERED BY (a, B) SORTED BY (b) INTO 4 BUCKETS");
  expect(String(await tuples(session.sql("SHOW CREATE TABLE made")))).toContain("SORTED BY (b)\nINTO 4 BUCKETS");
});

test("on threads, each file of a partition's bucket is sorted and no longer than asked", async () => {
  const path = join(scratchFolder(), "out");
  const rows = newSession(TINY_TASKS).range(100).selectExpr("id * 37 % 100 AS id", "id % 2 AS p");
  await rows.write.partitionBy("p").bucketBy(3, "id").sortBy("id").option("maxRecordsPerFile", 4).parquet(path);
  for (const name of partsIn(path)) {
    const found = await tuples(spark.read.parquet(join(path, name)).selectExpr("int(id)", "pmod(hash(id), 3)"));
    expect(found.length).toBeLessThanOrEqual(4);
    expect(found).toEqual(found.toSorted(([a], [b]) => a - b).map(([id]) => [id, Number(/_(\d+)\./.exec(name)?.[1])]));
  }
  expect(await idsIn(path)).toEqual([...Array(100).keys()]);
});

test("maxRecordsPerFile is an option and a setting, and leaves no empty file", async () => {
  const folder = scratchFolder();
  await ids(0, 6).write.option("maxRecordsPerFile", 3).parquet(join(folder, "a"));
  expect(await contentsOf(join(folder, "a"))).toEqual({
    "part-00000-JOB-c000.snappy.parquet": [0n, 1n, 2n],
    "part-00000-JOB-c001.snappy.parquet": [3n, 4n, 5n],
  });
  const limited = newSession({ "spark.sql.files.maxRecordsPerFile": 2 });
  await limited.range(5).write.csv(join(folder, "b"));
  await limited.range(0).write.csv(join(folder, "c"));
  await limited.range(5).write.option("maxRecordsPerFile", 0).csv(join(folder, "d"));
  expect(["b", "c", "d"].map((name) => partsIn(join(folder, name)).length)).toEqual([3, 1, 1]);
});

test.each([
  ["buckets", (writer) => writer.bucketBy(2, "id").sortBy("id")],
  ["a row limit", (writer) => writer.partitionBy("p").option("maxRecordsPerFile", 1)],
  ["a single file", (writer) => writer.option("singleFile", true)],
])("the four save modes, with %s", async (_, layout) => {
  const folder = scratchFolder();
  const path = join(folder, "out");
  const save = (mode, from) => layout(ids(from, from + 2).write.mode(mode)).parquet(path);
  await save("append", 0);
  await expect(save("error", 2)).rejects.toThrow("PATH_ALREADY_EXISTS");
  await save("ignore", 4);
  await save("append", 6);
  expect(await idsIn(path)).toEqual([0, 1, 6, 7]);
  await layout(spark.read.parquet(path).where("id > 0").write.mode("overwrite")).parquet(path);
  expect(await idsIn(path)).toEqual([1, 6, 7]);
  expect(readdirSync(folder)).toEqual(["out"]);
});

test("a single file holds the rows in order, and changes places with a folder", async () => {
  const path = join(scratchFolder(), "deep", "out.csv");
  const rows = newSession(TINY_TASKS).range(100);
  await rows.write.csv(path);
  await rows.write.options({ singleFile: true, header: true }).mode("overwrite").csv(path);
  expect(readFileSync(path, "utf8")).toBe(`${["id", ...Array(100).keys()].join("\n")}\n`);
  await expect(rows.write.mode("append").csv(path)).rejects.toThrow("it is a file");
  await rows.write.mode("overwrite").csv(path);
  expect(statSync(path).isDirectory()).toBe(true);
  await expect(rows.write.option("singleFile", true).mode("append").csv(path)).rejects.toThrow("it is a folder");
});

test("an append to a single text file keeps its bytes, and needs its header", async () => {
  const path = join(scratchFolder(), "log.csv");
  const append = (rows, options = {}) =>
    rows.write
      .options({ singleFile: true, header: true, ...options })
      .mode("append")
      .csv(path);
  writeFileSync(path, "id,p\r\n007,n/a");
  await append(ids(1, 3));
  await append(ids(0, 0));
  await expect(append(ids(1, 3).select("p", "id"))).rejects.toThrow("header");
  await expect(append(ids(1, 3), { compression: "gzip" })).rejects.toThrow("compressed");
  expect(readFileSync(path, "utf8")).toBe("id,p\r\n007,n/a\n1,1\n2,0\n");
});

test("an append to a single Parquet file needs its columns", async () => {
  const path = join(scratchFolder(), "a.parquet");
  const append = (rows) => rows.write.option("singleFile", true).mode("append").parquet(path);
  await append(ids(0, 1));
  await append(ids(1, 2).select("p", "id"));
  await expect(append(ids(2, 3).select("id"))).rejects.toThrow("columns");
  await expect(append(ids(2, 3).selectExpr("string(id) AS id", "p"))).rejects.toThrow("columns");
  expect(await tuples(spark.read.parquet(path))).toEqual([
    [0n, 0n],
    [1n, 1n],
  ]);
});

test.each([
  [(writer) => writer.sortBy("id"), "SORT_BY_WITHOUT_BUCKETING"],
  [(writer) => writer.bucketBy(0, "id"), "INVALID_BUCKET_COUNT"],
  [(writer) => writer.bucketBy(2, "idd"), /COLUMN_NOT_DEFINED_IN_TABLE.*id/],
  [(writer) => writer.partitionBy("p").bucketBy(2, "p"), "BUCKET_COLUMN_IN_PARTITION_COLUMNS"],
  [(writer) => writer.option("maxRecordsPerFile", "many"), "takes an integer"],
  [(writer) => writer.option("singleFile", "yes"), "true or false"],
  [(writer) => writer.option("singleFile", true).partitionBy("p"), "cannot be split"],
])("a bad layout is refused, and writes nothing: %s", async (layout, message) => {
  const folder = scratchFolder();
  await expect(layout(ids(0, 2).write).parquet(join(folder, "out"))).rejects.toThrow(message);
  expect(readdirSync(folder)).toEqual([]);
});

test("no partition value leaves the folder, and each reads back as in Spark", async () => {
  const folder = scratchFolder();
  const values = ["../x", "a/b", "..", ".", "/", "a\\b", "%2F", " ", "_x", "a=b", "*", "é\n", "", null];
  const rows = spark.createDataFrame(
    values.map((p, id) => [id, p]),
    "id INT, p STRING",
  );
  const path = join(folder, "deep", "out");
  for (const partitionOverwriteMode of ["static", "dynamic"]) {
    await rows.write.partitionBy("p").mode("overwrite").options({ partitionOverwriteMode }).json(path);
    expect(await tuples(spark.read.json(path).orderBy("id").select("p"))).toEqual(values.map((p) => [p || null]));
  }
  expect(partsIn(folder).every((name) => /^deep\/out\/p=[^/]+\/part-[^/]+$/s.test(name))).toBe(true);
  expect(readdirSync(join(folder, "deep"))).toEqual(["out"]);
});

test("modifiedAfter and modifiedBefore choose files, in the zone that is asked for", async () => {
  const folder = scratchFolder();
  for (const hour of [1, 2, 3]) {
    writeFileSync(join(folder, `${hour}.csv`), `${hour}\n`);
    utimesSync(join(folder, `${hour}.csv`), 0, new Date(`2024-01-01T0${hour}:00:00-08:00`));
  }
  const read = async (options) => String(await tuples(spark.read.options(options).csv(folder)));
  expect(await read({ modifiedAfter: "2024-01-01T01:00:00" })).toBe("2,3");
  expect(await read({ modifiedBefore: "2024-01-01T10:30:00", timeZone: "UTC" })).toBe("1,2");
  await expect(read({ modifiedAfter: "yesterday-ish" })).rejects.toThrow("modifiedAfter");
});

test.each([
  ["M%C3%BCnchen", "München"],
  ["%E6%9D%B1%20%F0%9F%97%BC", "東 🗼"],
  ["M%25C3%25BC", "M%C3%BC"],
  ["M%FCnchen", "München"],
])("the folder city=%s holds its value", async (name, city) => {
  const folder = scratchFolder();
  mkdirSync(join(folder, `city=${name}`));
  writeFileSync(join(folder, `city=${name}`, "a.txt"), "x");
  expect(await tuples(spark.read.text(folder))).toEqual([["x", city]]);
});

test.each([
  ["1", ["p=01/q=x", "P=1/q=%78"], ["p=01/q=y", "p=1.5/q=x", "p=one/q=x"]],
  ["'1'", ["p=%31/q=x"], ["p=01/q=x"]],
  ["'é'", ["p=%C3%A9/q=x"], ["p=e/q=x"]],
  ["1.3", ["p=1.30/q=x"], ["p=1.26/q=x"]],
  ["DATE'2024-01-02'", ["p=2024-1-2/q=x"], ["p=2024-01-02 10%3A00%3A00/q=x"]],
  ["int(NULL)", ["p=/q=x"], ["p=null/q=x"]],
])("a dynamic overwrite of %s replaces %j and keeps %j", async (value, replaced, kept) => {
  const folder = scratchFolder();
  for (const name of [...replaced, ...kept]) {
    mkdirSync(join(folder, name), { recursive: true });
    writeFileSync(join(folder, name, "part-old"), "");
  }
  const rows = spark.sql(`SELECT 0 id, ${value} p, 'x' q`);
  await rows.write.partitionBy("p", "q").mode("overwrite").option("partitionOverwriteMode", "dynamic").json(folder);
  expect(partsIn(folder).filter((name) => name.endsWith("old"))).toEqual(kept.map((name) => `${name}/part-old`));
  expect(partsIn(folder).length).toBe(kept.length + 1);
});
