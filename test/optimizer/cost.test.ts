import { appendFileSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { broadcast } from "firesteel/functions";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { z } from "zod";
import { newSession, physicalPlan, tuples } from "../support/sessions.js";

const folder = mkdtempSync(join(tmpdir(), "firesteel-test-"));
afterAll(() => rmSync(folder, { recursive: true }));
const warehouse = join(folder, "warehouse");
const spark = newSession({ "spark.sql.warehouse.dir": warehouse });

const TABLES = {
  sales: "SELECT id, id % 2000 AS item, id % 50 AS shop, concat('kind', id % 6) AS kind FROM range(20000)",
  items: "SELECT id AS item, id % 100 AS size, concat('name', id) AS name FROM range(2000)",
  shops: "SELECT id AS shop, id % 5 AS region FROM range(50)",
};

beforeAll(async () => {
  for (const [name, sql] of Object.entries(TABLES)) {
    await spark.sql(sql).write.parquet(join(folder, name));
    spark.read.parquet(join(folder, name)).createTempView(`${name}_files`);
    await spark.sql(`CACHE TABLE ${name} AS ${sql}`);
  }
});

const frameOf = (query, session = spark) => (typeof query === "string" ? session.sql(query) : query);

/** The steps of the optimized plan, from the top down. */
const steps = async (query, session = spark) =>
  (await physicalPlan(frameOf(query, session), "cost")).split("\n\n")[0].split("\n").slice(1);
const estimate = async (query, session = spark) => Number((await steps(query, session))[0].match(/rowCount=(\d+)/)[1]);
const only = async (word, query) =>
  (await steps(query)).flatMap((step) => step.match(`${word} (.*), Statistics`)?.[1] ?? []);

async function expectClose(sql, session = spark) {
  const ratio = (await estimate(sql, session)) / (await session.sql(sql).count());
  expect(ratio, sql).toBeGreaterThan(0.6);
  expect(ratio, sql).toBeLessThan(1.6);
}

describe.each(["", "_files"])("estimates for sales%s", (suffix) => {
  test.each([
    "SELECT * FROM sales# WHERE id BETWEEN 5000 AND 6000",
    "SELECT * FROM sales# WHERE shop IN (1, 2, 3) AND kind = 'kind1'",
    "SELECT * FROM sales# WHERE shop < 5 OR item >= 1900",
    "SELECT DISTINCT shop FROM sales#",
    "SELECT item FROM sales# GROUP BY item",
    "SELECT * FROM sales# JOIN items# USING (item) WHERE size < 10",
    "SELECT * FROM sales# SEMI JOIN (SELECT * FROM shops# WHERE region = 1) USING (shop)",
    "SELECT * FROM sales# ANTI JOIN (SELECT * FROM shops# WHERE region = 1) USING (shop)",
    "SELECT * FROM items# LEFT JOIN sales# USING (item)",
  ])("%s", (sql) => expectClose(sql.replaceAll("#", suffix)));
});

test("a sample of rows in memory sees through a pattern", () =>
  expectClose("SELECT * FROM sales JOIN items USING (item) WHERE name LIKE '%1%'"));

test("a sampled key is not taken to have as few values as the column that refers to it", () =>
  expectClose("SELECT * FROM sales a JOIN sales b ON a.id = b.item"));

describe("the order of joins", () => {
  test.each(["sales, shops, items", "shops, items, sales", "items, sales, shops"])("of %s", async (from) => {
    const sql = `SELECT id FROM ${from} WHERE sales.item = items.item AND sales.shop = shops.shop`;
    expect(await only("Join", `${sql} AND size = 7`)).toEqual(["inner, (shop = shop)", "inner, (item = item)"]);
    expect(await only("Join", `${sql} AND region = 1`)).toEqual(["inner, (item = item)", "inner, (shop = shop)"]);
  });

  test("puts a semi join on the small table, before the large one is joined", async () => {
    const sql = `SELECT id FROM sales JOIN items i USING (item)
      WHERE EXISTS (SELECT 1 FROM shops WHERE shop = i.size AND region = 1)`;
    expect(await only("Join", sql)).toEqual(["inner, (item = item)", "semi, (shop = size)"]);
  });

  test("finds a key for each of 40 tables", async () => {
    const names = Array.from({ length: 40 }, (_, i) => `t${(i * 7) % 40}`);
    const keys = names.slice(1).map((_, i) => `t${i}.shop = t${i + 1}.shop + 0`);
    const sql = `SELECT count(*) FROM ${names.map((name) => `shops ${name}`)} WHERE ${keys.join(" AND ")}`;
    expect(await physicalPlan(spark.sql(sql))).not.toContain("NestedLoop");
    expect(await tuples(spark.sql(sql))).toEqual([[50n]]);
  });
});

describe("a filter is inferred", () => {
  test("through equal keys, as far as the scans", async () => {
    const sql =
      "SELECT 1 FROM sales_files JOIN items_files i USING (item) JOIN shops_files s ON s.shop = i.item WHERE s.shop < 3";
    expect((await physicalPlan(spark.sql(sql))).match(/LessThan\(\w+,3\)/g)).toHaveLength(3);
  });

  test("not for a side whose unmatched rows are kept", async () => {
    const sql = "SELECT 1 FROM sales s LEFT JOIN (SELECT * FROM items WHERE item < 3) i USING (item)";
    expect(await only("Filter", sql)).toEqual(["(item < 3)"]);
  });

  test("from the branches of an OR", async () => {
    const sql = "SELECT 1 FROM sales JOIN items USING (item) WHERE (shop = 1 AND size = 2) OR (shop = 3 AND size = 4)";
    expect(await only("Filter", sql)).toEqual(["((shop = 1) OR (shop = 3))", "((size = 2) OR (size = 4))"]);
  });
});

test("a subquery's aggregate is restricted to the keys that are asked for, if those are few", async () => {
  const sql = "SELECT item, (SELECT count(*) FROM sales WHERE item = i.item) FROM items i WHERE";
  expect(await only("Join", `${sql} size = 7`)).toEqual(["first, (item = item)", "semi, (item = item)"]);
  expect(await only("Join", `${sql.replace("count(*)", "first(id)")} size = 7`)).toEqual(["first, (item = item)"]);
  expect(await only("Join", `${sql} size > 7`)).toEqual(["first, (item = item)"]);
  expect((await tuples(spark.sql(`${sql} size = 7`))).map(([, count]) => count)).toEqual(Array(20).fill(10n));
});

test("an aggregate that is used twice is computed once, unless it is random", async () => {
  const twice = (total) =>
    spark.sql(
      `WITH t AS (SELECT shop, ${total} AS n FROM sales_files GROUP BY 1) SELECT shop FROM t WHERE n = (SELECT max(n) FROM t)`,
    );
  expect((await physicalPlan(twice("sum(id)"))).match(/InMemoryRelation|FileScan/g)).toEqual(
    Array(2).fill("InMemoryRelation"),
  );
  expect(await tuples(twice("sum(id)"))).toEqual([[49n]]);
  const random = "SELECT sum(r) FROM (SELECT rand() AS r FROM sales_files)";
  expect(new Set((await tuples(spark.sql(`${random} UNION ALL ${random}`))).flat()).size).toBe(2);
});

test("aggregates that are restricted to different partitions of one table are not taken for the same", async () => {
  const path = join(folder, "parts");
  await spark.sql("SELECT id AS item, int(id div 2) AS part FROM range(8)").write.partitionBy("part").parquet(path);
  spark.read.parquet(path).createTempView("parts");
  const side = (part) =>
    `SELECT item, n FROM (SELECT item, count(*) AS n FROM sales GROUP BY item) JOIN parts USING (item) WHERE part = ${part}`;
  const sql = `${side(1)} UNION ALL ${side(2)} ORDER BY item`;
  expect((await only("Join", sql)).filter((step) => step.startsWith("semi"))).toHaveLength(2);
  expect(await tuples(spark.sql(sql))).toEqual([2n, 3n, 4n, 5n].map((item) => [item, 10n]));
});

describe("lambdas", () => {
  const Sale = z.object({ id: z.int(), item: z.int(), shop: z.int() });
  const Item = z.object({ item: z.int(), size: z.int() });
  const Shop = z.object({ shop: z.int(), region: z.int() });
  const pairs = (suffix) =>
    spark
      .table(`sales${suffix}`)
      .as(Sale)
      .joinWith(spark.table(`shops${suffix}`).as(Shop), (sale, shop) => sale.shop === shop.shop)
      .map(([sale, shop]) => ({ id: sale.id, item: sale.item, region: shop.region }));

  test.each(["", "_files"])("over sales%s are reordered through tuples and maps", async (suffix) => {
    const typed = pairs(suffix)
      .joinWith(spark.table(`items${suffix}`).as(Item), (sale, item) => sale.item === item.item)
      .filter(([, item]) => item.size / 2 === 4)
      .map(([sale]) => sale.id + sale.region);
    expect(await only("Join", typed)).toEqual(["inner, (shop = shop)", "inner, (item = item)"]);
    expect(await physicalPlan(typed)).not.toContain("assert");
  });

  test("never see a row that an earlier join drops", async () => {
    const few = spark.table("shops").where("shop < 2").as(Shop);
    const checked = (shop) => {
      if (shop >= 2) throw new Error("The first join drops this row.");
      return shop;
    };
    const joined = spark
      .table("sales")
      .as(Sale)
      .joinWith(few, (sale, shop) => sale.shop === shop.region)
      .joinWith(spark.table("items").where("size = 1").as(Item), ([sale], item) => checked(sale.shop) === item.item);
    expect(await joined.count()).toBe(400);
  });

  test("still report a NULL or a huge integer that their row type forbids", async () => {
    for (const [value, code] of [
      ["NULL", /NULL/],
      ["9007199254740993", /2\^53|exact/],
    ]) {
      const rows = spark.sql(`SELECT * FROM VALUES (1L, 1L), (2L, ${value}) AS t(shop, region)`);
      await rows.write.mode("overwrite").parquet(join(folder, "misfit"));
      for (const source of [rows, spark.read.parquet(join(folder, "misfit"))]) {
        const joined = source.as(Shop).joinWith(spark.table("shops").as(Shop), (a, b) => a.shop === b.shop);
        await expect(joined.filter(([a, b]) => a.region / 2 > b.region).count()).rejects.toThrow(code);
      }
    }
  });
});

describe("a hint", () => {
  const hints = async (query) => (await steps(query)).join().match(/\w+Hint=\(strategy=\w+/g) ?? [];

  test.each([
    ["BROADCAST(s)", ["leftHint=(strategy=broadcast"]],
    ["REPARTITION(3), mergejoin(`items`)", ["rightHint=(strategy=merge"]],
    ["SHUFFLE_HASH(s) */ /*+ MAPJOIN(items)", ["rightHint=(strategy=broadcast"]],
    ["BROADCAST(nothing), what((", []],
  ])("%s", async (hint, expected) => {
    expect(await hints(`SELECT /*+ ${hint} */ id FROM sales s JOIN items USING (item)`)).toEqual(expected);
  });

  test("stays with its table when joins are reordered", async () => {
    const sql =
      "SELECT /*+ BROADCAST(s) */ id FROM shops s, items i, sales WHERE sales.item = i.item AND sales.shop = s.shop AND size = 1";
    expect(await only("Join", sql)).toEqual([
      "inner, (shop = shop), leftHint=(strategy=broadcast)",
      "inner, (item = item)",
    ]);
  });

  test("is given by hint() and broadcast()", async () => {
    const [sales, items] = [spark.table("sales"), spark.table("items")];
    expect(await hints(sales.join(broadcast(items).where("size > 1"), "item"))).toEqual([
      "rightHint=(strategy=broadcast",
    ]);
    expect(await hints(sales.hint("merge").joinWith(items, () => true))).toEqual(["leftHint=(strategy=merge"]);
  });
});

describe("ANALYZE TABLE", () => {
  const described = async (what, session = spark) =>
    Object.fromEntries(await tuples(session.sql(`DESC EXTENDED ${what}`)));
  const QUERY = "SELECT * FROM stored WHERE kind = 'kind1' AND id < 600";

  test("is stored, used by other sessions, kept by a rename, and dropped when the files change", async () => {
    await spark.sql(
      "CREATE TABLE first USING csv AS SELECT id, nullif(concat('kind', id % 40), 'kind0') AS kind FROM range(2000)",
    );
    await spark.sql("ANALYZE TABLE first COMPUTE STATISTICS NOSCAN");
    expect((await described("first")).Statistics).toMatch(/^\d+ bytes$/);
    await spark.sql("ANALYZE TABLE first COMPUTE STATISTICS FOR COLUMNS ID");
    await spark.sql("ANALYZE TABLE first COMPUTE STATISTICS FOR COLUMNS kind");
    await spark.sql("ALTER TABLE first RENAME TO stored");
    const other = newSession({ "spark.sql.warehouse.dir": warehouse });
    expect((await described("stored", other)).Statistics).toMatch(/^\d+ bytes, 2000 rows$/);
    expect(await described("stored id", other)).toMatchObject({
      min: "0",
      max: "1999",
      num_nulls: "0",
      max_col_len: "8",
    });
    expect(await described("stored kind", other)).toMatchObject({ min: "NULL", num_nulls: "50", max_col_len: "6" });
    await expectClose(QUERY, other);

    const files = join(warehouse, "stored");
    appendFileSync(
      join(
        files,
        readdirSync(files).find((name) => name.endsWith(".csv")),
      ),
      "5,kind1\n",
    );
    expect((await described("stored")).Statistics).toBeUndefined();
    expect((await described("stored id")).max).toBe("NULL");
    expect(await estimate(QUERY)).toBeGreaterThan(40);
    await spark.sql("ANALYZE TABLES COMPUTE STATISTICS");
    expect((await described("stored")).Statistics).toMatch(/ 2001 rows$/);
    expect((await described("stored id")).max).toBe("NULL");
  });

  test("refuses what has no statistics", async () => {
    await spark.sql("CREATE TABLE nested (a ARRAY<INT>, `b c` DATE)");
    await spark.sql("ANALYZE TABLE nested COMPUTE STATISTICS FOR ALL COLUMNS");
    expect(await described("nested `b c`")).toMatchObject({ min: "NULL", distinct_count: "0" });
    for (const [statement, code] of [
      ["nested COMPUTE STATISTICS FOR COLUMNS a", "UNSUPPORTED_FEATURE.ANALYZE_UNSUPPORTED_COLUMN_TYPE"],
      ["nested COMPUTE STATISTICS FOR COLUMNS z", "COLUMN_NOT_FOUND"],
      ["sales_files COMPUTE STATISTICS", "EXPECT_PERMANENT_VIEW_NOT_TEMP"],
    ])
      await expect(spark.sql(`ANALYZE TABLE ${statement}`)).rejects.toMatchObject({ code });
  });
});
