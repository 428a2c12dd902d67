import { expect, test } from "vitest";
import { newSession, tuples } from "../support/sessions.js";
import { QueryGenerator, TABLES } from "./generated-queries.js";

const SEED = Number(process.env.FIRESTEEL_SEED ?? 1);
const QUERIES = Number(process.env.FIRESTEEL_QUERIES ?? 60);
const MAX_LENGTH = 900;

test("generated queries give the same rows with the optimizer on and off", async () => {
  const sessions = [true, false].map((enabled) => newSession({ "firesteel.optimizer.enabled": enabled }));
  for (const spark of sessions) for (const table of TABLES) await spark.sql(table);
  const generator = new QueryGenerator(SEED);
  let withRows = 0;
  for (let done = 0; done < QUERIES; ) {
    const sql = generator.query();
    if (sql.length > MAX_LENGTH) continue;
    const [on, off] = await Promise.all(sessions.map((spark) => tuples(spark.sql(sql))));
    expect(on.map(String).sort(), sql).toEqual(off.map(String).sort());
    withRows += Number(on.length > 0);
    done++;
  }
  expect(withRows).toBeGreaterThan(QUERIES / 2);
});
