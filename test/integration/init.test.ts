import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, runNode, userProject } from "../support/project.js";

test("a new project runs with its lambdas translated, and compiles", () => {
  const folder = userProject({}, ["zod", "typescript", "@types"]);
  expect(runNode(folder, CLI, "init").stdout).toContain("Run: npm install && npm start");
  const { scripts, dependencies } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  expect(Object.keys(dependencies)).toEqual(["firesteel", "zod"]);
  const runScript = (name: string, ...options: string[]) => {
    const [, command, ...args] = scripts[name].split(" ");
    return runNode(folder, CLI, command, ...options, ...args);
  };
  expect(runScript("start", "--strict")).toMatchObject({ stdout: expect.stringContaining("| north|"), stderr: "" });
  expect(runScript("build")).toMatchObject({ stdout: "", status: 0 });
});

test("an existing project keeps what it has, and a second run changes nothing", () => {
  const manifest =
    '{\r\n\t"name": "old",\r\n\t"devDependencies": {\r\n\t\t"vitest": "4",\r\n\t\t"zod": "^3.23.0"\r\n\t}\r\n}\r\n';
  const folder = userProject({ "package.json": manifest, ".gitignore": "out" });
  const read = (name: string) => readFileSync(join(folder, name), "utf8");
  const { stdout } = runNode(folder, CLI, "init");
  expect(stdout).toMatch(/^Updated package.json\nUpdated .gitignore\n\n.*npm install zod@4.*firesteel\.vite\(\)/s);
  expect(read("package.json").replace(/,\r\n\t"dependencies": \{\s+"firesteel": "file:.*"\s+\}/, "")).toBe(manifest);
  expect(read(".gitignore")).toBe("out\nspark-warehouse/\n");
  expect(runNode(folder, CLI, "init").stdout).toMatch(/^Nothing needed a change/);
});

test("a broken package.json is left as it is", () => {
  const folder = userProject({ "package.json": "{,}" });
  expect(runNode(folder, CLI, "init")).toMatchObject({ stderr: expect.stringContaining("Mend it"), status: 1 });
  expect(readFileSync(join(folder, "package.json"), "utf8")).toBe("{,}");
});
