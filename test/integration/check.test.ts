import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkFiles } from "../../codegen/check/check-files.js";
import { domains } from "../realistic/index.js";
import { CLI, REPOSITORY, runNode, userProject } from "../support/project.js";
import { newSession } from "../support/sessions.js";
import { tiersOf } from "../support/tiers.js";

const REALISTIC = join(REPOSITORY, "test/realistic");

/** Each line that passes a function ends with what `check` must say of it. */
const APP = `import { type Aggregator, type Dataset, SparkSession } from "firesteel";
import { batchUdf, udf } from "firesteel/functions";
import { slugify } from "slugs";
import { isVip } from "rules";
import * as people from "@/index.js";
import { and, olderThan, Person, Plan } from "@/index.js";
throw new Error("The program ran.");
const spark = SparkSession.builder().getOrCreate();
const all = spark.read.parquet("absent").as(Person);
const limit = Number(process.argv[2]);
const wanted = new Set<string>();
const options = { test: (p: Person) => p.age > limit, loose: JSON.parse(process.argv[3]) };
let seen = 0;
all.filter((p) => p.isAdult && p.age < limit && wanted.has(p.name) && p.plan === Plan.Pro); // translated
all.filter(and(olderThan(40), people.isNamed)); // translated
all.filter(options.test); // translated
all.filter(Boolean); // translated
all.map((p) => people.digits(p.age)); // inlined
all.filter(and(olderThan(40), (p) => people.digits(p.age) > 1)); // inlined
all.map((p) => slugify(p.name)); // opaque
all.filter(people.isNamed.bind(null)); // opaque
all.filter(() => seen++ > 1); // opaque
const names = [];
all.map((p) => names.push(p.name)); // opaque
all.filter([people.isNamed, olderThan(1)].reduce((a, b) => and(a, b))); // undecided
all.filter(limit > 1 ? people.isNamed : olderThan(1)); // undecided
all.map((p) => { console.log(p); return 1; }); // opaque
all.filter((p) => isVip(p.name)); // undecided
all.toDF().filter((row) => row.getAs("age") === 1); // undecided
all.filter((p) => p.age > anything); // undecided
declare const anything: any;
export const some = (test: (p: Person) => boolean) => all.filter(test); // undecided
export const few = (test: (n: number) => boolean) => all.filter((p) => test(p.age)); // undecided
export const any = <T>(rows: Dataset<T>) => rows.filter((row) => row !== null); // undecided
export class Report {
  constructor(private readonly least: number) {}
  fits(p: Person) { return p.age > this.least; }
  run() { return all.filter((p) => this.fits(p)); } // translated
}
const byPlan = all.groupByKey((p) => p.plan); // translated
byPlan.agg((g) => ({ plan: g.key, mean: g.avg((p) => p.age) })); // translated
byPlan.mapValues((p) => people.digits(p.age)); // inlined
const total: Aggregator<Person, number, number> = { zero: () => 0, reduce: (n, p) => n + p.age, merge: (a, b) => a + b, finish: (n) => n };
byPlan.agg(total); // translated
all.joinWith(all, (a, b) => a.name === b.name, "left"); // translated
all.orderBy((p) => p.age, "desc", (p) => slugify(p.name)); // translated opaque
all.withColumn("next", (p) => p.age + 1).flatMap((p) => [p.next]).reduce((a, b) => a + b); // translated translated translated
all.window((p) => p.plan).orderBy((p) => p.age).map((p, w) => [p.name, w.rank()]); // translated translated translated
all.rdd.map((p): [string, number] => [p.name, 1]).reduceByKey((a, b) => a + b); // translated translated
udf(people.digits); // inlined
udf(slugify); // opaque
spark.udf.register("cubed", (n: number) => n ** 3); // translated
all.mapPartitions(async (rows) => rows).foreach((p) => console.log(p));
batchUdf((ages) => ages, "int");
[1].filter((n) => slugify(String(n)));
`;

