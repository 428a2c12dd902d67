import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { CLI, PLACE_OF, REPOSITORY, runNode, userProject } from "../support/project.js";

test("runs a script with no configuration, and passes on its arguments and exit code", () => {
  const folder = userProject({
    "units.ts": "export function toKilometres(miles: number) { return miles * 1.609; }",
    "app.ts": `import { toKilometres } from "./units.js";
      console.log(await ${PLACE_OF}(toKilometres), process.argv.slice(2).join(), process.env.FIRESTEEL_STRICT);
      process.exitCode = 3;`,
  });
  const { stdout, stderr, status } = runNode(folder, CLI, "run", "--strict", "app.ts", "a", "--help");
  expect({ stdout, stderr, status }).toEqual({ stdout: "units.ts:1:1 a,--help true\n", stderr: "", status: 3 });
});

test("an uncaught FiresteelError is one message", () => {
  const errors = JSON.stringify(pathToFileURL(join(REPOSITORY, "dist/src/core/errors.js")));
  const folder = userProject({
    "app.mjs": `import { invalidArgument } from ${errors}; Promise.reject(invalidArgument("No."));`,
  });
  expect(runNode(folder, CLI, "run", "app.mjs")).toMatchObject({
    stderr: "[FIRESTEEL_INVALID_ARGUMENT] No.\n",
    status: 1,
  });
});

test.each([
  [["--version"], 0, /^\d+\.\d+\.\d+\n$/],
  [["--help"], 0, /firesteel run .*firesteel build/s],
  [["biuld"], 1, /^\[\w+\] There is no command biuld\..*build.*\n$/],
  [["app.ts"], 1, /Try: firesteel run app\.ts/],
  [["check", "--fast"], 1, /Unknown option '--fast'. Use: firesteel check/],
  [["check", "absent"], 1, /^\[PATH_NOT_FOUND\]/],
  [["run", "absent.ts"], 1, /^\[PATH_NOT_FOUND\] There is no file .*absent\.ts.*\n$/],
])("firesteel %j", (args, status, output) => {
  const result = runNode(REPOSITORY, CLI, ...args);
  expect(result.stdout + result.stderr).toMatch(output);
  expect(result.status).toBe(status);
});
