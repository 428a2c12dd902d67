import { Window } from "firesteel";
import {
  col,
  count,
  desc,
  explode,
  grouping_id,
  json_tuple,
  lag,
  lit,
  max,
  posexplode_outer,
  rank,
  struct,
  sum,
} from "firesteel/functions";
import { describe, expect, test } from "vitest";
import { newSession, physicalPlan, TINY_TASKS, tuples } from "../support/sessions.js";

const spark = newSession();
const sales = spark.sql(
  "SELECT * FROM VALUES ('a', 2023, 1), ('a', 2024, 2), ('b', 2024, 4), (NULL, 2026, 8) AS t(shop, year, n)",
);
const names = async (frame) => (await frame.schema()).fields.map(({ name }) => name);
const sorted = async (frame) => (await tuples(frame)).map((row) => row.map(String).join(" ")).sort();

describe("Window", () => {
  test("partitions, orders and frames", async () => {
    const byYear = Window.orderBy("year");
    const frame = sales
      .withColumn("rank", rank().over(Window.partitionBy("shop").orderBy(desc("n"))))
      .withColumn("before", lag("shop", 1, "none").over(byYear))
      .withColumn("known", lag("shop", -1, null, true).over(byYear))
      .withColumn("rest", sum("n").over(byYear.rowsBetween(Window.currentRow, Window.unboundedFollowing)))
      .withColumn("recent", sum("n").over(byYear.rangeBetween(-1, 0)))
      .withColumn("all", count("*").over());
    expect(await sorted(frame)).toEqual([
      "a 2023 1 2 none a 15 1 4",
      "a 2024 2 1 a b 14 7 4",
      "b 2024 4 1 a null 12 7 4",
      "null 2026 8 1 b null 8 8 4",
    ]);
    expect(await names(sales.select(sum("n").over(byYear.rowsBetween(-1, 1))))).toEqual([
      "sum(n) OVER (ORDER BY year ASC NULLS FIRST ROWS BETWEEN -1 FOLLOWING AND 1 FOLLOWING)",
    ]);
  });

  test("refuses what is not a window", async () => {
    expect(() => sum("n").over("year" as never)).toThrow("takes a WindowSpec");
    expect(() => Window.rowsBetween(Number.NaN, 0)).toThrow("Window.currentRow");
    await expect(sales.select(sum("n").as("x").over()).collect()).rejects.toThrow("UNSUPPORTED_EXPR_FOR_WINDOW");
  });

  test("lets a filter of its partition keys pass, and is dropped if unused", async () => {
    const ranked = sales.withColumn("r", rank().over(Window.partitionBy("shop").orderBy("n")));
    expect(await physicalPlan(ranked.where("shop = 'a' AND n > 1"))).toMatch(
      /Filter \(n > 1\).*Window.*Filter \(shop = a\)/s,
    );
    expect(await physicalPlan(ranked.drop("r"))).not.toContain("Window");
  });

  test("sorts once for columns that are added one by one", async () => {
    const byYear = Window.partitionBy("shop").orderBy("year");
    const frame = sales.withColumn("r", rank().over(byYear)).withColumn("total", sum("n").over(byYear));
    expect((await physicalPlan(frame)).match(/Window/g)).toHaveLength(1);
    const dependent = frame.withColumn("more", sum("total").over(byYear)).where("shop = 'a'");
    expect(await sorted(dependent)).toEqual(["a 2023 1 1 1 1", "a 2024 2 2 3 4"]);
  });

  test.each([
    ["ROWS BETWEEN 70 PRECEDING AND 3 PRECEDING", "b.id BETWEEN a.id - 140 AND a.id - 6"],
    ["ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING", "b.id > a.id"],
    ["RANGE BETWEEN 90 PRECEDING AND 45 FOLLOWING", "b.id BETWEEN a.id - 90 AND a.id + 45"],
  ])("%s gives what a join gives", async (frame, condition) => {
    const calls = [
      ...["count(x)", "sum(x)", "min(s)", "max(x)", "first(x)", "last(s, true)", "min_by(x, -ID)", "bit_xor(x)"],
      ...[
        "mode(x, true)",
        "percentile(x, 0.5)",
        "approx_count_distinct(x)",
        "percentile_approx(x, 0.3)",
        "max_by(s, ID)",
        "regr_count(x, ID)",
        "count_min_sketch(x, 0.5d, 0.5d, 1)",
        "sum(CAST(x AS DECIMAL(30, 20)))",
      ],
    ];
    const rounded = ["var_samp(x)", "covar_pop(x, ID)"];
    // Adding pi keeps a result off an exact half, where the last bit would decide the rounding.
    const list = (finish) =>
      [...calls.map(finish), ...rounded.map((call) => `round(${finish(call)} + pi(), 5)`)].join();
    const rows =
      "WITH t AS (SELECT id, nullif(id * 37 % 11, 3) x, nullif(chr(97 + id * id % 26), 'a') s FROM range(400))";
    const windowed = `${rows} SELECT id, ${list((call) => `${call} OVER w`)} FROM t
      WINDOW w AS (PARTITION BY id % 2 ORDER BY id ${frame})`;
    const joined = `${rows} SELECT a.id, ${list((call) => call.replace("ID", "b.id"))}
      FROM range(400) a LEFT JOIN (SELECT * FROM t ORDER BY id) b ON a.id % 2 = b.id % 2 AND ${condition} GROUP BY a.id`;
    expect(await sorted(spark.sql(windowed))).toEqual(await sorted(spark.sql(joined)));
  });

  test("gives the same on threads, with rows split by partition", async () => {
    const query = `SELECT sum(r * id), sum(s) FROM (
      SELECT id, dense_rank() OVER w r, sum(id) OVER w s FROM range(20000) WINDOW w AS (PARTITION BY id % 97 ORDER BY id % 13))`;
    const threads = newSession({ ...TINY_TASKS, "firesteel.execution.morselRows": 9000 });
    expect(await tuples(threads.sql(query))).toEqual(await tuples(spark.sql(query)));
  });
});

