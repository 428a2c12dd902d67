import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SparkSession } from "firesteel";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { writeFiles } from "../support/project.js";
import { scratchFolder } from "../support/scratch.js";
import { newSession, physicalPlan, TINY_TASKS, tuples } from "../support/sessions.js";

function setUp(settings = {}) {
  const root = scratchFolder();
  const warehouse = join(root, "warehouse");
  const open = (folder = warehouse) => newSession({ "spark.sql.warehouse.dir": folder, ...settings });
  const spark = open();
  return { root, warehouse, open, spark, run: async (sql, session = spark) => tuples(await session.sql(sql)) };
}

const code = (name) => ({ code: expect.stringMatching(`^${name}`) });

describe("the warehouse", () => {
  test("is not created by a session that stores nothing", async () => {
    const { warehouse, run, spark } = setUp();
    for (const sql of ["CREATE TEMP VIEW v AS SELECT 1", "SHOW TABLES", "DROP TABLE IF EXISTS t", "USE default"])
      await run(sql);
    await expect(run("TABLE t")).rejects.toMatchObject(code("TABLE_OR_VIEW_NOT_FOUND"));
    await expect(run("CREATE TABLE t (a VOID)")).rejects.toMatchObject(code("UNSUPPORTED_DATA_TYPE"));
    await spark.catalog.listDatabases();
    expect(existsSync(warehouse)).toBe(false);
  });

  test("is there for a later session, even after it has been moved", async () => {
    const { root, warehouse, open, run } = setUp();
    await run("CREATE DATABASE d");
    await run("CREATE TABLE d.t PARTITIONED BY (p) AS SELECT named_struct('a b', 1) AS s, 2 AS p");
    await run("USE d");
    await run("CREATE VIEW v AS SELECT s.`a b` + p AS n FROM t");
    renameSync(warehouse, join(root, "moved"));
    expect(await run("TABLE d.v", open(join(root, "moved")))).toEqual([[3]]);
    expect(readdirSync(join(root, "moved/d.db/t"))).toEqual(["_SUCCESS", "p=2"]);
  });

  test.each([
    ["FIRESTEEL_CATALOG_TOO_NEW", (text) => text.replace('"version": 1', '"version": 2')],
    ["FIRESTEEL_CATALOG_DAMAGED", (text) => text.slice(0, 40)],
    ["INVALID_SCHEMA_OR_RELATION_NAME", (text) => text.replace('"name": "t"', '"name": ".."')],
  ])("raises %s, and changes nothing", async (name, edit) => {
    const { warehouse, open, run } = setUp();
    await run("CREATE TABLE t (a INT)");
    const folder = join(warehouse, "_firesteel.catalog");
    const path = join(
      folder,
      readdirSync(folder).find((file) => file.endsWith(".json")),
    );
    const text = edit(readFileSync(path, "utf8"));
    writeFileSync(path, text);
    for (const sql of ["TABLE `..`", "DROP TABLE `..`"])
      await expect(run(sql, open())).rejects.toMatchObject(code(name));
    expect(readFileSync(path, "utf8")).toBe(text);
  });

  test.each(["../x", "a/b", "..", "", "a.db", "x".repeat(300)])("refuses the name %j", async (name) => {
    const { root, run, spark } = setUp();
    await run("CREATE TABLE t (a INT)");
    const statements = [
      "CREATE TABLE # (a INT)",
      "CREATE DATABASE #",
      "CREATE VIEW # AS SELECT 1",
      "ALTER TABLE t RENAME TO #",
    ];
    for (const sql of statements)
      await expect(run(sql.replace("#", `\`${name}\``))).rejects.toMatchObject(code("INVALID_SCHEMA"));
    await expect(spark.range(1).write.saveAsTable(`\`${name}\``)).rejects.toMatchObject(code("INVALID_SCHEMA"));
    expect(readdirSync(root, { recursive: true }).filter((path) => !path.includes(".catalog"))).toEqual([
      "warehouse",
      "warehouse/t",
    ]);
  });

  test("a drop removes only managed tables' files", async () => {
    const { root, warehouse, run } = setUp();
    writeFiles(root, { "own/notes.txt": "mine", "own/e/a.json": '{"a":1}' });
    await run(`CREATE DATABASE d LOCATION '${root}/own'`);
    await run(`CREATE TABLE d.external USING json LOCATION '${root}/own/e'`);
    await run("CREATE TABLE d.managed AS TABLE d.external");
    await expect(run("CREATE TABLE d.e (a INT)")).rejects.toMatchObject(code("LOCATION_ALREADY_EXISTS"));
    await expect(run("TRUNCATE TABLE d.external")).rejects.toThrow(/external/);
    await run("CREATE TABLE t AS TABLE d.managed");
    await run("DROP DATABASE d CASCADE");
    await run("DROP TABLE t");
    expect(readdirSync(join(root, "own"), { recursive: true }).sort()).toEqual(["e", "e/a.json", "notes.txt"]);
    expect(readdirSync(warehouse)).toEqual(["_firesteel.catalog"]);
  });

  test("a write that fails leaves nothing", async () => {
    const { warehouse, run } = setUp();
    await run("CREATE TABLE t AS SELECT 1.0D AS a");
    const failing = "SELECT 1 / (id - 2) AS a FROM range(3)";
    for (const start of ["CREATE TABLE u AS", "INSERT OVERWRITE t"]) {
      await expect(run(`${start} ${failing}`)).rejects.toMatchObject(code("DIVIDE_BY_ZERO"));
    }
    expect(readdirSync(warehouse)).toEqual(["_firesteel.catalog", "t"]);
    expect(await run("TABLE t")).toEqual([[1]]);
  });
});

