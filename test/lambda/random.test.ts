import { realpathSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { compareTiers } from "./random/run.js";

test("random lambdas give in every tier what they give over an array", async () => {
  const { lambdas, translated, differences } = await compareTiers(realpathSync(scratchFolder()), 1, 150);
  expect(differences).toEqual([]);
  expect(translated / lambdas).toBeGreaterThan(0.85);
}, 180_000);
