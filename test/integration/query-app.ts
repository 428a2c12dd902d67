/**
 * An app whose lambdas come by every road: a getter, a factory and a combinator through a re-export and a `paths` alias,
 * a workspace package, and a library that `firesteel build` has compiled. It prints one line of JSON.
 */
export const QUERY_APP = {
  "src/people/index.ts": 'export * from "./person.js";\nexport { and, olderThan } from "./tests.js";\n',
  "src/people/person.ts": `import { caseClass } from "firesteel";
import { z } from "zod";
export class Person extends caseClass({ name: z.string(), age: z.int(), city: z.string() }) {
  get decade(): number { return Math.floor(this.age / 10); }
}
export function refuse(name: string): never { throw new Error(\`No \${name}\`); }
export function unused(n: number) { return \`never used \${n}\`; }
export class Unused { method(n: number) { return \`never used \${n}\`; } }
export const unusedArrow = (n: number) => \`never used \${n}\`;
`,
  "src/people/tests.ts": `import type { Person } from "./person.js";
export const olderThan = (age: number) => (p: Person) => p.age > age;
export function and<T>(a: (row: T) => boolean, b: (row: T) => boolean) { return (row: T) => a(row) && b(row); }
`,
  "src/report.ts": `import { SparkSession } from "firesteel";
import { isCapital } from "@acme/places";
import { and, olderThan, Person, refuse } from "@app/people/index.js";
import { digits, shout } from "built";

export async function report() {
  const spark = SparkSession.builder().master("local[2]")
    .config({ "firesteel.execution.morselRows": 4, "firesteel.execution.parallelRows": 1 }).getOrCreate();
  const cities = ["Oslo", "Bergen", "Rome"];
  const rows = Array.from({ length: 30 }, (_, i) => new Person({ name: \`p\${i}\`, age: 4 * i, city: cities[i % 3] }));
  const people = spark.createDataset(rows, Person);
  const query = people
    .filter(and(olderThan(80), (p) => isCapital(p.city)))
    .map((p) => ({ name: shout(p.name), decade: p.decade }))
    .withColumn("digits", (p) => digits(p.decade));
  let threads = 0;
  process.on("worker", () => threads++);
  const answer = await query.collect();
  const failure = await people.map((p) => { console.assert(true); return refuse(p.name); }).collect().catch((error) => error);
  await people.write.mode("overwrite").parquet("people");
  const stored = await spark.read.parquet("people").as(Person).filter(olderThan(0)).count();
  const plan = await query.queryExecution.explainString();
  return { plan, answer, stored, usedThreads: threads > 0, stack: (failure.cause ?? failure).stack };
}
`,
  "src/main.ts":
    'import { report } from "./report.js";\nreport().then((result) => console.log(JSON.stringify(result)));\n',
  "packages/places/index.ts": `const CAPITALS = new Set(["Oslo", "Rome"]);
export const isCapital = (city: string) => CAPITALS.has(city);
`,
};

export const LIBRARY = {
  "package.json": { name: "built", type: "module", exports: "./dist/index.js" },
  "tsconfig.json": {
    compilerOptions: { module: "nodenext", rootDir: "src", outDir: "dist", declaration: true, types: [] },
  },
  "src/index.ts": `export const shout = (text: string) => \`\${text.toUpperCase()}!\`;
export function digits(n: number) { let count = 0; for (; n >= 1; n /= 10) count++; return count; }
`,
};

export const ANSWER = [21, 23, 24, 26, 27, 29].map((i) => {
  const decade = Math.floor((4 * i) / 10);
  return { name: `P${i}!`, decade, digits: String(decade).length };
});