const FILES = {
  "package.json": { type: "module" },
  "tsconfig.json": { compilerOptions: { strict: true, types: [], paths: { "@/*": ["./people/*"] } } },
  "node_modules/slugs/index.d.ts": "export function slugify(text: string): string;",
  "node_modules/rules/index.d.ts": "export function isVip(name: string): boolean;",
  "node_modules/rules/index.js": "function __firesteel() {}",
  "people/index.ts": 'export * from "./person.js";',
  "people/person.ts": `import { caseClass } from "firesteel";
    import { z } from "zod";
    export enum Plan { Free, Pro }
    export class Person extends caseClass({ name: z.string(), age: z.int(), plan: z.enum(Plan) }) {
      get isAdult() { return this.age >= 18; }
    }
    export const isNamed = (p: Person) => p.name !== "";
    export function olderThan(age: number) { const least = age + 1; return (p: Person) => p.age >= least; }
    export const and = <T>(...tests: ((row: T) => boolean)[]) => (row: T) => tests.every((test) => test(row));
    export function digits(n: number) { let count = 0; while (n >= 1) { n /= 10; count++; } return count; }`,
  "app.ts": APP,
};

test("check agrees with explain() on the realistic lambdas, and sees through every form of function", async () => {
  const copies = readdirSync(REALISTIC).map((name) => [name, readFileSync(join(REALISTIC, name), "utf8")]);
  const spark = newSession();
  const explained: string[] = [];
  let queries = 'import { SparkSession } from "firesteel"; import { domains } from "./index.js";\n';
  queries += "const spark = SparkSession.builder().create();\n";
  for (const { name, rowType, rows, filters, maps } of domains) {
    const file = copies.find(([, text]) => text.includes(`\n  name: "${name}",`))![0];
    const domain = `_${explained.length}`;
    queries += `import { domain as ${domain} } from "./${file}";\n`;
    for (const [method, lambdas] of Object.entries({ filter: filters, map: maps })) {
      for (const [title, fn] of Object.entries(lambdas)) {
        queries += `spark.createDataset([], ${domain}.rowType).${method}(${domain}.${method}s.${title});\n`;
        explained.push(...(await tiersOf(spark.createDataset(rows, rowType)[method](fn))));
      }
    }
  }
  const inPlace = Object.fromEntries(copies.map(([name, text]) => [`test/realistic/${name}`, text]));
  const root = userProject({ ...FILES, ...inPlace, "test/realistic/queries.ts": queries }, ["zod"]);
  const findings = await checkFiles(root, [join(root, "test/realistic/queries.ts"), join(root, "app.ts")]);

  const withoutPlaces = (text: string) => text.replace(/, at \S+:\d+/g, "");
  const checked = findings.slice(0, 200).map(({ verdict, reason }) => verdict + (reason ? ` (${reason})` : ""));
  expect(checked.map(withoutPlaces)).toEqual(explained.map(withoutPlaces));

  const said = APP.split("\n").map((line, i) => {
    const verdicts = findings.filter(({ place }) => place.startsWith(`app.ts:${i + 1}:`)).map((one) => one.verdict);
    return line.replace(/ \/\/ .*/, "") + (verdicts.length > 0 ? ` // ${verdicts.join(" ")}` : "");
  });
  expect(said.join("\n")).toBe(APP);
});

test("the command lists falls with their way out, and fails on them only with --strict", () => {
  const app = `import type { Dataset } from "firesteel";
import { slugify } from "slugs";
export const slugs = (names: Dataset<string>) => names.filter((name) => name !== "").map((name) => slugify(name));
export const some = (names: Dataset<string>, test: (name: string) => boolean) => names.filter(test);`;
  const failing = `import type { Dataset } from "firesteel";
export const today = (days: Dataset<Date>) => days.filter((day) => day === new Date());`;
  const folder = userProject({ ...FILES, "app.ts": "", "good/app.ts": app, "bad.ts": failing });
  const { stdout, stderr, status } = runNode(folder, CLI, "check", "good");
  expect([stderr, status]).toEqual(["", 0]);
  expect(stdout).toMatch(/^good\/app\.ts:3:90 {2}this map would be opaque: `slugify.*\n {2}Move the function/);
  expect(stdout).toContain("Decided at run time:\ngood/app.ts:4:95  filter: `test` is known only at run time.");
  expect(stdout).toContain("3 lambdas: 1 translated, 1 opaque, 1 decided at run time.");
  expect(runNode(folder, CLI, "check", "--strict", "good/app.ts").status).toBe(1);
  expect(runNode(folder, CLI, "check")).toMatchObject({
    stdout: expect.stringMatching(/^bad\.ts:2:59 {2}this filter would fail: .*getTime/),
    status: 1,
  });
});
