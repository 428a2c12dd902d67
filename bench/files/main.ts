// Reading and writing large files on two threads, beside DuckDB.
// Options: --megabytes N (of each file), --only WORD (measures with it in their name).
import { execFile } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs, promisify } from "node:util";
import { version } from "@duckdb/node-api";
import { SparkSession } from "firesteel";
import { openDuckDb, sqlString } from "../support/duckdb.js";
import { type Answer, checkAnswer, describeMachine, printTable, race } from "../support/measure.js";
import { COLUMNS, SCHEMA, SUMMARY, writeFile } from "./data.js";

const { values: options } = parseArgs({
  options: { megabytes: { type: "string", default: "1000" }, only: { type: "string", default: "" } },
});
const megabytes = Number(options.megabytes);
const ROUNDS = { warmUps: 0, rounds: 3 };

const spark = SparkSession.builder().master("local[2]").create();
const duck = await openDuckDb(2);
const folder = await mkdtemp(join(tmpdir(), "firesteel-bench-"));
const lines: string[][] = [];

function duckSource(format: string, path: string): string {
  const columns = Object.entries(COLUMNS).map(([name, type]) => `${name}: '${type}'`);
  const typed = { csv: `, header = true, columns = {${columns}}`, json: `, columns = {${columns}}` }[format] ?? "";
  return `read_${format}(${sqlString(path)}${typed})`;
}

async function duckSummary(format: string, path: string): Promise<Answer> {
  return (await duck.runAndReadAll(`SELECT ${SUMMARY} FROM ${duckSource(format, path)}`)).getRowsJS();
}

function note(name: string, times: Map<string, number>, target: number): void {
  const [theirs, ours] = times.values();
  lines.push([
    name,
    (theirs / 1000).toFixed(2),
    (ours / 1000).toFixed(2),
    (ours / theirs).toFixed(2),
    `at most ${target}`,
  ]);
}

async function measureRead(format: string, path: string, target: number): Promise<void> {
  spark.read.format(format).option("header", true).schema(SCHEMA).load(path).createOrReplaceTempView("source");
  const contenders = [
    { name: "DuckDB", run: () => duckSummary(format, path) },
    {
      name: "firesteel",
      run: async () => (await spark.sql(`SELECT ${SUMMARY} FROM source`).collect()).map((row) => row.toSeq()),
    },
  ];
  note(`read ${format}`, await race(contenders, await duckSummary(format, path), ROUNDS), target);
}

/** Both write a table that they hold in memory. */
async function measureWrite(path: string): Promise<void> {
  const [theirs, ours] = [join(folder, "theirs.parquet"), join(folder, "ours")];
  const table = spark.read.parquet(path).cache();
  await table.count();
  await duck.run(`CREATE TABLE held AS FROM ${duckSource("parquet", path)}`);
  const done = (): Answer => [["done"]];
  const contenders = [
    { name: "DuckDB", run: () => duck.run(`COPY held TO ${sqlString(theirs)}`).then(done) },
    { name: "firesteel", run: () => table.write.mode("overwrite").parquet(ours).then(done) },
  ];
  note("write parquet", await race(contenders, done(), ROUNDS), 2.5);
  checkAnswer(
    "The written files",
    await duckSummary("parquet", join(ours, "*.parquet")),
    await duckSummary("parquet", theirs),
  );
  table.unpersist();
  await duck.run("DROP TABLE held");
}

async function measureConversion(): Promise<void> {
  const [source, target] = [join(folder, "large.csv"), join(folder, "converted")];
  await writeFile(duck, source, 5 * megabytes);
  const script = fileURLToPath(new URL("convert.mjs", import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [script, source, target, SCHEMA]);
  checkAnswer(
    "The converted files",
    await duckSummary("parquet", join(target, "*.parquet")),
    await duckSummary("csv", source),
  );
  console.log(
    `Converting ${5 * megabytes} MB of CSV to Parquet had ${stdout.trim()} MB resident. The target is under 600.`,
  );
}

try {
  console.log(`Files of ${megabytes} MB; ${describeMachine()}, DuckDB ${version()}.\n`);
  for (const [format, target] of Object.entries({ csv: 2, json: 2, parquet: 1.5 })) {
    const [reads, writes] = [
      `read ${format}`.includes(options.only),
      format === "parquet" && "write parquet".includes(options.only),
    ];
    const path = join(folder, `data.${format}`);
    if (reads || writes) await writeFile(duck, path, megabytes);
    if (reads) await measureRead(format, path, target);
    if (writes) await measureWrite(path);
    await rm(path, { force: true });
  }
  printTable(["Measure", "DuckDB, s", "firesteel, s", "Ratio", "Target"], lines);
  if ("convert".includes(options.only)) await measureConversion();
} finally {
  await rm(folder, { recursive: true, force: true });
}
