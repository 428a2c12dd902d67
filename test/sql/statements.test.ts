import { expr } from "firesteel/functions";
import { describe, expect, test } from "vitest";
import { newSession, tuples } from "../support/sessions.js";

const spark = newSession();
await spark.sql("CREATE TEMP VIEW t(delay, origin) AS VALUES (1, 'SFO'), (2, 'ORD')");

const run = async (text, parameters?) => tuples(await spark.sql(text, parameters));
const repeat = (count, item, separator) => Array.from({ length: count }, (_, i) => item(i)).join(separator);

describe("an error shows its place", () => {
  test.each([
    ["SELECT 1 +\n  FROM t", "Syntax error at or near 'FROM'", "line 2, position 3:\n      FROM t\n      ^^^^"],
    [
      "SELECT dealy FROM t",
      "Did you mean one of these? [`delay`,",
      "position 8:\n    SELECT dealy FROM t\n           ^^^^^",
    ],
    ["SELECT * FROM tt", "Did you mean one of these? [`t`]", "position 15:"],
    ["SELECT 1, array(delay) + 1 FROM t", "DATATYPE_MISMATCH", `\n${" ".repeat(14)}${"^".repeat(16)}`],
    [`SELECT ${"1 + ".repeat(100)}nope${" + 1".repeat(100)}`, "`nope`", "position 408:\n    ...1 + 1"],
  ])("%s", async (text, cause, place) => {
    const { message } = await run(text).catch((error) => error);
    expect(message).toContain(cause);
    expect(message).toContain(place);
  });

  test("an expression's text comes with the user's line", async () => {
    const query = spark.table("t").select(expr("delay + nope"));
    await expect(query.collect()).rejects.toThrow(
      /at test.sql.statements\.test\.ts:\d+:\d+, in its SQL at line 1, position 9/,
    );
  });
});

test.each([
  "SELECT * FROM xml.`a/b`",
  "SELECT 'a' COLLATE UTF8_LCASE",
  "WITH RECURSIVE n AS (SELECT 1 UNION ALL SELECT * FROM n) SELECT * FROM n",
  "DELETE FROM t",
])("%s is refused as not implemented", async (text) => {
  await expect(run(text)).rejects.toMatchObject({ code: "FIRESTEEL_NOT_IMPLEMENTED" });
});

test("parameters are values, never text", async () => {
  expect(await run("SELECT :a, origin FROM t WHERE delay > :min", { a: "' OR 1 --", min: 1 })).toEqual([
    ["' OR 1 --", "ORD"],
  ]);
  expect(await run("SELECT ?, delay FROM t ORDER BY ?, delay DESC LIMIT ?", ["?", 2, 1])).toEqual([["?", 2]]);
  await expect(run("SELECT ?, ?", [1])).rejects.toMatchObject({ code: "UNBOUND_SQL_PARAMETER" });
});

test("a name that is both an item and ALL is the item", async () => {
  await expect(run("SELECT delay AS all, origin FROM t GROUP BY all")).rejects.toMatchObject({
    code: "MISSING_AGGREGATION",
  });
});

test("SET and RESET change the session's settings, in order", async () => {
  const session = newSession();
  const key = "spark.sql.session.timeZone";
  expect(await tuples(session.sql(`SET ${key} = Asia/Tokyo ;`))).toEqual([[key, "Asia/Tokyo"]]);
  session.sql("SET TIME ZONE '+01:00'");
  session.sql("SET `my key`=it's");
  expect(await tuples(session.sql("SELECT CAST(TIMESTAMP 'epoch' AS STRING)"))).toEqual([["1970-01-01 01:00:00"]]);
  expect(await tuples(session.sql("SET"))).toContainEqual(["my key", "it's"]);
  await session.sql("RESET `my key`");
  expect(await tuples(session.sql("SET `my key`"))).toEqual([["my key", "<undefined>"]]);
  await expect(session.sql("SET spark.sql.ansi.enabled = maybe")).rejects.toMatchObject({ code: "INVALID_CONF_VALUE" });
  await session.sql("RESET");
  expect(await tuples(session.sql("SET"))).toEqual([["spark.master", "local[1]"]]);
});

describe("size", () => {
  test.each([
    ["text", `SELECT 1${" ".repeat(5_000_000)}`],
    ["parentheses", `SELECT ${"(".repeat(50_000)}1${")".repeat(50_000)}`],
    ["signs", `SELECT ${"- ".repeat(50_000)}delay FROM t`],
    ["negations", `SELECT ${"NOT ".repeat(50_000)}true`],
    ["subqueries", `${"SELECT * FROM (".repeat(5_000)}SELECT 1${")".repeat(5_000)}`],
    ["types", `SELECT CAST(NULL AS ${"ARRAY<".repeat(5_000)}INT${">".repeat(5_000)})`],
    ["a sum", `SELECT ${repeat(5_000, () => "delay", " + ")} FROM t`],
    ["definitions", `WITH c0 AS (SELECT 1), ${repeat(5_000, (i) => `c${i + 1} AS (TABLE c${i})`, ", ")} TABLE c5000`],
    ["aliases", `SELECT delay AS c0, ${repeat(5_000, (i) => `c${i} + 1 AS c${i + 1}`, ", ")} FROM t`],
    ["joins", `SELECT 1 FROM ${repeat(2_000, () => "t", ", ")}`],
    [
      "doubling",
      `WITH c0 AS (SELECT 1), ${repeat(40, (i) => `c${i + 1} AS (TABLE c${i} UNION TABLE c${i})`, ", ")} TABLE c40`,
    ],
  ])("too much of %s is refused", async (_, text) => {
    await expect(run(text)).rejects.toMatchObject({ code: "FIRESTEEL_QUERY_TOO_LARGE" });
  });

  test.each([
    ["an IN list", `SELECT delay FROM t WHERE delay IN (${repeat(10_000, (i) => i + 2, ", ")})`, 2],
    ["OR", `SELECT delay FROM t WHERE ${repeat(2_000, (i) => `delay = ${i + 2}`, " OR ")}`, 2],
    ["a sum", `SELECT ${repeat(499, () => "delay", " + ")} FROM t LIMIT 1`, 499],
    ["parentheses", `SELECT ${"abs((".repeat(60)}7${"))".repeat(60)}`, 7],
    ["subqueries", `${"SELECT * FROM (".repeat(190)}SELECT 7${")".repeat(190)}`, 7],
    ["unions", `SELECT max(n) FROM (${repeat(1_200, (i) => `SELECT ${i} AS n`, " UNION ALL ")})`, 1_199],
    [
      "columns",
      `SELECT c1999 FROM (SELECT ${repeat(2_000, (i) => `delay + ${i} AS c${i}`, ", ")} FROM t) LIMIT 1`,
      2_000,
    ],
  ])("much of %s works", async (_, text, value) => {
    expect(await run(text)).toEqual([[value]]);
  });
});
