import { readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { newSession, physicalPlan, TINY_TASKS, tuples } from "../support/sessions.js";

const SMALL_MORSELS = { "firesteel.execution.morselRows": 50 };
const NO_BROADCAST = { ...SMALL_MORSELS, "spark.sql.autoBroadcastJoinThreshold": "-1" };

const sorted = async (spark, sql) => (await tuples(spark.sql(sql))).map(String).sort();

/** What was done instead of sharing each table. */
async function methods(spark, sql) {
  const plan = await physicalPlan(spark.sql(sql), "analyze");
  return [...plan.matchAll(/BuildTable .*\{(?:\d+ )?([a-z ]+)[;}]/g)].map(([, method]) => method);
}

function withSides(settings) {
  const spark = newSession(settings);
  spark.sql("SELECT id, nullif(id % 70, 3) AS k, string(id % 3) AS s FROM range(300)").createOrReplaceTempView("a");
  spark
    .sql("SELECT id, nullif(id % 50 + 30, 33) AS k, string(id % 2) AS s FROM range(120)")
    .createOrReplaceTempView("b");
  return spark;
}

describe("a join's method", () => {
  const [plain, one, two] = [{}, SMALL_MORSELS, { ...TINY_TASKS, ...SMALL_MORSELS }].map(withSides);

  test.each(["INNER", "LEFT", "RIGHT", "FULL", "LEFT SEMI", "LEFT ANTI"])(
    "follows a hint, and changes no row of a %s join",
    async (kind) => {
      for (const on of ["a.k = b.k AND a.id > b.id", "a.k + 1 <=> b.k + 1 AND a.s = b.s"]) {
        const sql = (hint) => `SELECT ${hint} * FROM a ${kind} JOIN b ON ${on}`;
        const expected = await sorted(plain, sql(""));
        for (const hint of ["BROADCAST(a)", "SHUFFLE_HASH(b)", "MERGE(a)"]) {
          expect(await sorted(one, sql(`/*+ ${hint} */`))).toEqual(expected);
        }
        expect(await tuples(two.sql(sql("/*+ MERGE(b) */")))).toEqual(await tuples(one.sql(sql("/*+ MERGE(b) */"))));
      }
    },
  );

  test.each([
    ["", {}, []],
    ["/*+ SHUFFLE_HASH(b) */", {}, ["hash partitions"]],
    ["/*+ MERGE(b) */", {}, ["merged partitions"]],
    ["", NO_BROADCAST, ["hash partitions"]],
    ["", { "spark.sql.autoBroadcastJoinThreshold": "1k" }, ["hash partitions"]],
    ["", { "spark.sql.autoBroadcastJoinThreshold": "10MB" }, []],
    ["/*+ BROADCAST(b) */", NO_BROADCAST, []],
    ["/*+ BROADCAST(b) */", { ...SMALL_MORSELS, "firesteel.memory.limit": "1k" }, ["hash partitions"]],
  ])("with %j and %j is %j", async (hint, settings, expected) => {
    expect(await methods(withSides(settings), `SELECT ${hint} * FROM a JOIN b USING (k)`)).toEqual(expected);
  });

  test("a hint shows in the plan, and chooses the side to build", async () => {
    expect(await physicalPlan(plain.sql("SELECT /*+ MERGE(a) */ * FROM a JOIN b USING (k)"))).toContain(
      "SortMergeJoin",
    );
    const built = async (side) =>
      (await physicalPlan(plain.sql(`SELECT /*+ BROADCAST(${side}) */ * FROM a JOIN b USING (k)`), "analyze")).match(
        /BuildTable .*rows: (\d+)/,
      )[1];
    expect(Number(await built("a"))).toBeGreaterThan(290);
    expect(Number(await built("b"))).toBeLessThanOrEqual(120);
  });

  test.each([
    ["smaller", "range(40)", ["probes the other side"]],
    ["larger", "(SELECT explode(sequence(0, 700 + id)) AS id FROM range(4))", []],
  ])("a build side that was underestimated changes places if the other is really %s", async (_, other, expected) => {
    const sql = `SELECT * FROM ${other} o JOIN (SELECT explode(sequence(id, 999)) AS n FROM range(2)) e ON o.id * 2 = e.n AND o.id % 3 > 0 AND e.n < o.id + 30`;
    expect(await methods(one, sql)).toEqual(expected);
    expect(await sorted(one, sql)).toEqual(await sorted(plain, sql));
    expect(await tuples(two.sql(sql))).toEqual(await tuples(one.sql(sql)));
  });

  test("a skewed key's rows go to many tasks", async () => {
    const spark = newSession(NO_BROADCAST);
    const frame = spark.sql(
      "SELECT sum(a.id + b.id) FROM range(40000) a JOIN range(200) b ON if(a.id % 100 = 0, a.id, 7) = b.id",
    );
    const stages = [];
    spark.listenerManager.register({ onSuccess: (query) => stages.push(...query.metrics().stages) });
    expect(await tuples(frame)).toEqual([[792277400n]]);
    const merging = stages.at(-2).tasks;
    // Each task of the join gave one partial sum, and there are only 8 partitions.
    expect(merging[0].rows).toBeGreaterThan(20);
  });
});

describe("a bucketed table", () => {
  async function setUp(settings = {}) {
    const folder = scratchFolder();
    const spark = withSides({ ...NO_BROADCAST, ...settings, "spark.sql.warehouse.dir": folder });
    await spark.table("a").write.bucketBy(4, "k").saveAsTable("x");
    await spark.table("b").write.bucketBy(4, "k").saveAsTable("y");
    return { spark, folder };
  }
  const plain = withSides({});
  const inViews = (sql) => sorted(plain, sql.replace(" x ", " a x ").replace(" y ", " b y "));

  test.each([{}, { ...TINY_TASKS, ...SMALL_MORSELS }])(
    "is joined bucket by bucket only on its bucket columns: %j",
    async (settings) => {
      const { spark } = await setUp(settings);
      for (const [sql, method] of [
        ["SELECT * FROM x JOIN y ON x.k = y.k", "buckets"],
        ["SELECT * FROM x FULL JOIN y ON x.s = y.s AND x.k <=> y.id", "buckets"],
        ["SELECT * FROM x LEFT JOIN y ON x.k + 1 = y.k", "hash partitions"],
        ["SELECT * FROM x JOIN y ON x.id = y.k", "hash partitions"],
      ]) {
        expect(await methods(spark, sql)).toEqual([method]);
        expect(await sorted(spark, sql)).toEqual(await inViews(sql));
      }
    },
  );

  test("is joined as any other if a file's name lacks its bucket", async () => {
    const { spark, folder } = await setUp();
    const name = readdirSync(join(folder, "x")).find((each) => each.startsWith("part-"));
    renameSync(join(folder, "x", name), join(folder, "x", "added.parquet"));
    const sql = "SELECT * FROM x JOIN y ON x.k = y.k";
    expect(await methods(spark, sql)).toEqual(["hash partitions"]);
    expect(await sorted(spark, sql)).toEqual(await inViews(sql));
  });
});
