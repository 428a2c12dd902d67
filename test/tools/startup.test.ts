import { readdirSync, readFileSync } from "node:fs";
import * as index from "firesteel";
import * as functions from "firesteel/functions";
import { expect, test } from "vitest";
import { runNode, userProject } from "../support/project.js";

/** Runs a program, and gives all that V8 has compiled by its end: modules, and the chunks of a bundled build. */
function loadedBy(program: string) {
  const folder = userProject({
    "a.csv": "n\n1\n2\n",
    "main.mjs": `import { Session } from "node:inspector";
      import { SparkSession } from "firesteel";
      const spark = SparkSession.builder().getOrCreate();
      ${program}
      const session = new Session();
      session.connect();
      session.on("Debugger.scriptParsed", ({ params }) => console.log(params.url));
      session.post("Debugger.enable");`,
  });
  const { stdout, stderr } = runNode(folder, "main.mjs");
  expect(stderr).toBe("");
  const named = (pattern: RegExp) => [...new Set(Array.from(stdout.matchAll(pattern), ([, name]) => name))];
  return {
    answer: stdout.split("\n")[0],
    packages: named(/node_modules\/([^/]+)/g).filter((name) => name !== "firesteel"),
    formats: named(/\b(arrow|avro|csv|json|orc|parquet|text|image|binary-file|jdbc)-(?:format|source)\b/g),
    hasBuildStep: stdout.includes("/codegen/"),
  };
}

test("a first query loads no package, no format and no build step", () => {
  expect(loadedBy('console.log(await spark.range(5).where("id > 1").count());')).toEqual({
    answer: "3",
    packages: [],
    formats: [],
    hasBuildStep: false,
  });
});

test("reading a file loads its format alone, and a row type loads zod", () => {
  const program = `const { Encoders } = await import("firesteel");
    console.log(await spark.sql("SELECT sum(n) FROM 'a.csv'").as(Encoders.LONG).first() + "");`;
  expect(loadedBy(program)).toEqual({ answer: "3", packages: ["zod"], formats: ["csv"], hasBuildStep: false });
});

test("the engine's chunk is ASCII, which is quick to read: write \\u escapes in patterns and raw strings", () => {
  const folder = new URL("../../dist/src/bundle/", import.meta.url);
  const [engine] = readdirSync(folder).filter((name) => /^engine-.*\.chunk$/.test(name));
  expect(readFileSync(new URL(engine, folder), "utf8").match(/.{0,40}\P{ASCII}/gu)).toBeNull();
});

test("the built entry points export what the source does, to import and to require alike", () => {
  const folder = userProject({
    "main.cjs": `const required = [require("firesteel"), require("firesteel/functions")];
      import("firesteel").then(({ Row }) => console.log(JSON.stringify([Row === required[0].Row, ...required.map(Object.keys)])));`,
  });
  const names = [index, functions].map((module) => Object.keys(module).sort());
  expect(JSON.parse(runNode(folder, "main.cjs").stdout)).toEqual([true, ...names]);
});
