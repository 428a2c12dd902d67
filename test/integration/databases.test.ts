import { readFileSync } from "node:fs";
import { inspect } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { z } from "zod";
import { Connection, databaseOf } from "../../src/sources/jdbc/connection.js";
import { LOGIN } from "../services/database-server.js";
import { mariadb, postgres } from "../services/databases.js";
import { filesUnder, scratchFolder } from "../support/scratch.js";
import { newSession, physicalPlan, TINY_TASKS, tuples } from "../support/sessions.js";

const spark = newSession();
const started: (typeof postgres)[] = [];

// The first start downloads the servers.
beforeAll(async () => {
  for (const server of [postgres, mariadb]) if (await server.start()) started.push(server);
}, 900_000);

afterAll(() => Promise.all(started.map((server) => server.stop())), 90_000);

/** Runs statements in the database itself, and gives the last one's rows. */
async function execute({ url }, ...statements) {
  const connection = await Connection.open(databaseOf({ url, ...LOGIN }), undefined);
  try {
    let rows: unknown[][] = [];
    for (const statement of statements) rows = await connection.run(statement);
    return rows;
  } finally {
    connection.close();
  }
}

const asText = (frame, names) => tuples(frame.selectExpr(...names.map((name) => `string(\`${name}\`)`)));
const namesOf = async (frame) => (await frame.schema()).fields.map(({ name }) => name);
const queryOf = async (frame) => /Query: (.*)/.exec(await physicalPlan(frame))?.[1];

const EVERY_TYPE = `SELECT * FROM VALUES
  (1, true, -128Y, -32768S, -9223372036854775808L, float(0.1), 1e-300, -12345678901234567890.123456789012345678BD,
    'it''s \\\\ "é" 😀 ? $1', X'00ff5c', DATE '1582-10-10', TIMESTAMP '2024-11-03 08:30:00.000001Z', TIMESTAMP_NTZ '2024-03-10 02:30:00.999999'),
  (2, false, 127Y, 32767S, 9007199254740993L, float(16777215), 0.30000000000000004D, 0.000000000000000001BD,
    '', X'', DATE '9999-12-31', TIMESTAMP '2024-11-03 09:30:00.000001Z', TIMESTAMP_NTZ '0001-01-01 00:00:00'),
  (3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)
  t(id, b, i8, i16, i64, f, d, dec, s, bin, day, ts, ntz)`;

const WORDS = [
  "a",
  "A",
  "a ",
  "á",
  "b",
  "B",
  "",
  "ß",
  "ss",
  "a%",
  "a_b",
  "ab",
  "a!",
  "a\\",
  "😀",
  "😁",
  "\uffee",
  "x' OR '1'='1",
];

