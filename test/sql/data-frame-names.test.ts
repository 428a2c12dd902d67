import { col, count, lit, max, sum } from "firesteel/functions";
import { expect, test } from "vitest";
import { newSession, tuples } from "../support/sessions.js";

const spark = newSession();
const table = (rows) => spark.sql(`SELECT * FROM VALUES ${rows}`).toDF();
const staff = table("(1, 'ann', NULL), (2, 'bo', 1), (3, 'cy', 1) AS t(id, name, boss)");
const desks = table("(1, 'north'), (4, 'south') AS t(id, name)");
const juniors = staff.where("boss IS NOT NULL");
const sameId = staff.col("id").equalTo(desks.col("id"));

test.each([
  [
    "each side's own column",
    staff.join(desks, sameId).select(desks.col("name"), staff.col("name")),
    [["north", "ann"]],
  ],
  ["one side's star", staff.join(desks, sameId).select(desks.col("*")), [[1, "north"]]],
  ["one side's column dropped", staff.join(desks, sameId).drop(staff.col("name")).drop("id"), [[null, "north"]]],
  [
    "a hidden key",
    staff.join(desks, "id", "right").select(staff.col("id").as("own"), col("id")).sort("id"),
    [
      [1, 1],
      [null, 4],
    ],
  ],
  [
    "a join with a derived frame",
    staff
      .join(juniors, staff.col("id").equalTo(juniors.col("boss")))
      .select(staff.col("name"), juniors.col("name"))
      .sort(juniors.col("id")),
    [
      ["ann", "bo"],
      ["ann", "cy"],
    ],
  ],
  ["a self-join on one column", staff.join(staff, staff.col("id").equalTo(staff.col("id"))).agg(count("*")), [[3n]]],
  [
    "aliases",
    staff
      .as("a")
      .join(staff.as("b"), col("a.boss").equalTo(col("b.id")))
      .select("b.name")
      .distinct(),
    [["ann"]],
  ],
  [
    "a column that was not selected",
    staff.select("name").withColumn("n", lit(0)).where("id > 2").sort("boss"),
    [["cy", 0]],
  ],
  ["an aggregate after agg", juniors.groupBy("boss").agg(max("name")).where(sum("id").gt(4)), [[1, "cy"]]],
  ["a number that is not a position", staff.groupBy(lit(2)).count(), [[2, 3n]]],
  [
    "a column through a lambda",
    staff
      .as("s")
      .filter((row) => row.get(0) === 2)
      .select("s.name", staff.col("id")),
    [["bo", 2]],
  ],
  ["names with signs", staff.limit(1).toDF("a.b", "c d", "e`f").select("`a.b`", "c d", "`e``f`"), [[1, "ann", null]]],
  ["some columns made distinct", juniors.dropDuplicates("boss"), [[2, "bo", 1]]],
])("resolves %s", async (_, query, rows) => {
  expect(await tuples(query)).toEqual(rows);
});

test.each([
  ["AMBIGUOUS_REFERENCE", staff.join(desks, sameId).select("name")],
  ["AMBIGUOUS_COLUMN_REFERENCE", staff.join(staff, staff.col("id").equalTo(staff.col("boss")))],
  ["CANNOT_RESOLVE_DATAFRAME_COLUMN", staff.select(desks.col("id"))],
  ["CANNOT_RESOLVE_DATAFRAME_COLUMN", staff.withColumn("id", lit(0)).select(staff.col("id"))],
  ["UNRESOLVED_COLUMN.WITH_SUGGESTION", staff.select("name").as("s").where("id > 1")],
  ["MISSING_GROUP_BY", staff.withColumn("n", count("*"))],
  ["ASSIGNMENT_ARITY_MISMATCH", staff.toDF("a")],
  [
    "FIRESTEEL_NO_SCHEMA",
    staff
      .map((row) => new Set([row]))
      .toDF()
      .select("value"),
  ],
])("raises %s at the user's line", async (code, query) => {
  await expect(query.collect()).rejects.toMatchObject({
    code,
    message: expect.stringContaining("data-frame-names.test.ts:"),
  });
});

test("columns keep their place and take the new spelling", async () => {
  const query = staff
    .withColumns({ NAME: lit(0), extra: lit(1) })
    .withColumnRenamed("ID", "key")
    .drop("nope");
  expect(await query.columns()).toEqual(["key", "NAME", "boss", "extra"]);
});

test("a cached frame's columns can be named in the same ways before and after it is filled", async () => {
  const cached = staff.as("s").where("id = 1").cache();
  const query = cached.select("s.name", staff.col("id")).union(cached.select("name", "id"));
  for (let i = 0; i < 2; i++)
    expect(await tuples(query)).toEqual([
      ["ann", 1],
      ["ann", 1],
    ]);
});

test("500 chained withColumns work, and a chain past the limit is refused", async () => {
  const chain = (length) =>
    Array.from({ length }, (_, i) => i).reduce(
      (frame, i) => frame.withColumn(`c${i + 1}`, col(`c${i}`).plus(1)),
      table("0 AS t(c0)"),
    );
  expect(await tuples(chain(500).select("c500"))).toEqual([[500]]);
  const filtered = Array.from({ length: 5_000 }).reduce((frame) => frame.where("c0 = 0"), chain(0));
  await expect(filtered.collect()).rejects.toMatchObject({ code: "FIRESTEEL_QUERY_TOO_LARGE" });
});
