import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromArrays } from "apache-arrow";
import { type DataSource, Decimal } from "firesteel";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { filesUnder, scratchFolder } from "../support/scratch.js";
import { newSession, physicalPlan, TINY_TASKS, tuples } from "../support/sessions.js";

/** Collections of documents in memory. It applies no filter, and notes what it is asked. */
function documentStore(settings = {}) {
  const collections = new Map<string, any>();
  const seen = { scans: [] as any[], options: [] as any[] };
  const source: DataSource = {
    open({ options }) {
      seen.options.push(options);
      const { schema, documents } = collections.get(options.path);
      return {
        schema,
        scan(request) {
          seen.scans.push(request);
          return {
            partitions: [() => [documents.slice(0, 2)], () => [[], documents.slice(2)]],
            description: "Store: memory",
          };
        },
      };
    },
    async write({ options, schema, mode, pages }) {
      const documents = mode === "append" ? [...collections.get(options.path).documents] : [];
      for await (const page of pages) documents.push(...page.map((row) => row.toObject()));
      collections.set(options.path, { schema, documents });
    },
  };
  const spark = newSession(settings);
  spark.sources.register("Store", source);
  const documents = Array.from({ length: 20 }, (_, id) => ({ id, name: id === 3 ? undefined : `n${id}` }));
  collections.set("people", { schema: "id INT, name STRING, at TIMESTAMP, price DECIMAL(5, 2)", documents });
  return { spark, seen, collections, people: spark.read.format("STORE").load("people") };
}

const sourceOf = (schema, ...partitions) => ({ open: () => ({ schema, scan: () => ({ partitions }) }) });

function frameOf(source) {
  const spark = newSession();
  spark.sources.register("own", source);
  return spark.read.format("own").load();
}

describe("reading", () => {
  test.each([{}, TINY_TASKS])(
    "rows keep their order, and the engine applies what the source ignores",
    async (settings) => {
      const { people, seen } = documentStore(settings);
      const query = people.where("id > 1 AND name IS NOT NULL").select("name").limit(3);
      expect(await tuples(query)).toEqual([["n2"], ["n4"], ["n5"]]);
      expect(seen.scans[0]).toEqual({
        columns: ["id", "name"],
        filters: [
          { op: ">", column: "id", value: 1 },
          { op: "isNotNull", column: "name" },
        ],
        limit: 3,
      });
      expect(await people.count()).toBe(20);
      expect(seen.scans[1].columns).toEqual([]);
      expect(await physicalPlan(query)).toMatch(
        /Scan store \[id, name\] PushedLimit: 3, PushedFilters: .*Store: memory/,
      );
    },
  );

  test.each([
    ["id IN (1, 2) OR name LIKE 'n1%'", 7],
    ["id % 2 = 0", undefined],
    ["id > 1 AND length(name) = 3", undefined],
    ["id = 1 OR (id > 5 AND length(name) = 3)", undefined],
  ])("a limit goes only with the whole of %s", async (condition, limit) => {
    const { people, seen } = documentStore();
    await people.where(condition).offset(2).limit(5).collect();
    expect(seen.scans[0].limit).toBe(limit);
  });

  test("no limit passes a sort or an aggregate", async () => {
    const { people, seen } = documentStore();
    await people.orderBy("name").limit(1).collect();
    await people.distinct().limit(1).collect();
    expect(seen.scans.map(({ limit }) => limit)).toEqual([undefined, undefined]);
  });

  test("filters hold exact values, and come from lambdas too", async () => {
    const { people, seen } = documentStore();
    await people.where("at = TIMESTAMP '1970-01-01 00:00:01.000001Z' AND price < 1.25").collect();
    expect(seen.scans[0].filters.map(({ value }) => value)).toEqual([1_000_001n, Decimal.from("1.25")]);
    await people
      .as(z.object({ id: z.int32() }))
      .filter((person) => person.id >= 18)
      .collect();
    const filters = [
      { op: ">=", column: "id", value: 18 },
      { op: "isNull", column: "id" },
    ];
    expect(seen.scans[1]).toMatchObject({ columns: ["id"], filters: [{ op: "or", filters }] });
  });

  test("a page is objects, arrays or an Arrow table", async () => {
    const arrow = tableFromArrays({ other: Int32Array.of(0), n: Int32Array.of(3) });
    expect(await tuples(frameOf(sourceOf("n INT", () => [[{ n: 1 }], [[2]], arrow])))).toEqual([[1], [2], [3]]);
  });

  test("partitions are read at once, and all stop when no more rows are wanted", async () => {
    const signals: AbortSignal[] = [];
    let ended = 0;
    async function* endless(signal) {
      signals.push(signal);
      try {
        for (;;) yield [{ n: 1 }];
      } finally {
        ended++;
      }
    }
    expect(
      await frameOf(sourceOf("n INT", endless, endless))
        .limit(2)
        .count(),
    ).toBe(2);
    expect(signals.map(({ aborted }) => aborted)).toEqual([true, true]);
    await expect.poll(() => ended).toBe(2);
  });

  test("a source's own error reaches the caller", async () => {
    const failure = new RangeError("gone");
    const failing = () => {
      throw failure;
    };
    await expect(frameOf(sourceOf("n INT", () => [[[1]]], failing)).collect()).rejects.toBe(failure);
  });

  test.each([
    [sourceOf("n INT", () => [[{ n: "x" }]]), /source "own" gave a page that does not fit.*`n`/],
    [sourceOf("n INT", () => [{ n: 1 }]), /A page is an array of rows/],
    [sourceOf("n INT", () => [tableFromArrays({ n: [1.5] })]), /no INT column `n`/],
    [sourceOf("n INT", [[1]]), /an array of functions/],
    [{ open: () => ({}) }, /must give \{ schema, scan \}/],
    [{ write: async () => undefined }, /only be written to/],
  ])("a mistake in a source is named", async (source, message) => {
    await expect(frameOf(source).collect()).rejects.toThrow(message);
  });
});

