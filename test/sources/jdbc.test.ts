/** What needs no database. test/integration/databases.test.ts uses real ones. */
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { BOOLEAN, DOUBLE, STRING } from "../../src/core/data-types.js";
import { timeZoneOf } from "../../src/core/time-zone.js";
import { addressOf } from "../../src/sources/jdbc/address.js";
import { cellReader } from "../../src/sources/jdbc/cells.js";
import { importDriver } from "../../src/sources/jdbc/drivers.js";
import { sqlServer, sqlServerColumn } from "../../src/sources/jdbc/sql-server.js";
import { withoutPasswords } from "../../src/text/passwords.js";
import { newSession, tuples } from "../support/sessions.js";

const spark = newSession();

test.each([
  ["jdbc:postgresql:shop", { product: "postgresql", host: "localhost", database: "shop", encryption: "prefer" }],
  [
    "jdbc:postgresql://[::1]:5/a%20b?user=me&password=hush%26&ssl=true",
    { host: "::1", port: 5, database: "a b", password: "hush&", encryption: "verify-full" },
  ],
  [
    "jdbc:mysql://me:hush;@db/shop?sslMode=VERIFY_CA",
    { product: "mysql", user: "me", password: "hush;", encryption: "verify-ca" },
  ],
  [
    "jdbc:mariadb://db:1?Password=hush&useSSL=false",
    { product: "mysql", port: 1, password: "hush", encryption: "disable" },
  ],
  [
    "jdbc:sqlserver://db\\one:1;user=a@b;password={;}}hush};databaseName=shop",
    { instance: "one", user: "a@b", password: ";}hush", database: "shop", encryption: "verify-full" },
  ],
])("%s is understood, and the same without its password", (url, expected) => {
  expect(addressOf({ url })).toMatchObject(expected);
  expect(withoutPasswords(url)).not.toContain("hush");
  expect(addressOf({ url: withoutPasswords(url) })).toMatchObject({ ...expected, password: undefined });
});

test.each([
  [{ url: "postgres://me:hush@db/x", dbtable: "t" }, /url takes jdbc:postgresql/],
  [{ url: "jdbc:postgresql://a,b/x?password=hush", dbtable: "t" }, /one host/],
  [{ url: "jdbc:oracle:thin:me/hush@db", dbtable: "t" }, /Not supported: jdbc:oracle/],
  [{ url: "jdbc:postgresql:x", dbtable: "t", query: "SELECT 1" }, /one of the options dbtable and query/],
])("bad options are refused, and the URL is not quoted", async (options, message) => {
  const error = await spark.read
    .format("jdbc")
    .options(options)
    .load()
    .count()
    .catch((thrown) => thrown);
  expect(error.message).toMatch(message);
  expect(error.stack).not.toContain("hush");
});

test("a missing driver is named", async () => {
  await expect(importDriver("firesteel-absent-driver")).rejects.toThrow(/npm install firesteel-absent-driver/);
});

test.each(["postgresql", "mysql", "sqlserver"])("a server that hangs up on jdbc:%s gives an error", async (product) => {
  const server = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const place = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const rows = spark.read.jdbc(`jdbc:${product}://${place}`, "t", { user: "me", password: "hush" });
  await expect(rows.count()).rejects.toThrow(new RegExp(`FAILED_JDBC.CONNECTION.* at ${place}`));
});

