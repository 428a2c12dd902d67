/** What a new user gets wrong, in JavaScript or with no type check, and the part of the message that says what to do. */
import { join } from "node:path";
import { inspect } from "node:util";
import { caseClass, Decimal, decimal, SparkSession } from "firesteel";
import { col, sum } from "firesteel/functions";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { z as z3 } from "zod/v3";
import { runNode, userProject, writeFiles } from "../support/project.js";
import { scratchFolder } from "../support/scratch.js";
import { newSession } from "../support/sessions.js";

class Sale extends caseClass({ region: z.string(), amount: z.int() }) {}

const spark: any = newSession();
const df = spark.createDataFrame([{ region: "north", amount: 1 }]);
const sales = df.as(Sale);
const untyped: any = { caseClass, SparkSession, Sale, col };

function file(name: string) {
  const folder = scratchFolder();
  writeFiles(folder, { "sales.csv": "region,amount\nnorth,1\nsouth,\n" });
  return join(folder, name);
}

const MISTAKES: [mistake: string, () => unknown, wayOut: string][] = [
  ["no await on rows", () => spark.createDataset(sales.collect(), Sale), "Put await before it"],
  ["no await on rows for a DataFrame", () => spark.createDataFrame(df.collect()), "Put await before it"],
  ["no await on each row", () => spark.createDataFrame([df.first()]), "Put await before it"],
  ["no await on a field", () => spark.createDataFrame([{ total: df.count() }]), "Put await before it"],
  [
    "no await on a typed row",
    () => spark.createDataset([df.first()], z.object({ a: z.int().optional() })),
    "Put await before it",
  ],
  ["a URL for a column", () => spark.createDataFrame([{ at: new URL("file:///a") }]), "that a column can hold"],
  ["a Date for a record", () => spark.createDataset([new Date(0)], z.record(z.string(), z.int())), "a plain object"],
  [
    "a URL for a key",
    () =>
      spark
        .range(2)
        .groupByKey((n) => new URL(`file:///${n}`))
        .count()
        .count(),
    "Use a string, a number or a plain object",
  ],
  [
    "a variable that is not set for a setting",
    () => untyped.SparkSession.builder().config("spark.sql.warehouse.dir", undefined),
    "do not set it",
  ],
  ["null for a setting", () => spark.conf.set("spark.app.name", null), "do not set it"],
  ["no await on a count", () => df.limit(df.count()), "Put await before it"],
  ["no await on a value", () => df.where(col("amount").gt(df.count())), "Put await before it"],
  ["no await on names", () => df.select(df.columns()), "Put await before it"],
  ["no await on a Dataset", () => df.union(Promise.resolve(df)), "Put await before it"],
  ["no await on SQL text", () => spark.sql(Promise.resolve("SELECT 1")), "Put await before it"],
  ["a session from new", () => new untyped.SparkSession(), "use SparkSession.builder().getOrCreate()"],
  ["a cluster for master", () => SparkSession.builder().master("yarn"), "It takes local"],
  ["a misspelt setting", () => spark.conf.set("firesteel.memory.limt", "1g"), "[`firesteel.memory.limit`"],
  [
    "a setting in the wrong case",
    () => spark.conf.set("spark.sql.session.timezone", "UTC"),
    "Use spark.sql.session.timeZone",
  ],
  ["a wrong path", () => spark.read.csv(file("sale.csv")).count(), "[`sales.csv`]"],
  ["options after the path", () => spark.read.csv("a.csv", { header: true }), "options({ header: true }).csv(path)"],
  ["a wrong option value", () => spark.read.option("header", "yes").csv(file("sales.csv")).count(), "It takes true"],
  ["no header option", () => spark.read.csv(file("sales.csv")).select("region").count(), 'option("header", true)'],
  ["a misspelt format", () => spark.read.format("parqet").load("a").count(), "[`parquet`"],
  ["a gap in a required field", () => spark.read.csv(file("sales.csv")).as(Sale).collect(), "Declare it nullable"],
  ["writing over a file", () => df.write.csv(file("sales.csv")), 'Use mode("overwrite")'],
  ["a wrong save mode", () => df.write.mode("replace"), "Use errorifexists, error, overwrite"],
  ["a misspelt column", () => df.select("regoin").count(), "[`region`"],
  ["> on a Column", () => df.where(untyped.col("amount") > 1), "Use methods such as gt"],
  ["=== on a Column", () => df.where(untyped.col("region") === "north"), "use equalTo()"],
  ["an aggregate with no groups", () => df.select("region", sum("amount")).count(), "Add it to GROUP BY"],
  ["a wrong join type", () => df.join(df, "region", "outter"), "Use inner, cross, left"],
  ["an object for show", () => df.show(10, { truncate: false }), "show(10, false)"],
  ["an async predicate", () => sales.filter(async (s) => s.amount > 0).count(), "use mapPartitions"],
  ["a Column in a lambda", () => sales.filter(() => col("amount").gt(1)).count(), "Pass the Column itself"],
  ["a type argument and no build step", () => df.as().count(), "Run with `firesteel run`"],
  [
    "a result type and no build step",
    () => sales.map(((s) => ({ s })).bind(null)).write.csv(file("out")),
    "map(fn, Type)",
  ],
  ["zod 3 in a case class", () => untyped.caseClass({ region: z3.string() }), "npm install zod@4"],
  ["zod 3 for a row type", () => df.as(z3.object({ region: z3.string() })), "npm install zod@4"],
  ["a constructor for a field's type", () => untyped.caseClass({ region: String }), "such as z.string()"],
  ["a z.object for the fields", () => untyped.caseClass(z.object({ region: z.string() })), "pass .shape"],
  ["=== in SQL", () => df.where("region === 'north'"), "SQL compares with ="],
  ["a parameter of PostgreSQL's", () => spark.sql("SELECT $1", [1]), "A parameter is :name or ?"],
  ["a parameter with no value", () => spark.sql("SELECT :a").count(), "Call sql(text, { a: value })"],
  ["two statements", () => spark.sql("SELECT 1; SELECT 2"), "Run one statement at a time"],
  ["TOP", () => spark.sql("SELECT TOP 5 * FROM range(9)"), "end the query with LIMIT"],
  ["a file with no quotes", () => spark.sql("SELECT * FROM sales.csv").count(), "in quotes: 'sales.csv'"],
  ["a misspelt function", () => spark.sql("SELECT lenght('a')").count(), "[`length`"],
  ["a date pattern of Moment's", () => spark.sql("SELECT date_format(now(), 'YYYY')").first(), "Use y for the year"],
  ["a URL that is not JDBC's", () => spark.read.jdbc("postgres://127.0.0.1/a", "t").count(), "jdbc:postgresql://host"],
];