test("generators are columns", async () => {
  const one = spark.sql(`SELECT array(1, 2) xs, map('k', 3) m, array() none, '{"a": 4}' json`);
  const frame = one
    .withColumn("x", explode("xs"))
    .select("x", explode("m").as(["k", "v"]), posexplode_outer("none"), json_tuple("json", "a"));
  expect(await names(frame)).toEqual(["x", "k", "v", "pos", "col", "c0"]);
  expect(await sorted(frame)).toEqual(["1 k 3 null null 4", "2 k 3 null null 4"]);
});

describe("grouping sets", () => {
  test("come from rollup, cube and groupingSets", async () => {
    const some = sales.where("shop = 'a'");
    expect(await sorted(some.rollup("shop", "year").sum("n"))).toEqual([
      "a 2023 1",
      "a 2024 2",
      "a null 3",
      "null null 3",
    ]);
    expect(await sorted(some.cube("shop", "year").count().where(grouping_id().equalTo(2)))).toEqual([
      "null 2023 1",
      "null 2024 1",
    ]);
    expect(await sorted(some.groupingSets([["shop"], []], "shop").agg(max("n")))).toEqual(["a 2", "null 2"]);
  });

  test("of many rows repeat groups, not rows", async () => {
    const rows = spark.range(5000).selectExpr("nullif(id % 3, 0) a", "string(id % 2) b", "id");
    const totals = [count("*"), sum("id"), max("id")];
    const cube = rows.cube("a", "b").agg(...totals);
    expect(await physicalPlan(cube)).toMatch(/Generate.*HashAggregate\(partial/s);
    const none = lit(null);
    const parts = [
      ["a", "b"],
      ["a", none],
      [none, "b"],
      [none, none],
    ].map((keys) => sorted(rows.groupBy(...keys).agg(...totals)));
    expect(await sorted(cube)).toEqual((await Promise.all(parts)).flat().sort());
  });
});

describe("pivot", () => {
  test("takes values, or finds them", async () => {
    const given = sales
      .groupBy("shop")
      .pivot("year", [2024, lit(2023).as("old")])
      .sum("n");
    expect(await names(given)).toEqual(["shop", "2024", "old"]);
    expect(await sorted(given)).toEqual(["a 2 1", "b 4 null", "null null null"]);
    const found = sales.groupBy().pivot("shop").agg(sum("n").as("n"), max("year"));
    expect(await names(found)).toEqual(["null_n", "null_max(year)", "a_n", "a_max(year)", "b_n", "b_max(year)"]);
    expect(await sorted(found)).toEqual(["8 2026 3 2024 4 2024"]);
    const pairs = sales.where("year = 2024").groupBy().pivot(struct("shop", "n")).count();
    expect(await names(pairs)).toEqual(["{a, 2}", "{b, 4}"]);
  });

  test("has limits", async () => {
    const few = newSession({ "spark.sql.pivotMaxValues": 2 });
    await expect(few.range(3).groupBy().pivot("id").count().collect()).rejects.toThrow("more than 2 values");
    expect(() => sales.rollup("shop").pivot("year")).toThrow("PIVOT_AFTER_GROUP_BY");
    expect(() => sales.groupBy().pivot("year").pivot("shop")).toThrow("REPEATED_CLAUSE");
  });
});

test("unpivot keeps NULLs, and takes the other columns if none are given", async () => {
  const one = spark.sql("SELECT 1 id, 2 a, CAST(NULL AS DOUBLE) b");
  expect(await sorted(one.unpivot(["id"], "name", "value"))).toEqual(["1 a 2", "1 b null"]);
  expect(await sorted(one.melt([], [col("a").plus(1).as("c")], "name", "value"))).toEqual(["c 3"]);
  await expect(one.unpivot(["id"], [], "k", "v").collect()).rejects.toThrow("UNPIVOT_REQUIRES_VALUE_COLUMNS");
  expect(() => one.unpivot("id" as never, "k", "v")).toThrow("takes arrays");
});