describe("the SQL for SQL Server", () => {
  const URL = "jdbc:sqlserver://127.0.0.1";

  /** Stands in for the driver. Gives the statements that it is sent, each with its values. */
  function pretend(columns, rows = []) {
    const sent: unknown[][] = [];
    const note = ({ text, values }) => sent.push([text.replace(/firesteel_[\da-f]{16}/g, "staged"), ...values]);
    const connect = vi.spyOn(sqlServer, "connect").mockResolvedValue({
      describe: async () => Object.entries(columns).map(([name, type]) => sqlServerColumn(name, type as string)),
      async run(statement) {
        if (!sqlServer.setup.includes(statement.text)) note(statement);
        return [];
      },
      async *pages(statement) {
        note(statement);
        yield rows;
      },
      close: () => undefined,
    });
    onTestFinished(() => connect.mockRestore());
    return sent;
  }

  test("reads exact values as text", async () => {
    const columns = { "a]b": "bigint", m: "money", t: "datetimeoffset(7)", u: "uniqueidentifier" };
    const sent = pretend(columns, [["9007199254740993", "1.2345", "2024-01-01 08:00:00.1234567", "AB"]]);
    const rows = spark.read.jdbc(URL, "dbo.t").where("`a]b` > 5").limit(2);
    expect(await tuples(rows.selectExpr("`a]b`", "string(m)", "unix_micros(t)", "u"))).toEqual([
      [9007199254740993n, "1.2345", 1704096000123456n, "AB"],
    ]);
    const list =
      "[a]]b], CONVERT(varchar(50), [m], 2), CONVERT(varchar(27), CAST(SWITCHOFFSET([t], 0) AS datetime2), 121), CAST([u] AS nvarchar(max))";
    expect(sent).toEqual([[`SELECT TOP (2) ${list} FROM dbo.t WHERE [a]]b] > CAST(@p1 AS bigint)`, "5"]]);
  });

  test("leaves to the engine what its collations and clocks would answer otherwise", async () => {
    const sent = pretend({ s: "nvarchar(9)", t: "datetime" }, [["A", "2024-01-01 00:00:00.003"]]);
    expect(
      await spark.read.jdbc(URL, "t").where("s IN ('a', 'b') AND s < 'c' AND t > '2020-01-01'").limit(1).count(),
    ).toBe(0);
    expect(sent).toEqual([["SELECT [s], CONVERT(varchar(27), [t], 121) FROM t WHERE [s] IN (@p1, @p2)", "a", "b"]]);
  });

  test("overwrites in one transaction", async () => {
    const sent = pretend({ s: "nvarchar(5)", b: "varbinary(max)" });
    const rows = spark.sql("SELECT 'x' s, binary(NULL) b");
    await rows.write.mode("overwrite").jdbc(URL, "dbo.[it's]", { createTableColumnTypes: "s VARCHAR(5)" });
    expect(sent).toEqual([
      ["BEGIN TRANSACTION"],
      ["CREATE TABLE dbo.staged ([s] nvarchar(5) NOT NULL, [b] varbinary(max) NULL)"],
      ["INSERT INTO dbo.staged ([s], [b]) VALUES (@p1, CAST(@p2 AS varbinary(max)))", "x", null],
      ["DROP TABLE dbo.[it's]"],
      ["EXEC sp_rename N'dbo.staged', N'it''s'"],
      ["COMMIT"],
    ]);
  });

  test("keeps a statement within 2,100 parameters", async () => {
    const sent = pretend({ a: "int", b: "int", c: "int" });
    await spark.range(700).selectExpr("1 a", "2 b", "3 c").write.mode("append").jdbc(URL, "t");
    expect(sent.map(({ length }) => length - 1)).toEqual([0, 1998, 102, 0]);
  });
});

test("text is read as a number or a boolean only if it spells one", () => {
  const column = { name: "a", type: STRING, native: "text", isComparable: true };
  const [double, boolean] = [DOUBLE, BOOLEAN].map((type) => cellReader(column, type, timeZoneOf("UTC")));
  expect(["1.5e+20", "-0", "NaN", "-Infinity", 2].map(double)).toEqual([1.5e20, -0, Number.NaN, -Infinity, 2]);
  expect(["t", "f", "0", "2", 0, true].map(boolean)).toEqual([true, false, false, true, false, true]);
  for (const read of [double, boolean]) for (const text of ["", " ", "0x10"]) expect(() => read(text)).toThrow("is no");
});