test.each(MISTAKES)("%s", async (_, make, wayOut) => {
  await expect(async () => make()).rejects.toMatchObject({
    name: "FiresteelError",
    message: expect.stringContaining(wayOut),
  });
});

test("a misspelt option gets a warning, and one that only a source of the user's knows gets none", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  spark.read.options({ headers: true, nanValue: "x", inferSchema: true }).csv("a.csv");
  spark.read.option("headers", "a").format("mine").load();
  expect(warn.mock.calls).toEqual([["firesteel: there is no option headers, so it is ignored. Use header."]]);
});

test("no build step, and no driver", () => {
  const folder = userProject({
    "hide.mjs": `export const resolve = (name, context, next) => next(name === "pg" ? "./absent.js" : name, context);`,
    "main.mjs": `import { register } from "node:module";
      import { SparkSession } from "firesteel";
      register("./hide.mjs", import.meta.url);
      const spark = SparkSession.builder().getOrCreate();
      await spark.range(3).filter((n) => n > 0).count();
      await spark.read.jdbc("jdbc:postgresql://127.0.0.1:1/a", "t").count();`,
  });
  expect(runNode(folder, "main.mjs").stderr).toMatch(/no build step.*Run with `firesteel run`.*Run: npm install pg/s);
});

test("a path that is given twice must be the same", async () => {
  expect(() => spark.read.option("path", "a").csv("b")).toThrow("the option path names another");
  await expect(spark.range(1).write.option("path", "a").csv("b")).rejects.toThrow("the option path names another");
});

test.each([
  ["where", (rows) => rows.where("user = 'ann'").collect()],
  ["groupBy", (rows) => rows.groupBy("user").count().collect()],
  ["orderBy", (rows) => rows.orderBy("user").collect()],
  ["join", (rows) => rows.join(rows, "user").collect()],
  ["write", (rows) => rows.write.json(file("out"))],
])("%s on rows with no schema asks for one, even if a field is named as a function is", async (_, use) => {
  const rows = spark.createDataset([{ user: "ann", seen: new Set([1]) }] as any[]);
  await expect(use(rows)).rejects.toMatchObject({ code: "FIRESTEEL_NO_SCHEMA" });
});

test("logging a Dataset says how to see its rows, and logging a session shows no setting", () => {
  const session = newSession({ "spark.hadoop.fs.s3a.secret.key": "hush" });
  expect(inspect(session.range(1))).toContain("await its show() or collect()");
  expect(inspect([session, session.read, session.range(1).write], { depth: null })).not.toContain("hush");
});

test("a Decimal field says what it was given", () => {
  class Price extends caseClass({ net: decimal(4, 2) }) {}
  const make = (net) => () => new Price({ net });
  expect(make(1.5)).toThrow("received number. Use Decimal.from()");
  expect(make(undefined)).toThrow("expected a Decimal, received undefined.");
  expect(make(Decimal.from("1.234"))).toThrow("fits DECIMAL(4,2), received 1.234");
});
