import { existsSync } from "node:fs";
import { join, resolve } from "node:path";

const root = resolve(process.env.FIRESTEEL_TEST_DATA ?? "../shared");

/** Suites over the public test files use `describe.skipIf(!hasSharedData)`. */
export const hasSharedData = existsSync(join(root, "data"));

if (!hasSharedData) {
  if (process.env.CI === "true") throw new Error(`No test data at ${root}. Set FIRESTEEL_TEST_DATA.`);
  console.warn(`Skipped: no test data at ${root}. Set FIRESTEEL_TEST_DATA to run this suite.`);
}

export const sharedPath = (...parts: string[]) => join(root, ...parts);
