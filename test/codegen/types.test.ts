import { beforeAll, describe, expect, test } from "vitest";
import { capturedOf, recordedTypeOf } from "../../src/lambda/captured.js";
import { compilerFor, evaluate } from "./compile.js";

function sketch(shape): string {
  const inside = {
    array: () => `${sketch(shape.element)}[]`,
    map: () => `map<${sketch(shape.key)}, ${sketch(shape.value)}>`,
    record: () => `record<${sketch(shape.value)}>`,
    tuple: () => `[${shape.items.map(sketch).join(", ")}]`,
    object: () =>
      `${shape.prototype?.constructor.name ?? ""}{${shape.members.map((m) => `${m.name}: ${sketch(m.shape)}`).join(", ")}}`,
  };
  return (inside[shape.kind]?.() ?? shape.kind) + { never: "", null: "|null", undefined: "?" }[shape.missing];
}
const describeType = (type) => type.reason ?? sketch(type.shape);

const FIRESTEEL = {
  "node_modules/firesteel/package.json": { name: "firesteel", types: "dist/index.d.ts" },
  "node_modules/firesteel/dist/index.d.ts": `
    export declare class Decimal { #private; }
    export declare class Row { get(i: number): unknown; }
    export declare class CaseClass { copy(): this; }
    export declare function caseClass<T>(fields: T): new (fields: T) => Readonly<T> & CaseClass;
    export declare class Dataset { as<T>(type?: unknown): unknown; createDataset<T>(rows: Iterable<T>, type?: unknown): unknown; }`,
};
const OTHERS = {
  "node_modules/money/index.d.ts": "export declare class Money { amount: number; }",
  "model.ts": "export class Imported { id = 1; } export class Renamed { id = 1; }",
  "unloaded.ts": "export class Unloaded { id = 1; }",
};
class Imported {}
class Renamed {}
class Unloaded {}
const IMPORTS = {
  firesteel: { caseClass: () => class {} },
  "./model.js": { Imported, Renamed },
  "./unloaded.js": { Unloaded },
};

const DECLARATIONS = `
  import { caseClass, type Dataset, type Decimal, type Row } from "firesteel";
  import type { Money } from "money";
  import { Imported, Renamed as Other } from "./model.js";
  import { Unloaded } from "./unloaded.js";
  export const used = Imported;
  class Flight extends caseClass({ origin: "" }) { get far() { return true; } }
  export class Point { x = 0; private y = 0; norm() { return 0; } }
  class Secret { #key = 1; }
  interface Tree { children: Tree[] }
  enum Colour { Red, Green }`;

const TYPES = [
  ["boolean", "boolean"],
  ["'a' | 'b' | null", "string|null"],
  ["Colour | undefined", "number?"],
  ["string & { brand: 1 }", "string"],
  ["[bigint, Date, Uint8Array, Decimal, Row]", "[bigint, date, bytes, decimal, row]"],
  ["readonly (number | null)[]", "number|null[]"],
  ["Map<string, Record<string, number>>", "map<string, record<number>>"],
  ["{ a?: number; b?: string | null; c: { d: `x` } }", "{a: number?, b: string|null, c: {d: string}}"],
  ["{ a: 1 } & { b: '' }", "{a: number, b: string}"],
  ["{ kind: 'a'; n: number } | { kind: 'b' }", "{kind: string, n: number?}"],
  ["[Flight, Point | null]", "[Flight{origin: string}, Point{x: number, y: number}|null]"],
  ["[Imported, Other]", "[Imported{id: number}, Renamed{id: number}]"],
  [
    "{ a: { b: string | number }[] }",
    "the field a[].b has the type string | number, and a column holds one kind of value",
  ],
  ["{ tags: Set<string> }", "the field tags has the type Set<string>, which has no encoding"],
  ["{ run(): void }", "the field run has the type () => void, which has no encoding"],
  ["{ price: Money }", "the field price has the type Money, which has no encoding"],
  ["any", "the value has the type any, which has no encoding"],
  ["{}", "the value has the type {}, which has no fields"],
  ["Tree", "the field children[] has the type Tree, which contains itself"],
  ["Secret", "the value has the member #key, which no column can hold"],
  ["Flight | Point", "the value may be of several classes"],
  ["Unloaded", "the value is of the class Unloaded, which this file does not import and use as a value"],
];

