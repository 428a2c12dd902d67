import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";

const LAYERS = [
  "bundle",
  "core",
  "columnar",
  "plan",
  "text",
  "compile",
  "encoders",
  "functions",
  "lambda",
  "sql",
  "storage",
  "sources",
  "catalog",
  "analyzer",
  "optimizer",
  "execution",
  "monitor",
  "ui",
  "connect",
  "api",
  "index.ts",
  "tools",
];

const imports = readdirSync("src", { recursive: true })
  .filter((name) => /\.[cm]?ts$/.test(name))
  .flatMap((name) => {
    const text = readFileSync(join("src", name), "utf8");
    return [...text.matchAll(/(?:from |import\(|^import )"([^"]+)"/gm)].map(([, target]) => ({
      file: name,
      layer: name.split(sep)[0],
      target: target.startsWith(".") ? join("src", dirname(name), target).replace(/\.js$/, ".ts") : target,
    }));
  });

test("a folder imports only from those above it", () => {
  const rank = (layer) => LAYERS.indexOf(layer);
  const inner = imports.filter(({ target }) => target.startsWith(`src${sep}`));
  expect(inner.length).toBeGreaterThan(500);
  expect(inner.filter(({ layer, target }) => rank(layer) < 0 || rank(target.split(sep)[1]) > rank(layer))).toEqual([]);
});

test("only the tools reach the build step, and nothing in src imports ts-morph", () => {
  expect(imports.filter(({ target }) => target === "ts-morph")).toEqual([]);
  expect(imports.filter(({ layer, target }) => target.startsWith("codegen") && layer !== "tools")).toEqual([]);
});

test("the build step imports no entry point, since those lead to the bundle's copy of the engine", () => {
  const files = readdirSync("codegen", { recursive: true }).filter((name) => name.endsWith(".ts"));
  const entry = /from "[./]+src\/(index|api\/functions)\.js"/;
  expect(files.length).toBeGreaterThan(30);
  expect(files.filter((name) => entry.test(readFileSync(join("codegen", name), "utf8")))).toEqual([]);
});
