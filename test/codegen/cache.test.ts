import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BuildStep } from "../../codegen/build-step.js";
import { userProject, writeFiles } from "../support/project.js";

const FILES = {
  "tsconfig.json": { compilerOptions: { lib: ["es5"] } },
  "main.ts": 'import type { Row } from "./row.js"; export const id = (row: Row) => row.id;',
  "row.ts": 'import type { Id } from "./ids/id.js"; export interface Row { id: Id }',
  "ids/id.ts": "export type Id = number;",
};

async function resultOf(root: string, step = new BuildStep({ root })) {
  const path = join(root, "main.ts");
  const { output } = await step.transformFile(path, readFileSync(path, "utf8"));
  return /"result":\{"shape":\{"kind":"(\w+)","missing":"(\w+)"/.exec(output!.code)?.slice(1).join(" ");
}

function cacheFile(root: string) {
  const folder = join(root, "node_modules/.cache/firesteel");
  return join(folder, readdirSync(folder)[0]);
}

test("output is kept until a type that it depends on, or the tsconfig, changes", async () => {
  const root = userProject(FILES);
  expect(await resultOf(root)).toBe("number never");
  const written = statSync(cacheFile(root)).ino;
  writeFiles(root, { "unrelated.ts": "export {};" });
  expect(await resultOf(root)).toBe("number never");
  expect(statSync(cacheFile(root)).ino).toBe(written);

  writeFiles(root, { "ids/id.ts": "export type Id = string;" });
  expect(await resultOf(root)).toBe("string never");
  writeFiles(root, { "tsconfig.json": { compilerOptions: { lib: ["es5"], strict: false } } });
  expect(await resultOf(root)).toBe("string null");
});

test("a watcher sees edits, and a file that an import was missing", async () => {
  const { "ids/id.ts": id, ...others } = FILES;
  const root = userProject(others);
  const step = new BuildStep({ root });
  const after = (files) => {
    writeFiles(root, files);
    step.filesChanged();
    return resultOf(root, step);
  };
  expect(await after({})).toBeUndefined();
  expect(await after({ "ids/id.ts": id })).toBe("number never");
  expect(await after({ "ids/id.ts": "export type Id = boolean;" })).toBe("boolean never");
  expect((await step.transformFile(join(root, "main.ts"), FILES["main.ts"])).dependencies).toContain(
    join(root, "ids/id.ts"),
  );
});

test("a damaged cache is ignored", async () => {
  const root = userProject(FILES);
  await resultOf(root);
  writeFileSync(cacheFile(root), '{"key":');
  expect(await resultOf(root)).toBe("number never");
});

test("include and exclude come from the options, or else from package.json", () => {
  const root = userProject({ "package.json": { firesteel: { include: ["src"], exclude: ["**/*.gen.ts"] } } });
  const names = ["src/a.ts", "src/a.gen.ts", "src/a.d.ts", "src/a.css", "src/node_modules/a.js", "lib/a.mjs"];
  const handled = (options) => names.filter((name) => new BuildStep({ root, ...options }).handles(join(root, name)));
  expect(handled({})).toEqual(["src/a.ts"]);
  expect(handled({ include: ["./lib/"] })).toEqual(["lib/a.mjs"]);
  expect(() => handled({ include: "src" })).toThrow('"include" in the plugin\'s options must be an array of globs');
});
