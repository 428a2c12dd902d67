import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, PLACE_OF, REPOSITORY, runNode, userProject, writeFiles } from "../support/project.js";
import { ANSWER, LIBRARY, QUERY_APP } from "./query-app.js";

const OPTIONS = { module: "nodenext", target: "es2022", strict: true, skipLibCheck: true, sourceMap: true };
const ALIAS = '{ "@app": process.cwd() + "/src" }';
const THROWN_AT = /person\.ts:6:\d+/;

let library: Record<string, string | object> | undefined;

function builtLibrary() {
  const folder = userProject(LIBRARY, ["typescript"]);
  expect(runNode(folder, CLI, "build")).toMatchObject({ stdout: "", status: 0 });
  const built = ["package.json", "dist/index.js", "dist/index.d.ts"];
  return Object.fromEntries(
    built.map((name) => [`node_modules/built/${name}`, readFileSync(join(folder, name), "utf8")]),
  );
}

function app(type: string, files = {}, packages: string[] = []) {
  library ??= builtLibrary();
  const compilerOptions = {
    ...OPTIONS,
    types: ["node"],
    paths: { "@app/*": ["./src/*"] },
    rootDir: "src",
    outDir: "dist",
  };
  const manifests = {
    "package.json": { type },
    "tsconfig.json": { compilerOptions, include: ["src"] },
    "packages/places/package.json": { name: "@acme/places", type, exports: "./index.ts" },
  };
  const folder = userProject({ ...QUERY_APP, ...library, ...manifests, ...files }, ["zod", "@types", ...packages]);
  mkdirSync(join(folder, "node_modules/@acme"));
  symlinkSync(join(folder, "packages/places"), join(folder, "node_modules/@acme/places"), "junction");
  return folder;
}

