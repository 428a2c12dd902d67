import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { CLI, REPOSITORY, runNode, userProject, writeFiles } from "../support/project.js";
import { newSession } from "../support/sessions.js";

const EVERY_TYPE = `SELECT true AS b, 1Y AS y, 2S AS s, 3 AS i, 4L AS small, 9007199254740993L AS big, 1.5F AS f, 2.5D AS d,
  1.25 AS money, 'x' AS \`two words\`, X'00' AS bytes, DATE '2024-03-14' AS day, TIMESTAMP '2024-03-14 01:00:00Z' AS at,
  TIMESTAMP_NTZ '2024-03-14 01:00:00' AS local, array(named_struct('k', 1, 'gone', string(NULL))) AS items,
  map('a', 1) AS counts, INTERVAL 1 DAY AS span, int(NULL) AS none`;

const FILES = {
  "order-lines.csv": "Order ID;price;zip;when;note\n1;12,5;007;14.03.2024;\n2;3,25;123;15.03.2024;x\n",
  "bare.tsv": "1\tx\n2\ty\n",
  "twins.csv": "a,a,\n1,x,2.5\n",
  map: '[{"id": 1, "tags": ["a"], "who": {"name": "Al"}}, {"id": 2, "no": null}]',
};

/** The arguments, and the first row as the printed class reads it. */
const CASES = [
  [["order-lines.csv"], { "Order ID": 1, price: 12.5, zip: "007", when: "2024-03-14", note: null }],
  [["bare.tsv"], { _c0: 1, _c1: "x" }],
  [["twins.csv"], { a0: 1, a1: "x", _c2: 2.5 }],
  [["map"], { id: 1, no: null, tags: ["a"], who: { name: "Al" } }],
  [["--name", "Line", "--format", "csv", "--option", "header=true", "bare.tsv"], { 1: 2, x: "y" }],
  [["parts"], { id: 0, p: 7 }],
  [
    ["default.everything"],
    expect.objectContaining({ small: 4, big: "9007199254740993", money: "1.25", day: "2024-03-14" }),
  ],
] as const;

test("what firesteel infer prints compiles, and reads the file", async () => {
  const folder = userProject({ ...FILES, "package.json": { type: "module" } }, ["zod", "@types"]);
  const spark = newSession({ "spark.sql.warehouse.dir": join(folder, "spark-warehouse") });
  await spark.sql(`CREATE TABLE everything AS ${EVERY_TYPE}`);
  await spark.sql("SELECT id, 7 AS p FROM range(2)").write.partitionBy("p").parquet(join(folder, "parts"));
  const infer = async (args) =>
    (await promisify(execFile)(process.execPath, [CLI, "infer", ...args], { cwd: folder })).stdout;
  const sources = await Promise.all(CASES.map(([args]) => infer(args)));
  expect(sources[0]).toBe(`import { caseClass } from "firesteel";
import { z } from "zod";

// spark.read.option("header", "true").csv("order-lines.csv").as(OrderLines)
export class OrderLines extends caseClass({
  "Order ID": z.int32(),
  price: z.number(),
  zip: z.string(),
  when: z.iso.date(),
  note: z.string().nullable(),
}) {}
`);

  const use = (source: string) => `${source}
    import { SparkSession } from "firesteel";
    const spark = SparkSession.builder().getOrCreate();
    const rows = await ${/^\/\/ (.*)/m.exec(source)?.[1]}.collect();
    console.log(JSON.stringify(rows[0].copy(), (_, value) => (typeof value === "bigint" ? String(value) : value)));`;
  writeFiles(folder, {
    ...Object.fromEntries(sources.map((source, i) => [`m${i}.ts`, use(source)])),
    "main.ts": sources.map((_, i) => `await import("./m${i}.js");`).join("\n"),
    "tsconfig.json": { compilerOptions: { strict: true, module: "NodeNext", skipLibCheck: true, types: ["node"] } },
  });
  expect(runNode(folder, join(REPOSITORY, "node_modules/typescript/bin/tsc"))).toMatchObject({ stdout: "", status: 0 });
  const { stdout, stderr } = runNode(folder, "main.js");
  expect(stderr).not.toContain("Error");
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toEqual(CASES.map(([, row]) => row));
});

test.each([
  [[], "Name one file"],
  [["--nome", "x"], "Unknown option"],
  [["--name", "a b", "x"], "name of a class"],
  [["missing"], "PATH_NOT_FOUND"],
])("firesteel infer %j is refused", (args, message) => {
  expect(runNode(userProject({}), CLI, "infer", ...args)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
});
