import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { CLI, PLACE_OF, runNode, userProject, writeFiles } from "../support/project.js";
import { APP, FAILURE, PLACES } from "./app.js";

function project(options: object, files = {}) {
  const compilerOptions = {
    module: "nodenext",
    target: "es2022",
    rootDir: "src",
    outDir: "dist",
    types: [],
    ...options,
  };
  return userProject({ ...APP, "tsconfig.json": { compilerOptions, include: ["src"] }, ...files }, ["typescript"]);
}

test.each([
  ["module", { sourceMap: true }],
  ["commonjs", { inlineSourceMap: true, target: "es2017" }],
])("firesteel build compiles a %s project with %j", (type, options) => {
  const folder = project({ declaration: true, ...options }, { "package.json": { type } });
  expect(runNode(folder, CLI, "build")).toMatchObject({ stdout: "", stderr: "", status: 0 });
  const { stdout, stderr } = runNode(folder, "--enable-source-maps", "dist/main.js", "fail");
  expect(stdout).toBe(PLACES);
  expect(stderr).toContain(FAILURE);
  expect(readFileSync(join(folder, "dist/units.d.ts"), "utf8")).toContain("toKilometres(miles: number): number");
});

test("type errors, exit codes and options are tsc's", () => {
  const folder = project({}, { "src/bad.ts": "export const bad = (n: number): string => n;" });
  const refused = runNode(folder, CLI, "build", "--noEmitOnError");
  expect(refused.stdout).toMatch(/src\/bad\.ts\(1,43\): error TS2322/);
  expect([refused.status, existsSync(join(folder, "dist"))]).toEqual([1, false]);
  expect(runNode(folder, CLI, "build", "-p", ".", "--outDir", "elsewhere").status).toBe(2);
  expect(runNode(folder, "elsewhere/main.js").stdout).toBe(PLACES);
});

test("a built library keeps its trees for its users, with no firesteel at run time", () => {
  const compilerOptions = { composite: true, module: "nodenext", types: [] };
  const folder = userProject(
    {
      "package.json": { type: "module" },
      "tsconfig.json": { compilerOptions, files: ["app.ts"], references: [{ path: "library" }] },
      "app.ts": `// @ts-nocheck\nimport { isLate } from "./library/index.js"; console.log(${PLACE_OF}(isLate));`,
      "library/package.json": { type: "module" },
      "library/tsconfig.json": { compilerOptions },
      "library/index.ts": "export const isLate = (delay: number) => delay > 15;",
    },
    ["typescript"],
  );
  expect(runNode(folder, CLI, "build", "--build")).toMatchObject({ stdout: "", stderr: "", status: 0 });
  expect(runNode(folder, "app.js").stdout).toBe("index.ts:1:23\n");
  expect(readFileSync(join(folder, "library/index.js"), "utf8")).not.toMatch(/\bimport\b|require/);
});

test("--watch captures again what depends on an edited type, and stops on a signal", async () => {
  const files = {
    "src/id.ts": "export type Id = number;",
    "src/key.ts": 'import type { Id } from "./id.js"; export const key = (row: { id: Id }) => row.id;',
  };
  const folder = project({}, files);
  const watcher = spawn(process.execPath, [CLI, "build", "--watch"], { cwd: folder });
  onTestFinished(() => void watcher.kill());
  const lines = createInterface({ input: watcher.stdout })[Symbol.asyncIterator]();
  const nextResult = async () => {
    while (!(await lines.next()).value.includes("Watching for file changes"));
    return /"result":\{"shape":\{"kind":"(\w+)"/.exec(readFileSync(join(folder, "dist/key.js"), "utf8"))?.[1];
  };
  expect(await nextResult()).toBe("number");
  writeFiles(folder, { "src/id.ts": "export type Id = string;" });
  expect(await nextResult()).toBe("string");
  watcher.kill("SIGINT");
  // tsc shares the watcher's stderr, which closes only when both have ended.
  watcher.stderr.resume();
  expect(await once(watcher, "close")).toEqual([null, "SIGINT"]);
});

test("without TypeScript, the error says how to install it", () => {
  expect(runNode(userProject(APP), CLI, "build").stderr).toContain("npm install --save-dev typescript");
});
