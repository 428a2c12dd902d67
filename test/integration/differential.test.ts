import { afterAll, beforeAll, expect, test } from "vitest";
import { generateQueries } from "../differential/generator.js";
import { describeDifference } from "../differential/report.js";
import { compareWithSpark } from "../differential/run.js";
import { spark } from "../services/spark.js";

let startedHere = false;

// The first start downloads pyspark.
beforeAll(async () => {
  startedHere = await spark.start();
}, 900_000);

afterAll(async () => {
  if (startedHere) await spark.stop();
}, 60_000);

test("200 generated queries give real Spark's answers", async () => {
  const { unexplained } = await compareWithSpark(generateQueries(1, 200));
  expect(unexplained.map(describeDifference)).toEqual([]);
});
