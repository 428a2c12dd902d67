import { mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { afterAll } from "vitest";
import { BuildStep } from "../../codegen/build-step.js";
import { writeFiles } from "../support/project.js";

/** Runs a module's source, and gives its exports. `imports` holds what it may import. */
export function evaluate(code: string, imports: Record<string, object> = {}) {
  const module = { exports: {} as any };
  const compiled = transformSync(code, { loader: "ts", format: "cjs" }).code;
  new Function("module", "require", `"use strict";${compiled}`)(module, (name) => imports[name]);
  return module.exports;
}

/** Gives a function that sends source through the build step, in a project that lasts as long as the test file. */
export function compilerFor(files: Record<string, string | object> = {}, shakeable = false) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "firesteel-test-")));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  mkdirSync(join(root, "node_modules"));
  writeFiles(root, files);
  const step = new BuildStep({ root, shakeable });
  return async (source: string) => (await step.transformFile(join(root, "main.ts"), source)).output?.code ?? source;
}
