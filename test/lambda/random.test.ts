import { realpathSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { meter } from "./random/meter.js";
import { compareTiers } from "./random/run.js";

test("random lambdas give in every tier what they give over an array", async () => {
  const { lambdas, translated, differences, endless } = await compareTiers(realpathSync(scratchFolder()), 1, 150);
  expect(differences).toEqual([]);
  expect(endless).toEqual([]);
  expect(translated / lambdas).toBeGreaterThan(0.85);
}, 180_000);

test.each([
  ["for (const x of spend([1, 2])) spend(x);", true],
  ["const v = [1]; Array.from(spend(v), (x) => spend(v).push(x));", false],
  ["let v = [1]; for (let i = 0; i < 70; i++) v = [...spend(v), ...spend(v)];", false],
  ["let v = 3n; for (let i = 0; i < 70; i++) v = spend(v) * spend(v);", false],
])("the meter says whether `%s` ends soon", (metered, ends) => {
  const step = { method: "filter", head: "(r: Item)", body: "", metered, gives: "test" } as const;
  expect(meter({ steps: [step] }, {})([{ id: 0 }])).toBe(ends);
});