test("a write and a read keep microseconds, in nested values too", async () => {
  const { spark } = documentStore();
  const rows = spark.sql(
    "SELECT t, array(named_struct('t', t)) a, 9007199254740993 b FROM VALUES (TIMESTAMP '2001-02-03 04:05:06.789012') v(t)",
  );
  await rows.write.format("store").save("copy");
  const asText = (frame) => tuples(frame.selectExpr("string(t)", "string(a)", "b"));
  expect(await asText(spark.read.format("store").load("copy"))).toEqual(await asText(rows));
});

test("names and requests are checked", async () => {
  const { spark, people } = documentStore();
  expect(() => spark.sources.register("CSV", sourceOf("n INT"))).toThrow(/DATA_SOURCE_ALREADY_EXISTS/);
  expect(() => spark.sources.register("x", {})).toThrow(/open\(\)/);
  await expect(spark.read.format("stor").load().count()).rejects.toThrow(/DATA_SOURCE_NOT_FOUND.*store/);
  await expect(newSession().read.format("store").load().count()).rejects.toThrow(/DATA_SOURCE_NOT_FOUND/);
  await expect(spark.read.format("store").schema("x INT").load("people").count()).rejects.toThrow(/SCHEMA_MISMATCH/);
  await expect(people.write.format("store").partitionBy("id").save("x")).rejects.toThrow(/partition/);
});

test("a source stands behind tables and views, whose secrets are not stored", async () => {
  const warehouse = scratchFolder();
  const { spark, seen, collections } = documentStore({ "spark.sql.warehouse.dir": warehouse });
  await spark.sql(
    "CREATE TABLE t USING store OPTIONS (path 'new', apiToken 'hush', url 'db://me:hush@host/x') AS SELECT 1 a",
  );
  await spark.sql("CACHE TABLE t");
  await spark.sql("INSERT INTO t VALUES (2)");
  await spark.sql("ALTER TABLE t SET SERDEPROPERTIES ('Password' = 'hush')");
  expect(await tuples(spark.table("t"))).toEqual([[1], [2]]);
  expect(seen.options.at(-1)).toEqual({ path: "new", apitoken: "hush", password: "hush", url: "db://me:hush@host/x" });
  for (const file of filesUnder(warehouse)) expect(readFileSync(file, "utf8")).not.toContain("hush");
  await expect(spark.sql("TRUNCATE TABLE t")).rejects.toThrow(/INSERT OVERWRITE/);
  await spark.sql("DROP TABLE t");
  expect(collections.get("new").documents).toHaveLength(2);
  await spark.sql("CREATE TEMPORARY VIEW v USING store OPTIONS (path 'people')");
  expect(await spark.table("v").count()).toBe(20);
});

test.each(["parquet", "json"])("the format %s works through the public interface alone", async (format) => {
  const spark = newSession();
  const { open, write } = spark.sources.get(format);
  spark.sources.register("wrapped", { open, write });
  const path = join(scratchFolder(), "out");
  const rows = spark.range(10).selectExpr("id", "string(id) AS s");
  await rows.write.format("wrapped").save(path);
  expect(await tuples(spark.read.format(format).load(path))).toEqual(await tuples(rows));
  expect(await tuples(spark.read.format("wrapped").load(path).where("id > 7").select("s"))).toEqual([["8"], ["9"]]);
  await expect(rows.write.format("wrapped").save(path)).rejects.toThrow(/PATH_ALREADY_EXISTS/);
});