describe.each([
  { name: "PostgreSQL", server: postgres, wallClock: "timestamp", looseText: "text COLLATE loose" },
  { name: "MariaDB", server: mariadb, wallClock: "datetime(6)", looseText: "varchar(30) COLLATE utf8mb4_general_ci" },
])("$name", ({ server, wallClock, looseText }) => {
  const { url } = server;
  const read = (table, options = {}, session = spark) => session.read.jdbc(url, table, { ...LOGIN, ...options });
  const write = (frame, table, mode = "overwrite", options = {}) =>
    frame.write.mode(mode).jdbc(url, table, { ...LOGIN, ...options });
  const recreate = (table, columns) =>
    execute(server, `DROP TABLE IF EXISTS ${table}`, `CREATE TABLE ${table} (${columns})`);
  const ids = async (frame) =>
    (await tuples(frame.select("id")))
      .flat()
      .map(Number)
      .sort((a, b) => a - b);

  /** Each condition reaches the database, and keeps the rows that the engine alone would. */
  async function expectPushed(table, conditions, options = {}) {
    const local = read(table, options).cache();
    for (const condition of conditions) {
      // With a limit, a row that the database wrongly kept would displace a right one.
      const expected = await ids(local.where(condition));
      const pushed = read(table, options).where(condition).limit(Math.max(1, expected.length));
      expect(await ids(pushed), condition).toEqual(expected);
      expect(await queryOf(pushed), condition).toContain("WHERE");
    }
  }

  test("every type comes back as it was written, and compares exactly", async () => {
    const rows = await spark.sql(EVERY_TYPE);
    await write(rows, "every_type");
    const options = { preferTimestampNTZ: true };
    const back = read("every_type", options).orderBy("id");
    const names = await namesOf(rows);
    expect(await asText(back, names)).toEqual(await asText(rows, names));
    expect(await tuples(back.selectExpr("unix_micros(ts)", "hex(bin)"))).toEqual(
      await tuples(rows.selectExpr("unix_micros(ts)", "hex(bin)")),
    );
    expect(await tuples(back.selectExpr("typeof(dec)", "typeof(b)", "typeof(ts)").limit(1))).toEqual([
      ["decimal(38,18)", "boolean", "timestamp"],
    ]);
    const conditions = [
      ...["b", "NOT b", "i8 < 0", "i64 = 9007199254740993", "i64 > 9007199254740992", "i64 IN (9007199254740992, 1)"],
      ...[
        "f = float(0.1)",
        "f > float(0.1)",
        "d > 0.3D",
        "dec = 0.000000000000000001",
        "dec > -12345678901234567890.123456789012345679",
      ],
      ...["bin = X'00ff5c'", "bin < X'00'", "day < DATE '1582-10-11'", "ts > TIMESTAMP '2024-11-03 08:30:00.000001Z'"],
      ...["ntz = TIMESTAMP_NTZ '2024-03-10 02:30:00.999999'", "s IS NULL OR id = 1", "s IS NOT NULL"],
    ];
    await expectPushed("every_type", conditions, options);
  });

  test("strings compare by code point, whatever the collation", async () => {
    const collation =
      "CREATE COLLATION IF NOT EXISTS loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false)";
    if (server === postgres) await execute(server, collation);
    await recreate("words", `id int, s ${looseText}`);
    await write(spark.createDataFrame(WORDS.map((s, id) => ({ id, s }))), "words", "append");
    const conditions = [
      "s = 'a'",
      "s != 'a'",
      "s > 'a'",
      "s <= 'B'",
      "s IN ('ss', 'b')",
      "s = '😁'",
      "s > '\uffee'",
      "s = ''",
    ];
    const prefixes = ["a", "a%", "a_", "a!", "a\\\\"].map((prefix) => `startswith(s, '${prefix}')`);
    await expectPushed("words", [...conditions, ...prefixes, `s = "x' OR '1'='1"`]);
  });

  test("times with no zone are in the session's, also when the clocks change", async () => {
    await recreate("clock", `id int, t ${wallClock}`);
    const times = ["01-01 12:00", "03-10 02:30", "03-10 03:10", "11-03 01:30", "11-03 02:00"];
    await execute(server, `INSERT INTO clock VALUES ${times.map((time, id) => `(${id}, '2024-${time}')`)}`);
    expect(await tuples(read("clock").where("id = 0").select("t"))).toEqual([[new Date("2024-01-01T20:00Z")]]);
    await expectPushed("clock", [
      "t = '2024-01-01 12:00'",
      "t > '2024-03-10 03:20'",
      "t < TIMESTAMP '2024-11-03 09:10:00Z'",
    ]);
    await write(spark.sql("SELECT TIMESTAMP '2024-01-01 23:00:00' AS t"), "late");
    expect(await tuples(read("late", { customSchema: "t DATE" }))).toEqual([[new Date("2024-01-01")]]);
    const ranges = {
      partitionColumn: "t",
      lowerBound: "2024-11-03 00:00",
      upperBound: "2024-11-03 03:00",
      numPartitions: 7,
    };
    expect(await ids(read("clock", ranges))).toEqual([0, 1, 2, 3, 4]);
  });

  test("a lambda's filter, the columns and the limit reach the database", async () => {
    await write(
      spark
        .range(100)
        .selectExpr("int(id)", "concat('n', id) name", "timestamp_micros(1000 * id + 500) at", "0 unused"),
      "people",
    );
    const people = read("people").as(z.object({ id: z.int32(), name: z.string(), at: z.date() }));
    const since = new Date(97);
    const query = people
      .filter((p) => p.at > since && p.name.startsWith("n9"))
      .map((p) => p.id)
      .limit(5);
    expect(await query.collect()).toEqual([98, 99]);
    expect(await queryOf(query)).toMatch(/^SELECT .id., .name., .at. FROM people WHERE .*at. >.*LIKE.* LIMIT 5$/);
    expect(await queryOf(read("people", { pushDownPredicate: false }).where("id = 5").select("id").limit(1))).toMatch(
      /FROM people$/,
    );
    const own = spark.read
      .format("jdbc")
      .options({ url, ...LOGIN, query: "SELECT max(id) AS top FROM people -- why", customSchema: "top STRING" });
    expect(await tuples(own.load())).toEqual([["99"]]);
  });

  test("partitions and pages give each row once", async () => {
    await write(
      spark.range(2500).selectExpr("id", "nullif(id % 50, 7) k", "date_add(DATE '2020-01-01', int(id)) day"),
      "many",
      "overwrite",
      { batchsize: 700 },
    );
    const all = Array.from({ length: 2500 }, (_, id) => id);
    expect(await ids(spark.read.jdbc(url, "many", "K", 10, 40, 7, { ...LOGIN, fetchsize: 50 }))).toEqual(all);
    expect(await ids(spark.read.jdbc(url, "many", "day", "2021-01-01", "2021-01-03", 9, LOGIN))).toEqual(all);
    expect(await ids(spark.read.jdbc(url, "many", ["id < 2", "id = 5 OR id = 6"], LOGIN).where("id != 5"))).toEqual([
      0, 1, 6,
    ]);
    expect(await read("many", {}, newSession(TINY_TASKS)).where("id % 2 = 0").count()).toBe(1250);
    expect(await read("many", { fetchsize: 10 }).where("id % 2 = 0").limit(3).count()).toBe(3);
  });

  test("the save modes", async () => {
    await execute(server, "DROP TABLE IF EXISTS modes");
    await write(spark.range(2), "modes", "error");
    await expect(write(spark.range(2), "modes", "error")).rejects.toThrow(/TABLE_OR_VIEW_ALREADY_EXISTS/);
    await write(spark.range(9), "modes", "ignore");
    await write(spark.range(5, 6).toDF("ID"), "modes", "append");
    expect(await ids(read("modes"))).toEqual([0, 1, 5]);
    await expect(write(spark.range(1).toDF("idd"), "modes", "append")).rejects.toThrow(/no column `idd`/);
    await write(read("modes").selectExpr("id + 1 AS id"), "modes");
    await write(read("modes").selectExpr("id + 1 AS id"), "modes", "overwrite", { truncate: true });
    expect(await ids(read("modes"))).toEqual([2, 3, 7]);
  });

  test("a write that fails changes nothing", async () => {
    await recreate("kept", "id bigint PRIMARY KEY");
    await write(spark.range(3), "kept", "append");
    const failing = newSession({ "firesteel.execution.morselRows": 10 })
      .range(10, 900)
      .selectExpr("id + 0 div (id - 800) AS id");
    for (const [mode, truncate] of [
      ["append", false],
      ["overwrite", false],
      ["overwrite", true],
    ]) {
      await expect(write(failing, "kept", mode as string, { truncate, batchsize: 50 })).rejects.toThrow(
        /DIVIDE_BY_ZERO/,
      );
    }
    const repeated = spark.range(9).selectExpr("10 + id % 8 AS id");
    await expect(write(repeated, "kept", "append", { batchsize: 2 })).rejects.toThrow(/duplicate/i);
    await expect(write(repeated, "kept", "overwrite", { truncate: true })).rejects.toThrow(/duplicate/i);
    await recreate("child", "id bigint, FOREIGN KEY (id) REFERENCES kept (id) ON DELETE CASCADE");
    for (const truncate of [true, false])
      await expect(write(spark.range(1), "kept", "overwrite", { truncate })).rejects.toThrow(/FAILED_JDBC/);
    await execute(server, "DROP TABLE child");
    expect(await ids(read("kept"))).toEqual([0, 1, 2]);
    expect(
      await execute(server, "SELECT table_name FROM information_schema.tables WHERE table_name LIKE 'firesteel%'"),
    ).toEqual([]);
  });

  test("names are quoted, and a column's type can be stated", async () => {
    const names = ["select", 'a "b` ?; --', "code"];
    const rows = spark.sql("SELECT 1, 2, 'abc'").toDF(...names);
    await write(rows, '"Odd Name"', "overwrite", { createTableColumnTypes: "CODE VARCHAR(3)" });
    const back = read(server === postgres ? '"Odd Name"' : "`Odd Name`");
    expect(await namesOf(back)).toEqual(names);
    expect(await tuples(back.where('`a "b`` ?; --` = 2'))).toEqual([[1, 2, "abc"]]);
    await expect(write(spark.sql("SELECT 1, 2, 'abcd'").toDF(...names), '"Odd Name"', "append")).rejects.toThrow(
      /too long/,
    );
    await expect(write(rows, "x; DROP TABLE y")).rejects.toThrow(/must name a table/);
    await expect(write(spark.sql("SELECT map(1, 2) m"), "maps")).rejects.toThrow(/cannot store `m`/);
  });

  test("a signal or queryTimeout stops a slow query", async () => {
    const slow = `(SELECT ${server === postgres ? "pg_sleep(5)::text" : "sleep(5)"} AS s FROM (SELECT 1) one) slow`;
    await expect(read(slow).collect({ signal: AbortSignal.timeout(500) })).rejects.toMatchObject({
      name: "TimeoutError",
    });
    await expect(read(slow, { queryTimeout: 0.5 }).collect()).rejects.toThrow(/queryTimeout/);
  });

  test("tables USING jdbc, and no password anywhere", async () => {
    const warehouse = scratchFolder();
    const session = newSession({ "spark.sql.warehouse.dir": warehouse });
    await execute(server, "DROP TABLE IF EXISTS linked");
    const inUrl = `OPTIONS (url '${server.address()}', dbtable 'linked')`;
    const apart = `OPTIONS (url '${url}', user '${LOGIN.user}', password '${LOGIN.password}', dbtable 'linked')`;
    await session.sql(`CREATE TABLE a USING jdbc ${inUrl} AS SELECT 1 id, 2Y n`);
    await session.sql(`CREATE TABLE b USING org.apache.spark.sql.jdbc ${apart}`);
    await session.sql(`CREATE TEMPORARY VIEW c USING jdbc ${apart}`);
    await session.sql("INSERT INTO b VALUES (2, 0)");
    await session.sql("INSERT OVERWRITE a SELECT id * 10, n FROM b");
    expect(await ids(session.table("c"))).toEqual([10, 20]);
    const shown: unknown[] = filesUnder(warehouse).map((file) => readFileSync(file, "utf8"));
    for (const table of ["a", "b"]) {
      for (const command of [
        "DESCRIBE EXTENDED",
        "SHOW CREATE TABLE",
        "SHOW TBLPROPERTIES",
        "EXPLAIN EXTENDED SELECT * FROM",
      ])
        shown.push(await tuples(session.sql(`${command} ${table}`)));
    }
    const failures = [
      () => session.sql(`CREATE TABLE d USING jdbc ${apart} oops`),
      () => session.sql(`CREATE TABLE d USING jdbc ${inUrl} oops`),
      () => session.sql(`CREATE TABLE a USING jdbc ${apart}`),
      () => read("people", { user: "stranger" }).count(),
      () => read("absent").count(),
    ];
    for (const fail of failures)
      await expect(async () => await fail()).rejects.toSatisfy((error) => shown.push(error) > 0);
    expect(inspect(shown, { depth: 9, maxStringLength: null })).not.toContain(LOGIN.password);
    await session.sql("DROP TABLE a");
    expect(await read("linked").count()).toBe(2);
  });
});