describe("names", () => {
  test("bind after the commands already issued, and rows are read when an action starts", async () => {
    const { spark } = setUp();
    spark.range(2).write.saveAsTable("t");
    const table = spark.table("t");
    spark.sql("INSERT INTO t VALUES (5)");
    spark.range(7, 8).write.insertInto("t");
    spark.range(1).createTempView("t");
    expect([await table.count(), await spark.table("t").count()]).toEqual([4, 1]);
    await spark.sql("SELECT 'a' AS other").write.mode("overwrite").saveAsTable("t");
    await expect(table.count()).rejects.toThrow(/redefined/);
  });

  test("newSession() shares global views and caches, and nothing else", async () => {
    const { spark, run } = setUp();
    spark.range(2).createGlobalTempView("g");
    spark.range(2).createTempView("v");
    for (const sql of ["CACHE TABLE global_temp.g", "CREATE DATABASE d", "USE d", "SET a = b"]) await run(sql);
    const other = spark.newSession();
    expect(await other.catalog.listTables("global_temp")).toMatchObject([{ name: "g", database: "global_temp" }]);
    expect(await other.catalog.isCached("global_temp.g")).toBe(true);
    expect(await run("SELECT current_database()", other)).toEqual([["default"]]);
    expect([other.conf.get("a", "unset"), await other.catalog.databaseExists("d")]).toEqual(["unset", true]);
    expect([await other.catalog.dropGlobalTempView("g"), await other.catalog.dropTempView("v")]).toEqual([true, false]);
  });

  test("a template binds its values", async () => {
    const { spark } = setUp();
    const text = "'; DROP TABLE t --";
    expect(await tuples(spark.sql`SELECT ${text}, '?', ${2} + id FROM IDENTIFIER(${"range"})(${1})`)).toEqual([
      [text, "?", 2n],
    ]);
    expect(() => spark.sql`SELECT '${text}'`).toThrow(/whole expression/);
    expect(() => spark.sql`SET a = ${text}`).toThrow(/whole expression/);
    expect(() => spark.sql`SELECT * FROM IDENTIFIER(${"t WHERE true"})`).toThrow(/PARSE_SYNTAX_ERROR/);
  });
});

