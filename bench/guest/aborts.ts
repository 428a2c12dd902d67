import { setTimeout as sleep } from "node:timers/promises";
import type { SparkSession } from "firesteel";
import { printTable } from "../support/measure.js";
import { sessionOn } from "./sessions.js";

const QUERIES = {
  scan: "SELECT count(*) FROM range(1000000000000000) WHERE id % 7 = 1",
  "costly function": "SELECT max(sha2(string(id), 512)) FROM range(1000000000000000)",
  "many groups": "SELECT max(n) FROM (SELECT count(*) AS n FROM range(60000000) GROUP BY hash(id))",
  sort: "SELECT sum(id) FROM (SELECT id FROM range(30000000) ORDER BY hash(id) OFFSET 1)",
  join: "SELECT count(*) FROM range(12000000) a JOIN range(12000000) b ON xxhash64(a.id) = xxhash64(b.id)",
  "cross join": "SELECT sum(a.id * b.id % 7) FROM range(1000000) a, range(1000000) b",
};

const DELAYS_MS = [100, 250, 450, 700];

/** From when the abort is due, so that a blocked event loop counts, until the action rejects. No work outlasts that. */
async function timeToStop(spark: SparkSession, sql: string, delay: number): Promise<number> {
  const controller = new AbortController();
  const dueAt = performance.now() + delay;
  const ended = spark
    .sql(sql)
    .collect(controller)
    .then(
      () => new Error(`This ended before its abort: ${sql}`),
      (error) => error,
    );
  await sleep(delay);
  controller.abort();
  const error = await ended;
  if (error !== controller.signal.reason) throw error;
  return performance.now() - dueAt;
}

export async function aborts(): Promise<void> {
  const sessions = [sessionOn(2), sessionOn(1)];
  const rows: string[][] = [];
  for (const [name, sql] of Object.entries(QUERIES)) {
    const row = [name];
    for (const spark of sessions) {
      let worst = 0;
      for (const delay of DELAYS_MS) worst = Math.max(worst, await timeToStop(spark, sql, delay));
      row.push(worst.toFixed(0));
    }
    rows.push(row);
  }
  printTable(["Slowest abort of", "Two threads, ms", "One, ms"], rows);
}