/** Each case is a column's type, a value as SQL, and the type and text that we read. */
async function expectColumns(server, cases) {
  const columns = cases.map(([type], i) => `c${i} ${type}`);
  await execute(
    server,
    "DROP TABLE IF EXISTS own",
    `CREATE TABLE own (${columns})`,
    `INSERT INTO own VALUES (${cases.map(([, value]) => value)})`,
  );
  const frame = spark.read.jdbc(server.url, "own", LOGIN);
  const [row] = await tuples(frame.selectExpr(...cases.map((_, i) => `array(typeof(c${i}), string(c${i}))`)));
  expect(row).toEqual(cases.map((each) => each.slice(2)));
  await frame.write.mode("append").jdbc(server.url, "own", LOGIN);
  expect([await frame.count(), await frame.distinct().count()]).toEqual([2, 1]);
}

test("PostgreSQL's own types", async () => {
  await expectColumns(postgres, [
    ["numeric", "1.5", "decimal(38,18)", "1.500000000000000000"],
    ["numeric(3, -2)", "1200", "decimal(5,0)", "1200"],
    ["float8", "'NaN'", "double", "NaN"],
    ["real", "'-Infinity'", "float", "-Infinity"],
    ["char(3)", "'a'", "string", "a  "],
    ["jsonb", `'{"a": 1}'`, "string", '{"a": 1}'],
    ["time", "'01:02:03.5'", "string", "01:02:03.5"],
    ["date", "'0044-03-15 BC'", "date", "-0043-03-15"],
    ["date", "'infinity'", "date", "9999-12-31"],
    ["timestamptz", "'2020-06-01 00:00:00.000001+02'", "timestamp", "2020-05-31 15:00:00.000001"],
    ["text[]", `ARRAY['a,"b\\', NULL, 'NULL', '']`, "array<string>", '[a,"b\\, null, NULL, ]'],
    ["numeric(4, 2)[]", "'{1.5}'", "array<decimal(4,2)>", "[1.50]"],
    ["timestamp[]", "'{2020-01-01 10:00}'", "array<timestamp>", "[2020-01-01 10:00:00]"],
    ["bytea[]", "ARRAY['ab'::bytea]", "array<binary>", "[ab]"],
  ]);
  const select = (value) => spark.read.jdbc(postgres.url, `(SELECT ${value} AS x) t`, LOGIN).collect();
  for (const value of ["'NaN'::numeric", "1e30", "ARRAY[[1]]"])
    await expect(select(value)).rejects.toThrow(/`x` holds/);
});

