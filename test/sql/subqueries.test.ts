import { col, count, lit } from "firesteel/functions";
import { describe, expect, test } from "vitest";
import { newSession, physicalPlan, tuples } from "../support/sessions.js";
import { TABLES } from "./generated-queries.js";

const spark = newSession();
for (const table of TABLES) await spark.sql(table);

const joinsOf = async (condition) => {
  const plan = await physicalPlan(spark.sql(`SELECT * FROM l WHERE ${condition}`));
  return { joins: [...plan.matchAll(/(\w+)Join (?:\[.*?\], )?(\w+)/g)].map(([, how, mode]) => `${how} ${mode}`), plan };
};

test.each([
  ["EXISTS (SELECT * FROM r WHERE r.a = l.a AND r.b <> l.b)", ["Hash semi"]],
  ["NOT EXISTS (SELECT * FROM r WHERE r.a = l.a)", ["Hash anti"]],
  ["a IN (SELECT a FROM r WHERE r.b = l.b GROUP BY a)", ["Hash semi"]],
  ["a = 1 OR a IN (SELECT a FROM r)", ["Hash first"]],
  ["b > (SELECT count(*) FROM r WHERE (r.a = l.a AND b = 1) OR (r.a = l.a AND b > 2))", ["Hash first"]],
  ["b = (SELECT b FROM r WHERE r.a = l.a ORDER BY b LIMIT 1)", ["Hash single"]],
])("%s is one join, which reads the outer table once", async (condition, expected) => {
  const { joins, plan } = await joinsOf(condition);
  expect(joins, plan).toEqual(expected);
});

test("subqueries that would multiply the plan are refused", async () => {
  const laterals = Array.from({ length: 30 }, (_, i) => `LATERAL (SELECT max(b) AS m${i + 1} FROM r WHERE a < m${i})`);
  await expect(spark.sql(`SELECT * FROM (SELECT a AS m0 FROM l), ${laterals}`)).rejects.toMatchObject({
    code: "FIRESTEEL_QUERY_TOO_LARGE",
  });
});

describe("a DataFrame", () => {
  const numbers = spark.range(4).toDF("n");
  const matches = spark.table("s").where(col("a").equalTo(col("n").outer()));

  test("can be a subquery", async () => {
    const counted = numbers.where(matches.where("b > 1").exists()).select("n", matches.agg(count("*")).scalar());
    expect(await tuples(counted)).toEqual([
      [0n, 1n],
      [2n, 1n],
      [3n, 2n],
    ]);
  });

  test("can be joined laterally", async () => {
    const joined = numbers.lateralJoin(matches.select("b").sort("b").limit(1), col("b").gt(lit(2)), "left").sort("n");
    expect(await tuples(joined)).toEqual([
      [0n, null],
      [1n, null],
      [2n, 3],
      [3n, 3],
    ]);
  });
});

describe("IDENTIFIER", () => {
  test("takes a parameter as a name, and as nothing else", async () => {
    const query = "SELECT IDENTIFIER(:f)(IDENTIFIER(:t || '.b')) FROM IDENTIFIER(:t)";
    expect(await tuples(spark.sql(query, { f: "max", t: "s" }))).toEqual([[4]]);
    await expect(async () => await spark.sql(query, { f: "max", t: "s WHERE true" })).rejects.toMatchObject({
      code: "PARSE_SYNTAX_ERROR",
    });
  });

  test("sees a variable that an earlier command is yet to set", async () => {
    void spark.sql("DECLARE source = 's'");
    expect(await tuples(spark.sql("SELECT count(*) FROM IDENTIFIER(source)"))).toEqual([[5n]]);
  });
});
