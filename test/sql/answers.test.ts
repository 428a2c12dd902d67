import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { corpusFiles, runFile } from "../corpus/conformance-runner.js";

// Model-written statements, with the answers that Spark 4.0 gave to them.
const FOLDER = fileURLToPath(new URL("answers", import.meta.url));

test.each(corpusFiles(FOLDER))("%s gives Spark's rows, columns and error classes", async (file) => {
  const outcomes = await runFile(FOLDER, file, file.includes("catalog"));
  expect(outcomes.length).toBeGreaterThan(0);
  expect(outcomes.filter(({ verdict }) => verdict !== "pass")).toEqual([]);
});
