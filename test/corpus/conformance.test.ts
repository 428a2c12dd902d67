import { describe, expect, test } from "vitest";
import { readBaseline } from "./conformance-baseline.js";
import { runFile } from "./conformance-runner.js";
import { hasSharedData, sharedPath } from "./shared-data.js";

describe.skipIf(!hasSharedData)("Spark's own answers", () => {
  test.each([...readBaseline()])("%s: the recorded cases still pass", async (file, lines) => {
    const outcomes = new Map(
      (await runFile(sharedPath("conformance"), file)).map((outcome) => [outcome.line, outcome]),
    );
    const broken = lines.filter((line) => outcomes.get(line)?.verdict !== "pass");
    expect(broken.map((line) => outcomes.get(line) ?? line)).toEqual([]);
  });
});
