// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are source code
import { beforeAll, describe, expect, test } from "vitest";
import { capturedOf } from "../../src/lambda/captured.js";
import { compilerFor, evaluate } from "./compile.js";

/** A tree as `(Kind parts...)`, with variables by name and literals as JSON. */
function sketch(node): string {
  if (Array.isArray(node)) return `[${node.map(sketch).join(" ")}]`;
  if (node === null || typeof node !== "object") return String(node);
  if (node.kind === "Variable") return node.name;
  if (node.kind === "Literal") return JSON.stringify(node.value);
  const parts = Object.entries(node).filter(([key, value]) => key !== "span" && value !== false);
  return `(${parts.map(([key, value]) => (value === true ? key : sketch(value))).join(" ")})`;
}

const EXPRESSIONS = [
  ["(a as any)! satisfies unknown", "a"],
  ["0x10 + 1_000", "(Binary + 16 1000)"],
  ["1e999", "(Binary / 1 0)"],
  ["-0xffn", "(Unary - (BigInt 255))"],
  ["/a\\/[/]b/gi", "(RegExp a\\/[/]b gi)"],
  ["'it\\'s \\u2028 \\\\ process.env.X'", JSON.stringify("it's \u2028 \\ process.env.X")],
  ["`x${a}\\x41${b}`", "(Template [x A ] [a b])"],
  ["a ?? (b || !a)", "(Logical ?? a (Logical || b (Unary ! a)))"],
  ["(typeof a, void b)", "(Sequence (Unary typeof a) (Unary void b))"],
  ["a in b ? a instanceof b : a >>> b", "(Conditional (Binary in a b) (Binary instanceof a b) (Binary >>> a b))"],
  ["a?.x.y", '(Chain (Member (Member a "x" optional) "y"))'],
  ["a?.x!.y", '(Chain (Member (Member a "x" optional) "y"))'],
  ["(a?.x).y", '(Member (Chain (Member a "x" optional)) "y")'],
  ["a.f?.(...b)[0]", '(Chain (Member (Call (Member a "f") [(Spread b)] optional) 0))'],
  ["new Date", "(New Date [])"],
  ["{ a, 1.0: b, [a]: 1, ...b }", '(Object [(Property "a" a) (Property "1" b) (Property a 1) (Spread b)])'],
  [
    "[a **= 2, b ??= a--, ++a.x]",
    '(Array [(Assignment ** a 2) (Assignment ?? b (Update -- a)) (Update ++ prefix (Member a "x"))])',
  ],
  ["[a, , b = 1, ...a.x] = b", '(Assignment (ArrayPattern [(a) null (b 1)] (Member a "x")) b)'],
  ["{ a = 1, x: [b] } = b", '(Assignment (ObjectPattern [("a" a 1) ("x" (ArrayPattern [(b)]))]) b)'],
  ["function go(this: any, x = 1, ...y) { return this; }", "(Function go [(x 1)] y [(Return (This))])"],
  ["Level.High", "2"],
  ["units.factor", "units$factor"],
];

const STATEMENTS = [
  ["const { x: y = 1, ...z } = a; type T = 1;", '[(Declaration constant [((ObjectPattern [("x" y 1)] z) a)])]'],
  ["return f(); function f() {}", "[(Declaration [(f (Function [] []))]) (Return (Call f []))]"],
  ["if (a) throw b; else ;", "[(If a (Throw b) (Block []))]"],
  ["switch (a) { case 1: default: break; }", "[(Switch a [(1 []) ([(Break)])])]"],
  ["o: for (let i = 0; ; i++) continue o;", "[(Labelled o (For (Declaration [(i 0)]) (Update ++ i) (Continue o)))]"],
  ["for (const x of a) for (b in x);", "[(ForOf const x a (ForIn b x (Block [])))]"],
  ["do while (a); while (b);", "[(DoWhile b (While a (Block [])))]"],
  ["try {} catch (e) { e; } finally {}", "[(Try [] (e [(Evaluate e)]) [])]"],
];

const FREE = [
  ["(a) => { { const x = 1; } return x; }", "x"],
  ["(a) => { const Math = a; return Math.min(y); }", "y"],
  ["(a = x) => { const x = 1; return x; }", "x"],
  ["({ [x]: y = undefined }) => y", "x undefined"],
  ["(a) => a.map((x) => x + y)", "y"],
  ["(a) => { for (const x of a) y += x; try {} catch (x) { x; } }", "y!"],
  ["(a) => () => [x] = [y++]", "x! y!"],
  ["(a) => ({ x, y: 1 } as typeof y)", "x"],
  ["(units) => units.factor", ""],
];

const UNSUPPORTED = [
  ["(a) => { if (a) { var x = 1; } return x; }", "it uses var"],
  ["function (a) { return arguments; }", "it uses arguments"],
  ["(a) => eval(a)", "it uses eval"],
  ["(a) => String.raw`x`", "tagged template"],
  ["(a) => [a, , a]", "a hole"],
  ["(a) => ({ __proto__: a })", "prototype"],
  ["(a) => ({ get x() { return a; } })", "a getter"],
  ["(a) => { return new x(); class x {} }", "declares a class"],
  ["(a) => async () => a", "it is async"],
  ["(a) => { debugger; }", "it uses debugger"],
  ["(a) => import(a)", "it uses import"],
  ["(a) => { function a() {} return a; }", "one name twice"],
  [`(a) => "${"x".repeat(20_000)}"`, "characters long"],
];

const sources = [
  ...EXPRESSIONS.map(([code]) => `(a: any, b: any) => (${code})`),
  ...STATEMENTS.map(([code]) => `(a: any, b: any) => { ${code} }`),
  ...[...FREE, ...UNSUPPORTED].map(([code]) => code),
];
const compile = compilerFor({ "units.ts": "export const factor = 3;" });
let functions: unknown[];
const capture = (source: string) => capturedOf(functions[sources.indexOf(source)])!;

beforeAll(async () => {
  const code = await compile(`import * as units from "./units.js"; const enum Level { Low = 1, High } let x, y;
    export const all = [${sources.join(",\n")}];`);
  functions = evaluate(code, { "./units.js": { factor: 3 } }).all;
});

describe("the tree of", () => {
  test.each(EXPRESSIONS)("%s", (code, expected) => {
    expect(sketch(capture(`(a: any, b: any) => (${code})`).tree.body)).toBe(`[(Return ${expected})]`);
  });

  test.each(STATEMENTS)("%s", (code, expected) => {
    expect(sketch(capture(`(a: any, b: any) => { ${code} }`).tree.body)).toBe(expected);
  });
});

test.each(FREE)("the free variables of %s are %s", (code, expected) => {
  const names = [...capture(code).free].map(([name, { assigned }]) => name + (assigned ? "!" : ""));
  expect(names.join(" ")).toBe(expected);
});

test("a namespace's member is read on its own", () => {
  expect(capture("(a: any, b: any) => (units.factor)").free.get("units$factor")?.read()).toBe(3);
});

test.each(UNSUPPORTED.map(([code, reason]) => [reason, code]))("syntax is unsupported: %s", (reason, code) => {
  expect(sketch(capture(code).tree)).toMatch(new RegExp(`\\(Unsupported [^)]*${reason}`));
});
