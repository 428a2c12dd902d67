import { execFile } from "node:child_process";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { runNode, userProject } from "../support/project.js";
import { newSession, tuples } from "../support/sessions.js";

/** Runs statements, and prints each one's rows or error class. It kills itself just before its nth rename. */
const SCRIPT = `import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
const [warehouse, fatalRename, ...statements] = process.argv.slice(2);
const { renameSync } = fs;
let renames = 0;
fs.renameSync = (...paths) => {
  if (++renames === Number(fatalRename)) process.kill(process.pid, "SIGKILL");
  renameSync(...paths);
};
syncBuiltinESMExports();
const { SparkSession } = await import("firesteel");
const spark = SparkSession.builder().master("local[1]").config("spark.sql.warehouse.dir", warehouse).create();
const run = async (sql) => {
  if (sql === "REPLACE") return spark.range(3).write.format("json").mode("overwrite").saveAsTable("t");
  return (await (await spark.sql(sql)).collect()).map((row) => row.toSeq()).join(" ");
};
for (const sql of statements) console.log(await run(sql).catch((error) => error.message.split("\\n")[0]));
`;

const open = (warehouse: string) => newSession({ "spark.sql.warehouse.dir": warehouse });

/** Every table's rows. */
async function contentsOf(warehouse: string) {
  const spark = open(warehouse);
  const contents: Record<string, string[]> = {};
  for (const { name } of await spark.catalog.listTables())
    contents[name] = (await tuples(spark.table(name))).map(String).sort();
  return contents;
}

const SET_UP = "CREATE TABLE t USING json PARTITIONED BY (p) AS SELECT id, id % 2 AS p FROM range(4)";

test.each([
  SET_UP,
  "INSERT INTO t VALUES (8, 0), (9, 2)",
  "INSERT OVERWRITE t VALUES (8, 0), (9, 2)",
  "INSERT OVERWRITE t PARTITION (p = 1) VALUES (9)",
  "ALTER TABLE t RENAME TO u",
  "REPLACE",
  "DROP TABLE t",
])("a kill at any step of %s leaves all of it or none", async (statement) => {
  const folder = userProject({ "main.mjs": SCRIPT, "start/.keep": "" });
  if (statement !== SET_UP) await open(join(folder, "start")).sql(SET_UP);
  const outcomes = [];
  for (let step = 1, isKilled = true; isKilled; step++) {
    const warehouse = join(folder, `step${step}`);
    cpSync(join(folder, "start"), warehouse, { recursive: true });
    isKilled = runNode(folder, "main.mjs", warehouse, String(step), statement).signal === "SIGKILL";
    outcomes.push(await contentsOf(warehouse));
    // Whatever was left is in nobody's way, and is cleared by later writes.
    const spark = open(warehouse);
    for (const sql of ["DROP TABLE IF EXISTS t", "DROP TABLE IF EXISTS u", SET_UP, "INSERT INTO t VALUES (1, 1)"])
      await spark.sql(sql);
    expect(readdirSync(warehouse).filter((name) => name !== ".keep")).toEqual(["_firesteel.catalog", "t"]);
    expect(readdirSync(join(warehouse, "_firesteel.catalog"))).toHaveLength(2);
  }
  const [before, after] = [await contentsOf(join(folder, "start")), outcomes.at(-1)];
  expect(after).not.toEqual(before);
  expect(outcomes.length).toBeGreaterThan(2);
  for (const outcome of outcomes) expect([before, after]).toContainEqual(outcome);
});

test("processes that share a warehouse lose none of each other's work", async () => {
  const folder = userProject({ "main.mjs": SCRIPT });
  const warehouse = join(folder, "warehouse");
  const rounds = Array.from({ length: 25 }, (_, i) => i);
  const work = (who: number) => [
    "CREATE TABLE IF NOT EXISTS shared (id INT, p INT) USING json PARTITIONED BY (p)",
    ...rounds.flatMap((i) => [
      `CREATE TABLE own_${who}_${i} USING json AS SELECT ${i} AS i`,
      `CREATE TABLE IF NOT EXISTS contested_${i} USING json AS SELECT ${who} AS who`,
      `INSERT INTO shared VALUES (${who}, 0), (${who}, 1)`,
      "SELECT count(*) % 2 FROM shared",
      ...(i % 2 === 0 ? [`DROP TABLE own_${who}_${i}`] : []),
    ]),
  ];
  const start = (who: number) =>
    promisify(execFile)(process.execPath, ["main.mjs", warehouse, "0", ...work(who)], { cwd: folder });
  const outputs = await Promise.all([1, 2, 3].map(start));
  expect(new Set(outputs.flatMap(({ stdout }) => stdout.split("\n")))).toEqual(new Set(["", "0"]));
  const { shared, ...others } = await contentsOf(warehouse);
  expect(shared).toHaveLength(3 * 2 * rounds.length);
  expect(Object.values(others).map((rows) => rows.length)).toEqual(Array(rounds.length + 3 * 12).fill(1));
  expect(readdirSync(warehouse).sort()).toEqual(["_firesteel.catalog", "shared", ...Object.keys(others)].sort());
});
