import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { capturedOf } from "../../src/lambda/captured.js";
import { compilerFor, evaluate } from "./compile.js";

const SOURCE = `"use strict"
const early = hoisted(1), seenEarly = hoisted
function hoisted(n: number): number;
function hoisted(n: number) { "use strict"; return n + 1 }
const arrow = (n: number) => { return n }
[1].forEach(String)
const curried = (a: number) => (b: number) => { return a + b }
(0)
let assigned; assigned ??= ((n: number) => n) as unknown;
const { fallback = (n: number) => n } = {} as any;
const factorial = function go(n: number): number { return n < 2 ? 1 : n * go(n - 1) };
const table = { "a-b": (n: number) => n, method(n: number) { return n }, get getter() { return 1 } };
const replaced = { method(n: number) { return n }, ...{ method: Math.abs } };
class Base { method(n: number) { return n } }
class Shape extends Base {
  #secret = 2
  field = (n: number) => { return n * this.size }
  ["size"] = 3
  get area() { return this.size ** 2 }
  set area(_) {}
  static make(n: number) { return n }
  hidden() { return this.#secret }
  method(n: number) { return super.method(n) }
  *[Symbol.iterator]() {}
}
const Anonymous = class { method(n: number) { return n } };
export function outer(n: number) { return inner; function inner(m: number) { return m + n } }
export default function (n: number) { return n }
const getterOf = (owner: object, key: string) => Object.getOwnPropertyDescriptor(owner, key)!.get;
export const values = { early, shape: new Shape(), Anonymous, table, replaced, factorial };
export const functions = [
  seenEarly, arrow, curried, curried(1), assigned, fallback, factorial, table["a-b"], table.method,
  getterOf(table, "getter"), values.shape.field, getterOf(Shape.prototype, "area"), Shape.make, Shape.prototype.hidden,
  Shape.prototype.method, Anonymous.prototype.method, outer(1),
];
`;

describe.each([
  ["for running", false],
  ["for bundling", true],
])("code transformed %s", (_, shakeable) => {
  const compile = compilerFor({}, shakeable);
  const plain = evaluate(SOURCE);
  let code: string;
  let built: typeof plain;
  beforeAll(async () => {
    code = await compile(SOURCE);
    built = evaluate(code);
  });

  test("has a tree on every kind of function", () => {
    expect([...built.functions, built.default].filter((fn) => capturedOf(fn) === undefined)).toEqual([]);
  });

  test("keeps names, lengths and properties", () => {
    const outside = ({ functions, values }) =>
      [...functions, ...Object.values(values).slice(1)].map((one) => [one.name, one.length, Reflect.ownKeys(one)]);
    expect(outside(built)).toEqual(outside(plain));
    expect(built.default.name).toBe("default");
  });

  test("keeps hoisting and this", () => {
    expect([built.values.early, built.values.shape.field(2), built.values.shape.area]).toEqual([2, 6, 9]);
  });

  test("keeps every line where it was", () => {
    const lineOf = (text: string) => text.split("\n").findIndex((line) => line.startsWith("export const functions"));
    expect(lineOf(code)).toBe(lineOf(SOURCE));
  });

  test("reads an arrow's this and a function expression's own name", () => {
    const { shape, factorial } = built.values;
    expect(capturedOf(shape.field)?.free.get("this$")?.read()).toBe(shape);
    expect(capturedOf(factorial)?.free.get("go")?.read()).toBe(factorial);
  });

  test("puts no tree on a method's replacement", () => {
    expect(capturedOf(built.values.replaced.method)).toBeUndefined();
  });

  test("is not transformed twice", async () => {
    expect(await compile(code)).toBe(code);
  });
});

