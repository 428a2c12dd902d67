import { expect, test } from "vitest";
import { runNode, userProject } from "../support/project.js";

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
  setTimeout(() => process.exit(9), 200_000).unref();`;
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
