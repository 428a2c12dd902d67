import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY, runNode, userProject } from "../support/project.js";

const FIXTURES = join(REPOSITORY, "test/types/fixtures");
const LONGEST_MESSAGE = 450;

/** Checks files against the compiled declarations, as a user's project does. */
function tsc(files: string[], strict = true, folder = FIXTURES) {
  const options = `--ignoreConfig --noEmit --skipLibCheck --module nodenext --target es2023 --types node --singleThreaded
    --strict ${strict} --pretty false --extendedDiagnostics`;
  const { stdout } = runNode(
    folder,
    join(REPOSITORY, "node_modules/typescript/bin/tsc"),
    ...options.split(/\s+/),
    ...files,
  );
  const errors = [...stdout.matchAll(/^(?:(\S+)\((\d+),\d+\): )?error TS\d+: (.*(?:\n .*)*)/gm)];
  return {
    errors: errors.map(([, file, line, message]) => ({ place: `${file}:${line}`, message })),
    types: Number(/^Types: +(\d+)/m.exec(stdout)![1]),
    instantiations: Number(/^Instantiations: +(\d+)/m.exec(stdout)![1]),
  };
}

test("result types are exact, and each misuse gives one short error that names the problem", () => {
  const misuses = readFileSync(join(FIXTURES, "misuse.ts"), "utf8")
    .split("\n")
    .flatMap((line, i) =>
      line.includes("; // ") ? [{ place: `misuse.ts:${i + 1}`, words: line.split("; // ")[1] }] : [],
    );
  const { errors } = tsc(["misuse.ts", "results.ts"]);
  expect(misuses.length).toBeGreaterThanOrEqual(40);
  expect(errors).toEqual(misuses.map(({ place, words }) => ({ place, message: expect.stringContaining(words) })));
  expect(errors.filter(({ message }) => message.length > LONGEST_MESSAGE)).toEqual([]);
});

test("row types are usable with strict off", () => {
  expect(tsc(["loose.ts"], false).errors).toEqual([]);
});

const numbered = (count: number, text: (i: number) => string) => Array.from({ length: count }, (_, i) => text(i));

const STEPS = [
  (i: number) => `.withColumn("w${i}", (r) => r.c0 + ${i})`,
  (i: number) => `.filter((r) => r.w${i - 1} > r.c199)`,
  (i: number) => `.drop("c${i}")`,
  (i: number) => `.withColumnRenamed("c${i}", "r${i}")`,
  (i: number) => `.orderBy((r) => r.r${i - 1}, "desc")`,
  (i: number) => `.map((r) => ({ ...r, m${i}: r.c0 }))`,
];

test("a 30-step chain over a 200-column row stays within its budget, and a misspelt field is one short error", () => {
  const source = `import { caseClass, type DataFrame } from "firesteel";
    import { z } from "zod";
    class Wide extends caseClass({ ${numbered(200, (i) => `c${i}: z.int()`)} }) {}
    declare const frame: DataFrame;
    const last = frame.as(Wide)${numbered(30, (i) => STEPS[i % STEPS.length](i)).join("")};
    last.select("w0", "r27", "m29").groupByKey((r) => r.w0).agg((g) => g.sum((r) => r.r27 + r.m29));
    last.filter((r) => r.c1999 > 0);
    last.select("c1999");`;
  const folder = userProject({ "wide.mts": source }, ["zod", "@types"]);
  const { errors, types, instantiations } = tsc(["wide.mts"], true, folder);
  expect(errors).toEqual(
    [7, 8].map((line) => ({ place: `wide.mts:${line}`, message: expect.stringContaining("c1999") })),
  );
  expect(errors.filter(({ message }) => message.length > LONGEST_MESSAGE)).toEqual([]);
  expect(instantiations).toBeLessThan(150_000);
  expect(types).toBeLessThan(40_000);
});
