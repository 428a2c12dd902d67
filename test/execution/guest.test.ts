import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { FairQueue, Share } from "../../src/execution/threads/shares.js";
import { scratchFolder } from "../support/scratch.js";
import { newSession } from "../support/sessions.js";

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