describe("in a strict project", () => {
  const compile = compilerFor({ ...FIRESTEEL, ...OTHERS });
  let built: any;
  beforeAll(async () => {
    const code = await compile(`${DECLARATIONS}
      export const results = [${TYPES.map(([type]) => `(value: ${type}) => value`).join(",\n")}];
      export const udf = (a: number, b = "", c?: Date, d?, ...rest: number[]) => a;
      const rows = { flatMap: (fn: unknown) => fn };
      export const streams = [rows.flatMap(async function* (n: number) { yield [n, n] as const; }), (n: number) => [n]];
      const echo = { as: (type) => type, createDataset: (rows, type) => type };
      const ours = echo as Dataset;
      export const passed = [
        ours.as<{ id: number; at?: Date }>(),
        ours.createDataset([{ a: 1, b: null }, { a: 2, b: "x" }],),
        ours.createDataset(new Set([1n])),
        ours.as<{ ok: number; bad: symbol }>(),
      ];
      export const untouched = [(echo as { as<T>(): T }).as<number>(), ours.as<number>(1), (<T,>(rows: T[]) => ours.createDataset(rows))([1])];`);
    built = evaluate(code, IMPORTS);
  });

  test.each(TYPES.map((row, i) => [...row, i] as const))("%s is recorded as: %s", (_, expected, i) => {
    expect(describeType(capturedOf(built.results[i])?.result())).toBe(expected);
  });

  test("declared parameter types are recorded", () => {
    const expected = ["number", "string", "date?", "the parameter d has no type annotation"];
    expect(capturedOf(built.udf)?.parameters().map(describeType)).toEqual(expected);
  });

  test("the items of an iterable result are recorded", () => {
    expect(built.streams.map((fn) => describeType(capturedOf(fn)?.elements()))).toEqual(["[number, number]", "number"]);
  });

  test("a missing row type is passed as an argument, to firesteel's methods only", () => {
    expect(built.passed.map(recordedTypeOf).map(describeType)).toEqual([
      "{id: number, at: date?}",
      "{a: number, b: string|null}",
      "bigint",
      "the field bad has the type symbol, which has no encoding",
    ]);
    expect(built.untouched).toEqual([undefined, 1, undefined]);
  });

  test("a row type may name a class that is otherwise only a type", async () => {
    const code = await compile(`${DECLARATIONS} export const type = ({ as: (t) => t } as Dataset).as<Unloaded>();`);
    expect(describeType(recordedTypeOf(evaluate(code, IMPORTS).type))).toBe("Unloaded{id: number}");
  });
});

describe.each([
  ["strict off", { "tsconfig.json": { compilerOptions: { strict: false } } }, "{a: number|null, b: string?}"],
  [
    "TypeScript 5's defaults",
    { "tsconfig.json": {}, "node_modules/typescript/package.json": { version: "5.9.3" } },
    "{a: number|null, b: string?}",
  ],
  [
    "options that only TypeScript 7 knows",
    { "tsconfig.json": { compilerOptions: { checkers: 4, target: "es2099", lib: ["es2099"], module: "nodenext" } } },
    "{a: number, b: string?}",
  ],
  [
    "a tsconfig that only refers to others",
    {
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
      "tsconfig.app.json": { compilerOptions: { strict: false }, files: ["main.ts"] },
    },
    "{a: number|null, b: string?}",
  ],
])("with %s", (_, files, expected) => {
  const compile = compilerFor(files);
  test(`a row is ${expected}`, async () => {
    const { fn } = evaluate(await compile("export const fn = (rows: { a: number; b?: string }[]) => rows.at(0)!;"));
    expect(describeType(capturedOf(fn)?.result())).toBe(expected);
  });
});