test("saveAsTable has four modes, and the catalog describes the result", async () => {
  const { root, spark, run } = setUp();
  const save = (sql, mode) => spark.sql(sql).write.mode(mode).partitionBy("p").saveAsTable("t");
  await save("SELECT 'x' AS p, 1 AS a", "append");
  await save("SELECT 2 AS a, 'y' AS p", "append");
  await save("SELECT 3 AS a, 'y' AS p", "ignore");
  await expect(save("SELECT 3 AS a, 'y' AS p", "error")).rejects.toMatchObject(code("TABLE_OR_VIEW_ALREADY_EXISTS"));
  await expect(save("SELECT 'y' AS p", "append")).rejects.toThrow(/lack these columns/);
  await save("SELECT p, a * 1.5 AS b FROM t", "overwrite");
  expect(await run("SELECT p, double(b) FROM t")).toEqual([
    ["x", 1.5],
    ["y", 3],
  ]);
  await spark.range(2).write.format("json").option("path", join(root, "e")).saveAsTable("e");
  expect(await (await spark.catalog.createTable("f", { path: join(root, "e"), source: "json" })).count()).toBe(2);
  expect((await spark.catalog.listTables()).map((table) => table.tableType)).toEqual([
    "EXTERNAL",
    "EXTERNAL",
    "MANAGED",
  ]);
  expect(await spark.catalog.listColumns("t")).toMatchObject([
    { name: "b", dataType: "decimal(13,1)", isPartition: false },
    { name: "p", dataType: "string", isPartition: true },
  ]);
});

test("a cache holds until this process writes to the table, or is told to refresh it", async () => {
  const { root, spark, run } = setUp();
  writeFiles(root, { "e/1.csv": "1" });
  await run(`CREATE TABLE t (a INT) USING csv LOCATION '${root}/e'`);
  await run("CACHE TABLE total AS SELECT count(*) FROM t");
  const frame = spark.table("t").cache();
  const counts = async () => [Number((await run("TABLE total"))[0][0]), await frame.count()];
  expect(await counts()).toEqual([1, 1]);
  writeFiles(root, { "e/2.csv": "2" });
  expect(await counts()).toEqual([1, 1]);
  await spark.catalog.refreshTable("t");
  expect(await counts()).toEqual([2, 2]);
  await run("INSERT INTO t VALUES (3)");
  expect(await counts()).toEqual([3, 3]);
  writeFiles(root, { "e/4.csv": "4" });
  await run("UNCACHE TABLE total");
  expect(await counts()).toEqual([4, 3]);
  await spark.catalog.clearCache();
  expect(await counts()).toEqual([4, 4]);
});

test("a cached view follows the views and variables in it", async () => {
  const { run } = setUp();
  for (const sql of ["DECLARE n = 1", "CREATE TEMP VIEW v AS SELECT 10 AS a", "CACHE TABLE c AS SELECT a + n FROM v"])
    await run(sql);
  await run("SET VAR n = 2");
  expect(await run("TABLE c")).toEqual([[12]]);
  await run("CREATE OR REPLACE TEMP VIEW v AS SELECT 20 AS a");
  expect(await run("TABLE c")).toEqual([[22]]);
});

test.each(["", "EXTENDED", "CODEGEN", "COST", "FORMATTED"])(
  "EXPLAIN %s gives a plan, and runs no command",
  async (mode) => {
    const { warehouse, run } = setUp();
    const [[plan]] = await run(`EXPLAIN ${mode} CREATE TABLE t AS SELECT id + 1 FROM range(3)`);
    expect(plan).toContain("== Physical Plan ==");
    expect(existsSync(warehouse)).toBe(false);
  },
);

