import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { FairQueue, Share } from "../../src/execution/threads/shares.js";
import { runNode, userProject } from "../support/project.js";
import { scratchFolder } from "../support/scratch.js";
import { newSession } from "../support/sessions.js";

const PRELUDE = `
  import { getEventListeners } from "node:events";
  import { setTimeout as sleep } from "node:timers/promises";
  import { SparkSession } from "firesteel";
  const workers = [];
  process.on("worker", (worker) => workers.push(worker));
  const settings = { "firesteel.execution.morselRows": 100, "firesteel.execution.parallelRows": 1 };
  const spark = SparkSession.builder().master("local[2]").config(settings).create();
  const outcome = (sql, options) => spark.sql(sql).first(options).then((row) => Number(row.get(0)), (error) => error.code ?? error);
  const sum = (options) => outcome("SELECT sum(id) FROM range(100000)", options);
  // One row of this takes years, so it reaches no checkpoint.
  const stuck = (rows, options) => outcome(\`SELECT count_if(repeat('a', 90) || id RLIKE '^(a+)+b') FROM range(\${rows})\`, options);
  while (workers.length < 2) await sum();
  await sum();
  setTimeout(() => process.exit(9), 50_000).unref();`;
const SUM = 4_999_950_000;

/** Runs code in a process that has workers of its own, and gives what the code returns. */
function inProcess(body: string) {
  const script = `${PRELUDE}\nconsole.log(JSON.stringify(await (async () => { ${body} })()));`;
  const { stdout, stderr, status } = runNode(userProject({ "main.mjs": script }), "--expose-gc", "main.mjs");
  expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  return JSON.parse(stdout);
}

test("a worker that dies fails only the query that it was running, and is replaced", () => {
  const seen = inProcess(`
    const doomed = stuck(1);
    const beside = await sum();
    const others = Promise.all([sum(), sum()]);
    await workers[0].terminate();
    const first = [await doomed, beside, await others];
    await sum();
    const idle = workers.splice(0);
    await Promise.all(idle.map((worker) => worker.terminate()));
    return [...first, await sum(), workers.length];`);
  expect(seen).toEqual(["FIRESTEEL_WORKER_LOST", SUM, [SUM, SUM], SUM, 2]);
});

test("an abort ends tasks that reach no checkpoint, and the queries behind them go on", () => {
  const seen = inProcess(`
    const [first, second] = [new AbortController(), new AbortController()];
    const hog = stuck(10000, first);
    await sleep(100);
    const [queued, behind] = [sum(second), sum()];
    await sleep(20);
    second.abort("queued");
    const early = await queued;
    first.abort("running");
    return [early, await hog, await behind];`);
  expect(seen).toEqual(["queued", "running", SUM]);
});

test("a stage goes to each worker once, and nothing of a query outlives it", () => {
  const seen = inProcess(`
    const sent = [];
    for (const worker of workers) {
      const post = worker.postMessage.bind(worker);
      worker.postMessage = (order) => post(order, void (order.task && sent.push(order.stage && new WeakRef(order.stage))));
    }
    const { signal } = new AbortController();
    await outcome("SELECT sum(id) FROM range(100000) WHERE id > 1", { signal });
    const counts = { tasks: sent.length, stages: sent.filter(Boolean).length };
    for (let i = 0; i < 30; i++) await outcome(\`SELECT sum(1 / (id - \${i * 20})) FROM range(300)\`, { signal });
    await sleep(200);
    gc();
    return { ...counts, held: sent.filter((stage) => stage?.deref()).length, listeners: getEventListeners(signal, "abort").length };`);
  expect(seen).toMatchObject({ held: 0, listeners: 0 });
  expect(seen.stages).toBeLessThan(seen.tasks / 4);
});

test("queries get equal time on the workers, whatever the length of their tasks and whenever they start", () => {
  const queue = new FairQueue<{ share: Share<any>; name: string }>();
  const start = (name, milliseconds) => {
    const share = Object.assign(new Share<any>(), { estimate: milliseconds });
    for (let i = 0; i < 100; i++) queue.add(share, { share, name });
  };
  const turns = (count) => Array.from({ length: count }, () => queue.take(() => true)!.name).join("");
  start("L", 30);
  expect(turns(20)).toBe("L".repeat(20));
  start("s", 10);
  expect(turns(16)).toBe("ssssLsssLsssLsss");
});

test("queries on the main thread take turns, with the event loop between them", async () => {
  const spark = newSession();
  const controller = new AbortController();
  const running = new Set<number>();
  const queries = [0, 1, 2, 3].map((query) =>
    spark
      .range(10 ** 15)
      .filter((() => running.add(query).size < 0).bind(null))
      .count(controller),
  );
  while (running.size < 4) await setImmediate();
  const turns: number[][] = [];
  for (let i = 0; i < 12; i++) {
    running.clear();
    await setImmediate();
    turns.push([...running]);
  }
  controller.abort(new Error("enough"));
  await Promise.all(queries.map((query) => expect(query).rejects.toThrow("enough")));
  expect(turns.slice(4).map((turn) => turn.length)).toEqual(Array(8).fill(1));
  expect(turns.slice(8).flat().sort()).toEqual([0, 1, 2, 3]);
});

test("an abort also ends a wait for another query's cache, or for a command", async () => {
  const spark = newSession({ "spark.sql.warehouse.dir": scratchFolder() });
  const [owner, waiter] = [new AbortController(), new AbortController()];
  const endless = spark.sql("SELECT count(*) AS n FROM range(1000000000000000) WHERE id % 7 = 1").cache();
  const owned = [endless.count(owner)];
  await setImmediate();
  const waiting = [endless.count(waiter)];
  await setImmediate();
  owned.push(endless.write.saveAsTable("never", owner));
  waiting.push(spark.range(1).count(waiter));
  waiter.abort(new Error("tired"));
  await Promise.all(waiting.map((query) => expect(query).rejects.toThrow("tired")));
  owner.abort(new Error("enough"));
  await Promise.all(owned.map((query) => expect(query).rejects.toThrow("enough")));
});
