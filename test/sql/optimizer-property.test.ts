import { expect, test } from "vitest";
import { newSession, physicalPlan, tuples } from "../support/sessions.js";
import { JoinGenerator, LARGE_TABLE, QueryGenerator, TABLES } from "./generated-queries.js";

const SEED = Number(process.env.FIRESTEEL_SEED ?? 1);
const QUERIES = Number(process.env.FIRESTEEL_QUERIES ?? 60);
const MAX_LENGTH = 900;

const isRefusedAsInSpark = ({ code }) => code === "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.CORRELATED_REFERENCE";

test("generated queries give the same rows with the optimizer on and off", async () => {
  const sessions = [true, false].map((enabled) => newSession({ "firesteel.optimizer.enabled": enabled }));
  for (const spark of sessions) for (const table of TABLES) await spark.sql(table);
  const generator = new QueryGenerator(SEED);
  let withRows = 0;
  for (let done = 0; done < QUERIES; ) {
    const sql = generator.query();
    if (sql.length > MAX_LENGTH || (await sessions[1].sql(sql).then(() => false, isRefusedAsInSpark))) continue;
    const [on, off] = await Promise.all(sessions.map((spark) => tuples(spark.sql(sql))));
    expect(on.map(String).sort(), sql).toEqual(off.map(String).sort());
    withRows += Number(on.length > 0);
    done++;
  }
  expect(withRows).toBeGreaterThan(QUERIES / 2);
});

test("long chains of joins give the same rows with the optimizer on and off", async () => {
  const sessions = [true, false].map((enabled) => newSession({ "firesteel.optimizer.enabled": enabled }));
  for (const spark of sessions) for (const table of [...TABLES, LARGE_TABLE]) await spark.sql(table);
  const generator = new JoinGenerator(SEED);
  let [withRows, plans] = [0, ""];
  for (let done = 0; done < QUERIES / 2; done++) {
    const sql = generator.query();
    const [on, off] = await Promise.all(sessions.map((spark) => tuples(spark.sql(sql))));
    expect(on, sql).toEqual(off);
    withRows += Number(on[0][0] > 0);
    if (done < 30) plans += await physicalPlan(sessions[0].sql(sql), "cost");
  }
  expect(withRows).toBeGreaterThan(QUERIES / 6);
  expect(plans.includes("InMemoryRelation"), "an aggregate is reused").toBe(true);
  expect(/Aggregate .*\n.*Join semi, \(cast/.test(plans), "an aggregate is restricted").toBe(true);
});
