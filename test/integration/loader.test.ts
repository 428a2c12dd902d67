import { describe, expect, test } from "vitest";
import { CLI, PLACE_OF, runNode, userProject, writeFiles } from "../support/project.js";

const HELPER = "const before = (n) => n; function fail(n) { throw new Error(String(n + before(1))); }";
const USE = `console.log(${PLACE_OF}(fail), ${PLACE_OF}(own)); fail(1);`;
const OWN = "const own = (n) => n;\n";

const PROJECTS = [
  ["module", "ts", "import"],
  ["module", "js", "import"],
  ["module", "cjs", "require"],
  ["module", "cts", "import"],
  ["commonjs", "ts", "import"],
  ["commonjs", "js", "require"],
  ["commonjs", "mts", "import"],
] as const;

describe.each([
  ["firesteel run", [CLI, "run"]],
  ["node --import firesteel/register", ["--import", "firesteel/register"]],
])("%s", (_, command) => {
  test.each(PROJECTS)("captures, and keeps stack traces, in a %s project's .%s files", (type, extension, style) => {
    const from = `"./helper.${extension.replace("t", "j")}"`;
    const imports = style === "import";
    const folder = userProject({
      "package.json": { type },
      [`helper.${extension}`]: `\n${HELPER}\n${imports ? "export { fail };" : "exports.fail = fail;"}`,
      [`app.${extension}`]: `${OWN}${imports ? `import { fail } from ${from}` : `const { fail } = require(${from})`};\n${USE}`,
    });
    const { stdout, stderr, status } = runNode(folder, ...command, `app.${extension}`);
    expect(stdout).toBe(`helper.${extension}:2:26 app.${extension}:1:13\n`);
    expect(stderr).toContain(`helper.${extension}:2:${HELPER.indexOf("new Error") + 1})`);
    expect(status).toBe(1);
  });

  test.each(["cts", "ts"])("captures a CommonJS .%s file that an ES module imports, and runs it once", (extension) => {
    const folder = userProject({
      "package.json": { type: "commonjs" },
      [`helper.${extension}`]: `\n${HELPER}\nexport { fail }; console.log("ran");`,
      "app.mts": `${OWN}import { fail } from "./helper.${extension.replace("t", "j")}";\n${USE}`,
    });
    const { stdout, stderr } = runNode(folder, ...command, "app.mts");
    expect(stdout).toBe(`ran\nhelper.${extension}:2:26 app.mts:1:13\n`);
    expect(stderr).toContain(`helper.${extension}:2:${HELPER.indexOf("new Error") + 1})`);
  });

  test("runs a top-level await in a CommonJS project, and otherwise keeps require.main", () => {
    const folder = userProject({
      "package.json": { type: "commonjs" },
      "awaits.ts": "for (const n of [1]) {\n  console.log(await n);\n}",
      "main.ts": "(async () => console.log(await (require.main === module)))();",
    });
    expect(["awaits.ts", "main.ts"].map((name) => runNode(folder, ...command, name).stdout)).toEqual(["1\n", "true\n"]);
  });

  test("ends by the signal that the script gets", () => {
    const folder = userProject({ "app.ts": 'process.kill(process.pid, "SIGTERM"); setTimeout(String, 9000);' });
    expect(runNode(folder, ...command, "app.ts").signal).toBe("SIGTERM");
  });
});

test.each(["module", "commonjs"])("a warm cache needs no ts-morph in a %s project, until a file changes", (type) => {
  const folder = userProject({
    "package.json": { type },
    // Preloaded on every thread, the one of the module hooks included.
    "spy.cjs": `const Module = require("node:module"), load = Module._load;
      Module._load = (name, ...rest) => (name === "@ts-morph/common" && require("node:fs").writeSync(2, "loaded"), load(name, ...rest));`,
    "helper.ts": "export const helper = (n: number) => n;",
    "app.ts": `import { helper } from "./helper.js"; console.log(${PLACE_OF}(helper));`,
  });
  const run = () => {
    const { stdout, stderr } = runNode(folder, "--require", "./spy.cjs", CLI, "run", "app.ts");
    return stdout + stderr;
  };
  expect([run(), run()]).toEqual(["helper.ts:1:23\nloaded", "helper.ts:1:23\n"]);
  writeFiles(folder, { "helper.ts": "\nexport const helper = (n: number) => n;" });
  expect(run()).toBe("helper.ts:2:23\nloaded");
});
