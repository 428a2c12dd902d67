import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { scratchFolder } from "../support/scratch.js";
import { FLIGHTS, newSession, physicalPlan, TINY_TASKS } from "../support/sessions.js";
import { ENDLESS } from "../support/web-ui.js";

/** A session, and what its listener has been told. */
function listening(settings = {}) {
  const spark = newSession(settings);
  const calls = [];
  const queries = [];
  spark.listenerManager.register({
    onStart: (query) => void queries.push(query),
    onSuccess: (query) => void calls.push([query.status, query.sql]),
    onFailure: (query, error) => void calls.push([query.status, query.sql, error.code ?? error]),
  });
  return { spark, calls, queries };
}

const flat = (operator) => [operator, ...operator.children.flatMap(flat)];
const operatorsOf = (query) => query.metrics().plans.flatMap(flat);
const rowsOf = (query, name) => operatorsOf(query).flatMap((each) => (each.name === name ? each.rows : []));

describe.each([
  ["one thread", {}],
  ["workers", TINY_TASKS],
])("on %s", (name, settings) => {
  test("each operator has its rows", async () => {
    const { spark, queries } = listening(settings);
    await spark
      .sql(`SELECT n, count(*) FROM (SELECT id, explode(array(1, 2, 3)) n FROM range(100) WHERE id % 2 = 0) a
            JOIN range(10) b ON a.id % 20 = b.id GROUP BY n ORDER BY n`)
      .collect();
    const [query] = queries;
    expect(rowsOf(query, "Range")).toEqual([100, 10]);
    expect(rowsOf(query, "Filter")[0]).toBe(50);
    expect(rowsOf(query, "Generate")).toEqual([150]);
    expect(rowsOf(query, "BuildTable")).toEqual([10]);
    expect(rowsOf(query, "HashJoin")).toEqual([75]);
    expect(query.metrics().plans[0]).toMatchObject({ name: "Sort", rows: 3 });
    expect(query.progress).toEqual({ rows: 110, totalRows: 110, fraction: 1, timeLeft: 0 });

    const scan = query.metrics().stages.find(({ operators }) => operators.includes("HashJoin"));
    expect(scan.tasks).toHaveLength(scan.taskCount);
    expect(scan.tasks.reduce((sum, { rows }) => sum + rows, 0)).toBe(100);
    for (const { thread, start, duration } of scan.tasks) {
      expect(thread > 0).toBe(name === "workers");
      expect([start > 0, duration > 0, start + duration <= query.duration]).toEqual([true, true, true]);
    }
  });

  test("progress grows, and cancel stops the query", async () => {
    const { spark, calls } = listening({ ...settings, "firesteel.execution.morselRows": 10_000 });
    const seen = [];
    spark.listenerManager.register({
      onProgress(query) {
        if (query.progress.rows > (seen.at(-1)?.rows ?? 0)) seen.push(query.progress);
        if (seen.length === 2) query.cancel();
      },
    });
    await expect(spark.sql(ENDLESS).collect()).rejects.toMatchObject({ code: "OPERATION_CANCELED" });
    expect(calls).toEqual([["cancelled", ENDLESS, "OPERATION_CANCELED"]]);
    expect(seen[1].totalRows).toBe(1e12);
    expect(seen[1].fraction).toBeGreaterThan(seen[0].fraction);
    expect(seen[1].timeLeft).toBeGreaterThan(1000);
  });
});

test.each([
  ["LEFT JOIN", 10],
  ["SEMI JOIN", 3],
  ["ANTI JOIN", 7],
])("%s counts the rows that it gives", async (join, rows) => {
  const { spark, queries } = listening();
  await spark.sql(`SELECT * FROM range(10) a ${join} range(3) b ON a.id = b.id`).collect();
  expect(rowsOf(queries[0], "HashJoin")).toEqual([rows]);
});

test("a scan has its bytes and its skipped row groups", async () => {
  const { spark, queries } = listening({ "spark.sql.session.timeZone": "UTC" });
  const count = await spark.read.parquet(FLIGHTS).where("date >= '2001-06-01'").count();
  const scan = operatorsOf(queries[0]).at(-1);
  expect(scan).toMatchObject({ name: "FileScan", rowGroups: { total: 11, skipped: 9 } });
  expect([scan.bytesRead > 0, scan.time > 0, scan.rows > count]).toEqual([true, true, true]);
  expect(rowsOf(queries[0], "Filter")).toEqual([count]);
  expect(queries[0].description).toMatch(/^count at test.monitor.listener.test.ts:\d+:\d+$/);
});

test.each([
  ["Sort", "SELECT id FROM range(20000) ORDER BY -id"],
  ["BuildTable", "SELECT a.id FROM range(20000) a JOIN range(20000) b ON a.id = b.id"],
])("a %s that spills has its bytes, and rows are still counted once", async (name, sql) => {
  const { spark, queries } = listening();
  await spark.sql(sql).collect();
  spark.conf.set("firesteel.memory.limit", "256k");
  await spark.sql(sql).collect();
  const [roomy, tight] = queries.map((query) => operatorsOf(query).find((each) => each.name === name));
  expect([roomy.spilledBytes, tight.spilledBytes > 20_000]).toEqual([undefined, true]);
  expect(queries[1].metrics().plans[0].rows).toBe(20_000);
  expect(await physicalPlan(spark.sql(sql), "analyze")).toMatch(/spilled: [\d.]+ KiB/);
});

