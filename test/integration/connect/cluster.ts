import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CLUSTER_TOKEN, SPARK_FOLDER, sparkCluster } from "../../services/spark.js";
import { CLI, REPOSITORY, runNode } from "../../support/project.js";
import { scratchFolder } from "../../support/scratch.js";
import { newSession, tuples } from "../../support/sessions.js";
import { failure, remoteSession } from "./sessions.js";

let startedHere = true;

beforeAll(async () => {
  startedHere = await sparkCluster.start();
}, 600_000);

afterAll(async () => {
  if (startedHere) await sparkCluster.stop();
}, 90_000);

/** What the executor of a worker's latest application has logged. */
function executorLog(worker: number) {
  const work = join(SPARK_FOLDER, `cluster/worker-${worker}/work`);
  const application = join(work, readdirSync(work).sort().at(-1)!);
  return readFileSync(join(application, readdirSync(application)[0], "stderr"), "utf8");
}

test("the flights example gives the same rows on two workers, with only the address added", async () => {
  const run = async (...options: string[]) => {
    const output = join(scratchFolder(), "worst");
    const { status, stdout, stderr } = runNode(
      REPOSITORY,
      CLI,
      "run",
      "--strict",
      ...options,
      "examples/flights/main.ts",
      output,
    );
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    const [shown, plan] = stdout.split("== Physical Plan ==");
    return { shown, plan, written: await tuples(newSession().read.parquet(output)) };
  };
  const [here, there] = [await run(), await run("--remote", sparkCluster.url)];
  expect([there.shown, there.written]).toEqual([here.shown, here.written]);
  expect(there.plan).toMatch(
    /FileScan parquet .*PushedFilters: \[.*GreaterThanOrEqual\(date,2001-06-01.*GreaterThan\(delay,120\)/,
  );
  for (const worker of [1, 2]) expect(executorLog(worker)).toContain("Finished task");
});

test("a wrong token and no token are refused at once, and no token is shown", async () => {
  for (const token of [";token=not-the-right-one", ""]) {
    const spark = remoteSession({}, sparkCluster.url.replace(/;token=.*/, token));
    const error = await failure(spark.range(1).count());
    expect(error.code).toBe("FIRESTEEL_ACCESS_DENIED");
    expect(inspect([error, spark], { depth: 20, showHidden: true })).not.toContain("not-the-right-one");
  }
  expect(inspect(remoteSession({}, sparkCluster.url), { depth: 20 })).not.toContain(CLUSTER_TOKEN);
});