function resultOf({ stdout, stderr }) {
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

let firstPlan: string | undefined;

function expectTheSame({ plan, answer, stored, usedThreads, stack }) {
  expect({ answer, stored, usedThreads }).toEqual({ answer: ANSWER, stored: 29, usedThreads: true });
  expect(plan).toMatch(/filter: translated\n.*map: translated\n.*withColumn: inlined/);
  firstPlan ??= plan;
  expect(plan).toBe(firstPlan);
  expect(stack).toMatch(THROWN_AT);
}

test("firesteel run, also under V8's coverage, and after a helper is edited", () => {
  const folder = app("module");
  expectTheSame(resultOf(runNode(folder, CLI, "run", "src/main.ts")));
  writeFiles(folder, { "cover.cjs": COVER });
  expectTheSame(resultOf(runNode(folder, "--require", "./cover.cjs", CLI, "run", "src/main.ts")));
  writeFiles(folder, {
    "src/people/tests.ts": QUERY_APP["src/people/tests.ts"].replace("p.age > age", "p.age > age + 30"),
  });
  expect(resultOf(runNode(folder, CLI, "run", "src/main.ts")).answer).toEqual(ANSWER.slice(-1));
});

const COVER = `const session = new (require("node:inspector").Session)();
  session.connect();
  session.post("Profiler.enable");
  session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });`;

test.each(["module", "commonjs"])("the loader, in a %s project", (type) => {
  expectTheSame(resultOf(runNode(app(type), "--import", "firesteel/register", "src/main.ts")));
});

test("firesteel build", () => {
  const folder = app(
    "module",
    {
      "packages/places/package.json": { name: "@acme/places", type: "module", exports: "./index.js" },
      "packages/places/tsconfig.json": { compilerOptions: { ...OPTIONS, types: [], declaration: true } },
    },
    ["typescript"],
  );
  for (const project of ["packages/places", "."]) {
    expect(runNode(folder, CLI, "build", "-p", project)).toMatchObject({ stdout: "", stderr: "", status: 0 });
  }
  // tsc leaves an alias as it is written.
  symlinkSync(join(folder, "dist"), join(folder, "node_modules/@app"), "junction");
  expectTheSame(resultOf(runNode(folder, "--enable-source-maps", "dist/main.js")));
});

test("Vitest", () => {
  const folder = app(
    "module",
    {
      "vitest.config.js": `import firesteel from "firesteel/plugin";
      export default { plugins: [firesteel.vite({ exclude: ["legacy"] })], resolve: { alias: ${ALIAS} }, test: { server: { deps: { external: [/dist.src/] } } } };`,
      "legacy/old.ts": "export const old = (n: number) => n;",
      "app.test.js": `import { writeFileSync } from "node:fs";
      import { expect, test } from "vitest";
      import { old } from "./legacy/old.js";
      import { report } from "./src/report.js";
      test("leaves alone what is excluded", () => expect(${PLACE_OF}(old)).toBe(null));
      test("reports", async () => writeFileSync("result.json", JSON.stringify(await report())), 100_000);`,
    },
    ["vitest"],
  );
  expect(runNode(folder, "node_modules/vitest/vitest.mjs", "run").stdout).toContain("2 passed");
  expectTheSame(JSON.parse(readFileSync(join(folder, "result.json"), "utf8")));
});

const esbuild = (format: string, file: string) => `import { build } from "esbuild";
  await build({ entryPoints: ["src/main.ts"], outfile: "out/${file}", bundle: true, minify: true, platform: "node",
    format: "${format}", sourcemap: true, logLevel: "error", plugins: [firesteel.esbuild()] });`;

/** Each writes a minified bundle and its source map. Some put firesteel in it, and others import it. */
const BUNDLES = [
  ["esbuild", "main.mjs", "inside", esbuild("esm", "main.mjs")],
  ["esbuild", "main.cjs", "inside", esbuild("cjs", "main.cjs")],
  [
    "vite",
    "main.mjs",
    "outside",
    `import { build } from "vite";
    await build({ plugins: [firesteel.vite()], logLevel: "warn", resolve: { alias: ${ALIAS} },
      ssr: { external: ["firesteel", "zod"], noExternal: ["built"] }, build: { ssr: "src/main.ts", outDir: "out", minify: true,
      sourcemap: true, rollupOptions: { checks: { pluginTimings: false }, output: { entryFileNames: "main.mjs" } } } });`,
  ],
  [
    "rollup",
    "main.mjs",
    "outside",
    `import { createRequire } from "node:module";
    import { resolve } from "node:path";
    import { transform } from "esbuild";
    import { rollup } from "rollup";
    const resolveId = (id, from) => /^(\\.|@app)/.test(id)
      ? resolve(from, "..", id.replace("@app", resolve("src"))).replace(/js$/, "ts")
      : from && createRequire(from).resolve(id);
    const types = { name: "types", resolveId, transform: (code) => transform(code, { loader: "ts", sourcemap: "external" }),
      renderChunk: (code) => transform(code, { minify: true, sourcemap: "external" }) };
    const bundle = await rollup({ input: "src/main.ts", external: ["firesteel", "zod"], plugins: [firesteel.rollup(), types] });
    await bundle.write({ file: "out/main.mjs", sourcemap: true });`,
  ],
  [
    "webpack",
    "main.cjs",
    "inside",
    `import webpack from "webpack";
    webpack({ mode: "production", target: "node", entry: "./src/main.ts", devtool: "source-map",
      output: { path: process.cwd() + "/out", filename: "main.cjs" },
      resolve: { alias: ${ALIAS}, extensionAlias: { ".js": [".ts", ".js"] } },
      module: { rules: [{ test: /\\.ts$/, loader: process.cwd() + "/loader.cjs" }] }, plugins: [firesteel.webpack()],
    }, (error, stats) => console.error(error ?? [...stats.compilation.errors, ...stats.compilation.warnings].join()));`,
  ],
];

/** A machine that has the bundle, and at most firesteel and what its queries need. It has no ts-morph. */
function deployed(folder: string, firesteel: string) {
  const needed = firesteel === "inside" ? [] : ["zod", "apache-arrow"];
  const machine = userProject({}, ["parquet-wasm", ...needed]);
  rmSync(join(machine, "node_modules/firesteel"));
  cpSync(join(folder, "out"), machine, { recursive: true });
  for (const name of firesteel === "inside" ? [] : ["package.json", "dist/src"]) {
    cpSync(join(REPOSITORY, name), join(machine, "node_modules/firesteel", name), { recursive: true });
  }
  return machine;
}

test.each(BUNDLES)("%s, minified to %s with firesteel %s, runs with no ts-morph", (name, file, firesteel, build) => {
  const files = { "loader.cjs": WEBPACK_LOADER, "build.js": `import firesteel from "firesteel/plugin";\n${build}` };
  const folder = app("module", files, [...new Set([name, "esbuild"])]);
  expect(runNode(folder, "build.js").stderr.trim()).toBe("");
  expect(readFileSync(join(folder, "out", file), "utf8")).not.toContain("never used");
  expectTheSame(resultOf(runNode(deployed(folder, firesteel), "--enable-source-maps", file)));
});

const WEBPACK_LOADER = `module.exports = function (source, map) {
  const comment = map ? "//# sourceMappingURL=data:application/json;base64," + Buffer.from(JSON.stringify(map)).toString("base64") : "";
  const result = require("esbuild").transformSync(source + comment, { loader: "ts", sourcemap: "external", sourcefile: this.resourcePath });
  this.callback(null, result.code, JSON.parse(result.map));
};`;

test("with no build step the answer is the same, with one warning", () => {
  const { stdout, stderr } = runNode(app("module", {}, ["tsx"]), "--import", "tsx", "src/main.ts");
  expect(stderr).toMatch(/^firesteel: [^\n]*no build step[^\n]*firesteel run[^\n]*\n$/);
  expect(JSON.parse(stdout)).toMatchObject({ answer: ANSWER, stack: expect.stringMatching(THROWN_AT) });
});