describe("partition folders", () => {
  test.each(["parquet", "csv", "json"])("keep any value inside a %s folder", async (format) => {
    const { root, spark } = setUp(format === "csv" ? TINY_TASKS : {});
    const values = ["../x", "a/b", "..", "", null, "%2F", "é=*\n", "x._COPYING_"];
    const path = join(root, "out");
    const frame = spark.createDataFrame(
      values.map((p, id) => [p, id]),
      "_p STRING, id INT",
    );
    await frame.write.partitionBy("_p").format(format).save(path);
    expect(readdirSync(root)).toEqual(["out"]);
    expect(readdirSync(path)).toEqual(
      expect.arrayContaining(["_p=..%2Fx", "_p=a%2Fb", "_p=__HIVE_DEFAULT_PARTITION__"]),
    );
    const read = spark.read.schema("_p STRING, id INT").format(format).load(path);
    expect(await tuples(read.orderBy("id"))).toEqual(values.map((p, id) => [id, p || null]));
  });

  test("that a filter rules out are not opened", async () => {
    const { root, spark } = setUp();
    await spark
      .sql("SELECT id, id % 3 AS a, id % 2 AS b FROM range(12)")
      .write.partitionBy("a", "b")
      .parquet(`${root}/t`);
    writeFiles(root, { "t/a=9/b=0/broken.parquet": "no footer" });
    const frame = spark.sql(`SELECT id FROM parquet.\`${root}/t\` WHERE (a = 1 OR a < 1) AND b IN (1, 5) AND id > 2`);
    expect(await tuples(frame)).toEqual([[3n], [9n], [7n]]);
    expect(await physicalPlan(frame)).toContain("Partitions: 2 of 7");
    expect(await spark.read.option("basePath", `${root}/t`).parquet(`${root}/t/a=1`).columns()).toEqual([
      "id",
      "a",
      "b",
    ]);
  });

  test.each([
    [["1", "02"], "int"],
    [["1", "3000000000"], "bigint"],
    [["1", "1.5"], "double"],
    [["3000000000", "1.5"], "string"],
    [["1", "123456789012345678901234"], "decimal"],
    [["2020-01-01", "__HIVE_DEFAULT_PARTITION__"], "date"],
    [["2020-01-01", "2020-01-01 01%3A02%3A03"], "timestamp"],
    [["true", "2020-1-1"], "string"],
  ])("named %j are of type %s", async (values, kind) => {
    const { root, spark } = setUp();
    writeFiles(root, Object.fromEntries(values.map((value) => [`p=${value}/a.json`, '{"a":1}'])));
    expect((await spark.read.json(root).schema()).fields[1].type.kind).toBe(kind);
  });

  test.each(["b=1/a.csv", "a.csv", "a=2/b=1/a.csv"])("a=1 conflicts with %s", async (other) => {
    const { root, spark } = setUp();
    writeFiles(root, { "a=1/a.csv": "1", [other]: "2" });
    await expect(spark.read.csv(root).count()).rejects.toMatchObject(code("CONFLICTING_PARTITION_COLUMN_NAMES"));
  });

  test("are appended to, or overwritten one by one or all together", async () => {
    const { root, spark } = setUp();
    const write = async (rows, mode, partitionOverwriteMode = "static") => {
      const { write } = spark.sql(`VALUES ${rows} t(a, p)`);
      await write.mode(mode).options({ partitionOverwriteMode }).partitionBy("p").json(`${root}/t`);
      return (await tuples(spark.read.json(`${root}/t`).orderBy("a"))).join(" ");
    };
    expect(await write("(1, 1), (2, 2)", "overwrite", "dynamic")).toBe("1,1 2,2");
    expect(await write("(3, 1)", "append")).toBe("1,1 2,2 3,1");
    expect(await write("(4, 1), (5, 3)", "overwrite", "dynamic")).toBe("2,2 4,1 5,3");
    expect(await write("(6, 1)", "overwrite")).toBe("6,1");
    expect(readdirSync(root)).toEqual(["t"]);
  });

  test("an overwrite replaces a partition however its folder is spelt", async () => {
    const { root, run } = setUp();
    writeFiles(root, { "e/p=01/a.csv": "1", "e/p=2/a.csv": "2" });
    await run(`CREATE TABLE t (a INT, p INT) USING csv LOCATION '${root}/e'`);
    await run("INSERT OVERWRITE t PARTITION (p = 1) SELECT a + 10 FROM t WHERE p = 1");
    expect(await run("TABLE t")).toEqual([
      [11, 1],
      [2, 2],
    ]);
  });
});

