import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { answerOf, sessionFor } from "./answers.js";

// Each line has whether ANSI mode is on, an expression, and what Spark 4.0 gave for it.
const cases = readFileSync(new URL("fixtures/spark-answers.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

test.each([true, false])("casts, operators and patterns give Spark's answers when ANSI mode is %s", async (ansi) => {
  const spark = sessionFor(ansi);
  for (const [, sql, answer] of cases.filter(([mode]) => mode === ansi)) {
    expect.soft(await answerOf(spark, sql), sql).toEqual(answer);
  }
});