test("MariaDB's own types", async () => {
  await expectColumns(mariadb, [
    ["bigint unsigned", "18446744073709551615", "decimal(20,0)", "18446744073709551615"],
    ["int unsigned", "4294967295", "bigint", "4294967295"],
    ["decimal(5, 2) unsigned", "1.5", "decimal(5,2)", "1.50"],
    ["boolean", "2", "boolean", "true"],
    ["year", "2024", "smallint", "2024"],
    ["time(1)", "'-30:02:03.5'", "string", "-30:02:03.5"],
    ["enum('z', 'a')", "'z'", "string", "z"],
    ["json", `'{"a": 1}'`, "string", '{"a": 1}'],
    ["varchar(5) CHARACTER SET latin1", "'é'", "string", "é"],
    ["varchar(5) COLLATE utf8mb4_bin", "'é'", "string", "é"],
  ]);
  const own = spark.read.jdbc(mariadb.url, "own", LOGIN);
  expect(await own.where("c3 AND c6 > 'b' AND c8 IN ('é', '😀') AND c0 > 18446744073709551614").count()).toBe(2);
  await execute(
    mariadb,
    "DROP TABLE IF EXISTS zero",
    "CREATE TABLE zero (d date)",
    "INSERT INTO zero VALUES ('0000-00-00')",
  );
  await expect(spark.read.jdbc(mariadb.url, "zero", LOGIN).collect()).rejects.toThrow(/holds 0000-00-00/);
});
