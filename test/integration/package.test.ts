import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { REPOSITORY, writeFiles } from "../support/project.js";

// The package as strangers get it: installed outside the checkout, with nothing linked.

const root = mkdtempSync(join(tmpdir(), "firesteel-package-"));
const tool = (path) => join(root, "tools/node_modules", path);
const NODES = ["20", "24"];
const TYPESCRIPTS = ["5.9", "7"];

const ownEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)),
);

function run(cwd, program, args, env = {}) {
  try {
    return execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe", env: { ...ownEnvironment, ...env } });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

function install(name, packages, flags = []) {
  writeFiles(join(root, name), { "package.json": { name, private: true } });
  run(join(root, name), "npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", ...flags, ...packages]);
  return join(root, name);
}

function pack() {
  const [{ filename }] = JSON.parse(run(REPOSITORY, "npm", ["pack", "--json", "--pack-destination", root]));
  return join(root, filename);
}

function gitUrl() {
  const folder = join(root, "repository");
  const isIgnored = (path) => /^(node_modules|dist|out|\.git|\.services)$/.test(basename(path));
  cpSync(REPOSITORY, folder, { recursive: true, filter: (path) => !isIgnored(path) });
  const identity = ["-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Copy"]]) run(folder, "git", [...identity, ...args]);
  return `git+${pathToFileURL(folder)}`;
}

let tarball: string;

beforeAll(() => {
  tarball = pack();
  // The package `node` only fetches these, with an install script.
  const nodes = NODES.map(
    (major) => `node${major}@npm:node-${process.platform}-${process.arch}@${major === "20" ? "20.19" : major}`,
  );
  const compilers = TYPESCRIPTS.map((version) => `ts${version}@npm:typescript@${version}`);
  install("tools", [...nodes, ...compilers, "publint@0.3", "@arethetypeswrong/cli@0.18"], ["--no-bin-links"]);
}, 600_000);

afterAll(() => rmSync(root, { recursive: true, force: true }));

test("publint and arethetypeswrong find nothing", () => {
  expect(run(root, process.execPath, [tool("publint/src/cli.js"), "--strict", tarball])).toContain("All good");
  // CommonJS loads the ES modules themselves, with require().
  const attw = [tool("@arethetypeswrong/cli/dist/index.js"), tarball, "--profile", "esm-only", "--format", "ascii"];
  expect(run(root, process.execPath, attw)).toContain("firesteel/functions");
});

describe.each([
  ["npm pack", () => tarball],
  ["a git URL", gitUrl],
])("installed from %s", (source, packageOf) => {
  let project: string;

  beforeAll(() => {
    project = install(source.replaceAll(" ", "-"), [packageOf(), "zod@4", "@types/node@20"]);
    const app = readFileSync(join(REPOSITORY, "test/integration/package/app.ts"), "utf8");
    const compilerOptions = { strict: true, module: "nodenext", target: "es2023", types: ["node"], outDir: "out" };
    writeFiles(project, { "app.mts": app, "app.cts": app, "tsconfig.json": { compilerOptions } });
  }, 600_000);

  const node = (major, ...args) => {
    const program = tool(`node${major}/bin/node`);
    return run(project, program, args, { PATH: dirname(program) + delimiter + process.env.PATH });
  };
  const command = "node_modules/.bin/firesteel";
  const ANSWER = "999999000000 on threads\n";

  test.each(NODES)("firesteel run takes both kinds of module on Node %s", (major) => {
    expect(["app.mts", "app.cts"].map((file) => node(major, command, "run", file))).toEqual([ANSWER, ANSWER]);
  });

  test.each(TYPESCRIPTS)("firesteel build compiles both with TypeScript %s, for each Node", (version) => {
    for (const path of ["out", "node_modules/typescript"])
      rmSync(join(project, path), { recursive: true, force: true });
    symlinkSync(tool(`ts${version}`), join(project, "node_modules/typescript"), "junction");
    expect(node("20", command, "build")).toBe("");
    for (const major of NODES)
      expect(["out/app.mjs", "out/app.cjs"].map((file) => node(major, file))).toEqual([ANSWER, ANSWER]);
  });
});