describe("what cannot reach a Dataset is left alone", () => {
  const compile = compilerFor({ "apply.ts": "export function apply(f: (n: number) => number) { return f(1); }" });

  test.each([
    "[1].map((n) => n + 1).sort((a, b) => a - b); new Promise((done) => done(1)); 'a'.replace(/a/, (s) => s);",
    "export async function load(n: number) { return n; } export function* count() { yield 1; }",
    "declare const batchUdf: any; batchUdf(async (v) => v); batchUdf((v) => v); export async function save(rows: number[]) {}",
    "declare const it: any; it.on('data', (n) => n); setTimeout((n) => n); it('x', () => { it(); }); ((n) => n)(1);",
    "export async function sum() { for (let i = 0; ; i++) { const add = (n: number) => n + i; [1].map((n) => add(n)); } }",
    "import { apply } from './apply.js'; for (let i = 0; ; i++) apply((n) => n + i);",
    "const broken = (n) => ;",
  ])("%s", async (source) => {
    expect(await compile(source)).toBe(source);
  });

  test.each([
    "declare const rows: any; rows.map((n) => n + 1);",
    "declare const rows: { some(f: (n: number) => boolean): void }; rows.some((n) => n > 1);",
    "declare const rows: any; export async function go() { const big = (n) => n > 1; rows.filter((n) => big(n)); }",
    "const all: unknown[] = []; all.push((n) => n);",
  ])("but not %s", async (source) => {
    const arrows = source.match(/\(n\) =>/g)?.length;
    expect((await compile(source)).match(/\(\) => \[1, '/g)).toHaveLength(arrows!);
  });

  test.each([
    ["adder(1)(2); [1].map(adder(1)); apply(adder(1));", false],
    ["export function f(i: number) { const add = adder(i); return add(1) + [1].map(add)[0]; }", false],
    ["rows.map((n) => adder(1)(n));", false],
    ["rows.map(adder(1));", true],
    ["const add = adder(1); rows.map((n) => add(n));", true],
    ["export const add = adder(1);", true],
    ["export const twice = (a: number) => adder(2 * a);", true],
    ["const keep = (f) => f; rows.map(keep(adder(1)));", true],
    ["const not = (f) => (n) => !f(n); rows.map(not(adder(1)));", true],
    ["export { adder };", true],
    ["[1].map(adder);", true],
    ["rows.map([1].reduce((f) => f, adder(1)));", true],
  ])("a factory's closures, after %s, have a tree: %s", async (uses, hasTree) => {
    const factory = "function adder(a: number) { return (n: number) => n + a; }";
    const code = await compile(`import { apply } from "./apply.js"; declare const rows: any; ${factory} ${uses}`);
    expect(code.includes("__firesteel((n: number) => n + a")).toBe(hasTree);
  });

  test("async functions and generators that make rows record their type, by name too", async () => {
    const { all } = evaluate(
      await compile(`declare const rows: any;
        async function promised(run: number[]) { return run.map((n) => n > 1); }
        async function* streamed(run: number[]) { yield true; }
        const yielded = function* (n: number) { yield n > 1; };
        const given = { mapPartitions: (fn: unknown) => fn }.mapPartitions(async (run) => [true]);
        export const all = [promised, streamed, yielded, given];`),
    );
    expect(all.map((fn) => capturedOf(fn)?.elements().shape?.kind)).toEqual(Array(4).fill("boolean"));
  });
});

const shaking = compilerFor({}, true);

test("a bundler drops unused functions with their trees, and keeps the trees of the rest", async () => {
  const declare = (name: string) => `
    function ${name}Function(n: number) { return n + "${name}"; }
    const ${name}Arrow = (n: number) => n + "${name}";
    const ${name}Object = { method(n: number) { return n + "${name}"; } };
    class ${name}Class { method(n: number) { return n + "${name}"; } }`;
  const contents = await shaking(`${declare("kept")} ${declare("dropped")}
    export const all = [keptFunction, keptArrow, keptObject.method, keptClass.prototype.method];`);
  const options = { stdin: { contents, loader: "ts" }, bundle: true, minify: true, format: "esm" } as const;
  const [{ text }] = buildSync({ ...options, write: false }).outputFiles;
  expect(text).not.toContain("dropped");
  expect(evaluate(text).all.map((fn) => capturedOf(fn)?.line)).toEqual([2, 3, 4, 5]);
});