describe("settings", () => {
  test("spark-defaults.conf is below --conf, and that is below code", async () => {
    const folder = scratchFolder();
    writeFiles(folder, { "spark-defaults.conf": "# a comment\na  file\nb=file\nc : file\nd one \\\n  two\n" });
    vi.stubEnv("SPARK_CONF_DIR", folder);
    vi.stubEnv("FIRESTEEL_CONF", JSON.stringify({ b: "command", c: "command" }));
    onTestFinished(() => vi.unstubAllEnvs());
    const spark = SparkSession.builder().config("c", "code").create();
    spark.conf.set("a", "changed");
    await spark.sql("RESET");
    expect(spark.conf.getAll()).toEqual({ a: "file", b: "command", c: "code", d: "one two" });
    writeFiles(folder, { "spark-defaults.conf": "\nspark.master yarn" });
    expect(() => SparkSession.builder().create()).toThrow(/spark-defaults.conf:2/);
  });

  test("docs/settings.md is up to date", async () => {
    const path = "docs/settings.md";
    const { run } = setUp();
    const rows = (await run("SET -v", SparkSession.builder().create())).map(
      ([key, value, meaning]) => `| \`${key}\` | ${key.endsWith("timeZone") ? "" : `\`${value}\``} | ${meaning} |\n`,
    );
    const [introduction] = readFileSync(path, "utf8").split("| Key |");
    await expect(
      `${introduction}| Key | Default | Meaning |\n| --- | --- | --- |\n${rows.join("")}`,
    ).toMatchFileSnapshot(`../../${path}`);
  });
});

test("ANALYZE TABLE has Spark's error classes", async () => {
  const { run } = setUp();
  await run("CREATE TABLE t PARTITIONED BY (p) AS SELECT 1 AS a, 1 AS p");
  await run("CREATE VIEW stored AS TABLE t");
  await run("CREATE TEMP VIEW brief AS TABLE t");
  const expectCodes = async (cases) => {
    for (const [target, rest, expected] of cases) {
      const sql = `ANALYZE TABLE ${target} COMPUTE STATISTICS ${rest}`;
      const given = await run(sql).catch((error) => error.code);
      expect(given, sql).toEqual(expected ?? []);
    }
  };
  await expectCodes([
    ["missing", "", "TABLE_OR_VIEW_NOT_FOUND"],
    ["t", "QUICKLY", "INVALID_SQL_SYNTAX.ANALYZE_TABLE_UNEXPECTED_NOSCAN"],
    ["t PARTITION (p = 1)", ""],
    ["t PARTITION (p)", "NOSCAN"],
    ["t PARTITION (p = 9)", "FOR COLUMNS a"],
    ["t PARTITION (p = 9)", "", "PARTITIONS_NOT_FOUND"],
    ["t PARTITION (a = 1)", "", "PARTITIONS_NOT_FOUND"],
    ["stored", "", "UNSUPPORTED_FEATURE.ANALYZE_VIEW"],
    ["brief", "NOSCAN", "EXPECT_PERMANENT_VIEW_NOT_TEMP"],
    ["brief", "FOR ALL COLUMNS", "UNSUPPORTED_FEATURE.ANALYZE_UNCACHED_TEMP_VIEW"],
  ]);
  for (const view of ["stored", "brief"]) await run(`CACHE TABLE ${view}`);
  await expectCodes([
    ["stored", ""],
    ["stored", "FOR COLUMNS z", "COLUMN_NOT_FOUND"],
    ["brief", "", "EXPECT_PERMANENT_VIEW_NOT_TEMP"],
    ["brief", "FOR COLUMNS a"],
  ]);
});

test("a column that is taken unchanged keeps its comment", async () => {
  const { run, spark } = setUp();
  const comments = async (what) => (await run(`DESCRIBE ${what}`)).map(([, , comment]) => comment);
  await run("CREATE TABLE t (a INT COMMENT 'A', b STRING COMMENT 'B')");
  await run("CREATE TABLE u (a INT COMMENT 'other', z INT COMMENT 'Z')");
  for (const [query, expected] of [
    ["SELECT a AS renamed, a + 1 AS next, b FROM t WHERE a > 0 ORDER BY b LIMIT 3", ["A", null, "B"]],
    ["SELECT a, max(b) AS b FROM t GROUP BY a", ["A", null]],
    ["SELECT a FROM t UNION ALL SELECT z FROM u", ["A"]],
    ["SELECT * FROM t JOIN u USING (a)", ["A", "B", "Z"]],
    ["SELECT * FROM t FULL JOIN u USING (a)", [null, "B", "Z"]],
  ]) {
    await run(`CREATE OR REPLACE VIEW v AS ${query}`);
    expect([await comments("v"), await comments(`QUERY ${query}`)]).toEqual([expected, expected]);
  }
  await run("CREATE TEMP VIEW brief (x, y COMMENT 'own') AS TABLE t");
  await run("ALTER TABLE t ALTER COLUMN a COMMENT 'new'");
  await run("CREATE TABLE copy AS TABLE brief");
  spark.table("brief").createTempView("frame");
  for (const name of ["brief", "copy", "frame"]) expect(await comments(name)).toEqual(["A", "own"]);
});