test("a source that outruns its estimate has no time left", async () => {
  const { spark } = listening({ "firesteel.execution.morselRows": 1 });
  function* endless() {
    while (true) yield [{ n: 1 }];
  }
  const scan = () => ({ partitions: [endless], estimatedRows: 2 });
  spark.sources.register("endless", { open: () => ({ schema: "n INT", scan }) });
  const seen = [];
  spark.listenerManager.register({
    onProgress: (query) => query.progress.rows > 2 && seen.push(query.progress) && query.cancel(),
  });
  await expect(spark.read.format("endless").load().count()).rejects.toMatchObject({ code: "OPERATION_CANCELED" });
  expect(seen[0]).toMatchObject({ totalRows: seen[0].rows, timeLeft: undefined });
});

test("a stage of many tasks lists the first, and counts all", async () => {
  const { spark, queries } = listening({ "firesteel.execution.morselRows": 1 });
  await spark.sql("SELECT * FROM range(1100) WHERE id % 2 = 0 LIMIT 2000").collect();
  const { taskCount, tasks, start, duration } = queries[0].metrics().stages[0];
  expect([taskCount, tasks.length, rowsOf(queries[0], "Filter")]).toEqual([1100, 1000, [550]]);
  expect(start + duration).toBeGreaterThan(tasks[999].start + tasks[999].duration);
});

test("commands, writes, iterators and failures are each reported once, and mere analysis is not", async () => {
  const folder = scratchFolder();
  const { spark, calls, queries } = listening({ "spark.sql.warehouse.dir": folder });
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => void vi.useRealTimers());
  await spark.sql("CREATE TABLE t AS SELECT * FROM range(5)").collect();
  await (await spark.sql("SELECT * FROM t")).schema();
  await spark.range(7).write.parquet(join(folder, "out"));
  await spark.range(8).write.saveAsTable("u");
  spark.range(3).toLocalIterator();
  for await (const _ of spark.sql("SELECT * FROM u")) break;
  await expect(spark.sql("SELECT 1 / (id - 2) FROM t").limit(5).collect()).rejects.toThrow();
  await expect(spark.sql("SELECT nothing").collect()).rejects.toThrow();
  await expect(spark.range(3).count({ signal: AbortSignal.abort("no") })).rejects.toBe("no");
  expect(calls).toEqual([
    ["succeeded", "CREATE TABLE t AS SELECT * FROM range(5)"],
    ["succeeded", undefined],
    ["succeeded", undefined],
    ["succeeded", "SELECT * FROM u"],
    ["failed", "SELECT 1 / (id - 2) FROM t", "DIVIDE_BY_ZERO"],
    ["failed", "SELECT nothing", expect.stringMatching(/^UNRESOLVED_COLUMN/)],
    ["cancelled", undefined, "no"],
  ]);
  expect(queries.slice(0, 3).map((query) => rowsOf(query, "Write"))).toEqual([[5], [7], [8]]);
  expect(vi.getTimerCount()).toBe(0);
});

test("a lambda has its source, and what it became or why it did not", async () => {
  const { spark, queries } = listening();
  const seen = [];
  await spark
    .createDataset([{ n: 1 }, { n: 5 }], z.object({ n: z.int32() }))
    .filter((r) => r.n > 2)
    .filter((r) => seen.push(r.n) > 0)
    .groupByKey((r) => r.n)
    .agg((g) => ({ key: g.key, most: g.max((r) => r.n) }))
    .collect();
  const [first, second, , last] = queries[0].metrics().lambdas;
  expect(first).toMatchObject({ role: "filter", tier: "translated", source: "(r) => r.n > 2" });
  expect(first.expression).toMatch(/^\(n#\d+ > 2\)$/);
  expect(second).toMatchObject({ tier: "opaque", expression: undefined, reason: expect.stringContaining("seen") });
  expect(last.expression).toMatch(/ AS key, max\(n#\d+\) AS most$/);
});

test("a listener that fails does not fail the query, and one that is removed hears no more", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  const spark = newSession();
  const listener = { onStart: () => JSON.parse("{"), onSuccess: () => Promise.reject(new Error("late")) };
  spark.listenerManager.register(listener);
  expect(await spark.range(3).count()).toBe(3);
  spark.listenerManager.unregister(listener);
  await spark.range(3).count();
  expect(warn.mock.calls.flat()).toEqual([expect.stringContaining("JSON"), expect.stringContaining("failed: late")]);
  expect(() => spark.listenerManager.register(() => 1)).toThrow("A listener is an object");
});

test('explain("analyze") has the rows of each line, and other loops count nothing', async () => {
  const query = newSession().sql("SELECT count(*) FROM range(5000) WHERE id % 2 = 0");
  const plan = await physicalPlan(query, "analyze");
  expect(plan).toMatch(/HashAggregate\(partial.*\{rows: 1; time: [\d.]+ m?s; loop: [\d.]+ m?s\}/);
  expect(plan).toMatch(/Filter .*\{rows: 2,500\}/);
  expect(plan).toMatch(/Range .*\{rows: 5,000\}/);
  expect(await physicalPlan(query, "codegen")).not.toMatch(/passed|readings|rows: \d/);
});
