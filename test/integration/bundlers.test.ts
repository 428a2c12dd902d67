import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PLACE_OF, runNode, userProject } from "../support/project.js";
import { APP, FAILURE, PLACES } from "./app.js";

const STRIP_TYPES =
  '(code, id) => require("esbuild").transformSync(code, { loader: "ts", sourcemap: "external", sourcefile: id })';

/** Each writes out/main.mjs with a source map. */
const BUILDS = {
  esbuild: `import { build } from "esbuild";
    await build({ entryPoints: ["src/main.ts"], outfile: "out/main.mjs", bundle: true, minify: true, format: "esm",
      sourcemap: true, plugins: [firesteel.esbuild()] });`,
  vite: `import { build } from "vite";
    await build({ plugins: [firesteel.vite()], logLevel: "warn", build: { ssr: "src/main.ts", outDir: "out", minify: true,
      sourcemap: true, rollupOptions: { checks: { pluginTimings: false }, output: { entryFileNames: "main.mjs" } } } });`,
  rollup: `import { rollup } from "rollup";
    import stripTypes from "./strip-types.cjs";
    const types = { name: "types", transform: stripTypes, resolveId: (id, from) => from && from.replace("main", "units") };
    const bundle = await rollup({ input: "src/main.ts", plugins: [firesteel.rollup(), types] });
    await bundle.write({ file: "out/main.mjs", sourcemap: true });`,
  webpack: `import webpack from "webpack";
    webpack({ mode: "production", target: "node", entry: "./src/main.ts", devtool: "source-map",
      output: { path: process.cwd() + "/out", filename: "main.mjs", iife: true }, resolve: { extensionAlias: { ".js": [".ts"] } },
      module: { rules: [{ test: /\\.ts$/, loader: "./loader.cjs" }] }, plugins: [firesteel.webpack()],
    }, (error, stats) => console.error(error ?? [...stats.compilation.errors, ...stats.compilation.warnings].join()));`,
};

test.each(Object.entries(BUILDS))("%s keeps trees and source maps, and drops dead code", (name, build) => {
  const files = {
    ...APP,
    "strip-types.cjs": `module.exports = ${STRIP_TYPES};`,
    "loader.cjs": `module.exports = function (source, map) {
      const comment = map ? "//# sourceMappingURL=data:application/json;base64," + Buffer.from(JSON.stringify(map)).toString("base64") : "";
      const result = require("./strip-types.cjs")(source + comment, this.resourcePath);
      this.callback(null, result.code, JSON.parse(result.map));
    };`,
    "build.js": `import firesteel from "firesteel/plugin";\n${build}`,
  };
  const folder = userProject(files, [...new Set([name, "esbuild"])]);
  expect(runNode(folder, "build.js").stderr.trim()).toBe("");
  expect(readFileSync(join(folder, "out/main.mjs"), "utf8")).not.toContain("never used");
  const { stdout, stderr } = runNode(folder, "--enable-source-maps", "out/main.mjs", "fail");
  expect(stdout).toBe(PLACES);
  expect(stderr).toContain(FAILURE);
});

test("Vitest captures the project's files, but not excluded ones", () => {
  const files = {
    ...APP,
    "vitest.config.js": `import firesteel from "firesteel/plugin";
      export default { plugins: [firesteel.vite({ exclude: ["legacy"] })] };`,
    "legacy/old.ts": "export const old = (n: number) => n;",
    "app.test.ts": `import { expect, test } from "vitest";
      import { old } from "./legacy/old.js";
      import { toKilometres } from "./src/units.js";
      test("captures", () => expect([toKilometres, old].map(${PLACE_OF})).toEqual(["src/units.ts:1:1", null]));`,
  };
  const { stdout, status } = runNode(userProject(files, ["vitest"]), "node_modules/vitest/vitest.mjs", "run");
  expect(stdout).toContain("1 passed");
  expect(status).toBe(0);
});
