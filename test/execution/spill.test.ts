import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { newSession, SPILLING, TINY_TASKS, tuples } from "../support/sessions.js";

const SMALL = { ...SPILLING, "firesteel.execution.morselRows": 50 };

const ROWS = `SELECT id, nullif(id * 7919 % 101, 5) AS k, if(id % 3 = 0, 7, id % 150) AS hot,
  if(id % 11 = 0, NULL, concat('name', id * 31 % 97)) AS s, id % 13 - 6.5e0 AS d, id % 2 = 0 AS b,
  CAST(id % 50 AS DECIMAL(38, 0)) * 100000000000000000000 AS wide, sequence(0, id % 3) AS xs,
  map(id % 4, named_struct('x', string(id), 'y', unhex(hex(id)))) AS m FROM range(400)`;

function withRows(settings) {
  const spark = newSession(settings);
  spark.sql(ROWS).createOrReplaceTempView("t");
  spark.sql(ROWS).cache().createOrReplaceTempView("cached");
  return spark;
}

const lines = async (spark, sql) =>
  (await spark.sql(sql).collect()).map((row) =>
    JSON.stringify(row.toSeq(), (_, v) => (typeof v === "bigint" ? `${v}` : v instanceof Map ? [...v] : v)),
  );

/** Settings under which anything that spills fails. */
function withoutDisk() {
  const file = join(scratchFolder(), "file");
  writeFileSync(file, "");
  return { "spark.local.dir": join(file, "folder") };
}

describe("with spilling forced", () => {
  const [unlimited, one, two] = [{}, SMALL, { ...TINY_TASKS, ...SMALL }].map(withRows);

  test.each([
    "SELECT * FROM t ORDER BY s DESC, d",
    "SELECT id FROM t ORDER BY b",
    "SELECT id FROM t ORDER BY wide DESC, xs, k NULLS LAST",
    "SELECT id FROM t ORDER BY -k LIMIT 200000 OFFSET 30",
    "SELECT * FROM t ORDER BY hot LIMIT 70",
    "SELECT id % 300, count(*), sum(wide), first(s), collect_list(xs) FROM t GROUP BY 1",
    "SELECT s, count(DISTINCT k), median(d) FROM t GROUP BY ROLLUP (s)",
    "SELECT count(DISTINCT id % 333), count(DISTINCT s), sum(k) FROM t",
    "SELECT count(DISTINCT id % 333), sum(DISTINCT id % 333), round(stddev(DISTINCT id % 333), 6), avg(k), max(s), count(*) FROM t",
    "SELECT b, count(DISTINCT k, s), try_sum(wide), round(variance(d), 6) FROM t GROUP BY b",
    "SELECT DISTINCT k, xs FROM t",
    "SELECT k FROM t EXCEPT ALL SELECT hot FROM t",
    "SELECT *, rank() OVER w, lag(s) OVER w, sum(d) OVER w FROM t WINDOW w AS (PARTITION BY hot ORDER BY k)",
    "SELECT id, row_number() OVER (ORDER BY s), avg(d) OVER (ORDER BY id ROWS 3 PRECEDING) FROM t",
    "SELECT id, rank() OVER (ORDER BY hot DESC), row_number() OVER (ORDER BY b) FROM t",
    "SELECT a.id, b.m, c.id FROM t a JOIN t b ON a.k = b.id JOIN t c ON b.s = c.s AND c.b",
    "SELECT count(*), sum(a.id * b.id) FROM t a JOIN t b USING (hot)",
    "SELECT a.id, b.id FROM (SELECT * FROM t WHERE b UNION ALL SELECT * FROM t WHERE d > 3) a FULL JOIN t b ON a.k + 90 = b.id AND a.d < b.d",
    "SELECT a.id, x, b.s FROM (SELECT id, explode(xs) AS x FROM t) a LEFT JOIN t b ON a.id * 2 + x = b.id",
    "SELECT a.id, b.id FROM t a RIGHT JOIN t b ON a.id > b.id + 390",
    "SELECT id, (SELECT s FROM t u WHERE u.id = t.k * 5) FROM t WHERE id NOT IN (SELECT hot FROM t) AND s IN (SELECT s FROM t WHERE b)",
    "SELECT m, s, wide FROM cached WHERE b",
  ])("%s", async (sql) => {
    const [expected, found] = [await lines(unlimited, sql), await lines(one, sql)];
    expect(expected).not.toEqual([]);
    expect(await lines(two, sql)).toEqual(found);
    if (/FROM t ORDER BY|cached/.test(sql)) expect(found).toEqual(expected);
    else expect(found.toSorted()).toEqual(expected.toSorted());
    await expect(lines(withRows({ ...SMALL, ...withoutDisk() }), sql)).rejects.toMatchObject({
      code: "FIRESTEEL_SPILL_FAILED",
      message: expect.stringContaining("spark.local.dir"),
    });
  });
});

test("a spill file has no name even while it is in use, and is closed when the loop is left", async () => {
  const folder = scratchFolder();
  const spark = newSession({ ...SMALL, "spark.local.dir": folder });
  const descriptors = () => (process.platform === "linux" ? readdirSync("/proc/self/fd").length : undefined);
  const before = descriptors();
  for await (const _ of spark.sql("SELECT id FROM range(1000) ORDER BY -id")) {
    expect(readdirSync(folder)).toEqual([]);
    if (before !== undefined) expect(descriptors()).toBeGreaterThan(before);
    break;
  }
  if (before !== undefined) expect(descriptors()).toBeLessThanOrEqual(before);
});

test("what fits does not touch the disk, however often it runs", async () => {
  const spark = newSession({ "firesteel.memory.limit": "4m", ...withoutDisk() });
  for (let i = 0; i < 20; i++)
    expect(await tuples(spark.sql("SELECT id FROM range(30000) ORDER BY -id OFFSET 29999"))).toEqual([[0n]]);
});

test.each(["0", "lots", "0%", "101%", "1.5g"])("%s is no memory limit", (limit) => {
  expect(() => newSession({ "firesteel.memory.limit": limit })).toThrow(/512m or 4g/);
});
