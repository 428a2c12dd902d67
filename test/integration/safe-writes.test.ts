import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expr } from "firesteel/functions";
import { expect, test } from "vitest";
import { userProject } from "../support/project.js";
import { seededRandom } from "../support/random.js";
import { newSession, TINY_TASKS, tuples } from "../support/sessions.js";

const ROWS = 120;
const KILLS_IN_A_ROW = 20;

/** Write number g has ROWS rows, in two of three partitions. */
const SQL = `SELECT id, :g AS g, (id % 2 + :g) % 3 AS p FROM range(${ROWS})`;

/**
 * Makes each kind of write again and again, all at once, so that a kill meets one of each. It prints a kind each time
 * that one is done. Once all have been, it prints "go", and may kill itself before its nth rename from then on.
 */
const WRITER = `import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
const { writes, first, fatalRename } = JSON.parse(process.argv[2]);
const waiting = new Set(Object.keys(writes));
const { renameSync } = fs;
let renames = 0;
fs.renameSync = (...paths) => {
  if (waiting.size === 0 && ++renames === fatalRename) process.kill(process.pid, "SIGKILL");
  renameSync(...paths);
};
syncBuiltinESMExports();
const { SparkSession } = await import("firesteel");
const spark = SparkSession.builder().master("local[1]").create();
Object.entries(writes).forEach(async ([kind, { format, mode, options, columns }]) => {
  for (let g = first; ; g++) {
    const writer = spark.sql(${JSON.stringify(SQL)}, { g }).write.partitionBy(...columns);
    await writer.format(format).mode(mode).options(options).save(kind + "/out");
    fs.writeSync(1, kind + (waiting.delete(kind) && waiting.size === 0 ? "\\ngo\\n" : "\\n"));
  }
});`;

const SPLIT = { maxRecordsPerFile: ROWS / 3 };
const WRITES = {
  overwrite: { format: "parquet", mode: "overwrite", options: SPLIT, columns: [] },
  append: { format: "json", mode: "append", options: SPLIT, columns: [] },
  partitioned: { format: "json", mode: "overwrite", options: SPLIT, columns: ["p"] },
  dynamic: { format: "json", mode: "overwrite", options: { partitionOverwriteMode: "dynamic" }, columns: ["p"] },
  "single file": { format: "json", mode: "overwrite", options: { singleFile: true }, columns: [] },
};

const spark = newSession();
const save = (rows, { format, mode, options, columns }, path: string) =>
  rows.write
    .partitionBy(...columns)
    .format(format)
    .mode(mode)
    .options(options)
    .save(path);

/** Each write and partition that is there, with its number of distinct rows and of rows. */
async function contentsOf(path: string, format: string) {
  const rows = spark.read.format(format).schema("id BIGINT, g BIGINT, p BIGINT").option("mode", "FAILFAST").load(path);
  const counts = rows.groupBy("g", "p").agg(expr("count(DISTINCT id)"), expr("count(*)"));
  return (await tuples(counts)).map(String).sort();
}

function after(kind: string, before: string[], g: number) {
  const partitions = [g % 3, (g + 1) % 3];
  const isKept = (line) =>
    kind === "append" || (kind === "dynamic" && !partitions.includes(Number(line.split(",")[1])));
  return [...before.filter(isKept), ...partitions.map((p) => `${g},${p},${ROWS / 2},${ROWS / 2}`)].sort();
}

/** Runs the writer until it is killed, before a random rename or at a random time. Gives the lines that it printed. */
async function killedWriter(cwd: string, first: number, random: ReturnType<typeof seededRandom>) {
  const [fatalRename, delay] = random.chance(0.6) ? [1 + random.below(30)] : [undefined, random.below(40)];
  const request = JSON.stringify({ writes: WRITES, first, fatalRename });
  const child = spawn(process.execPath, ["main.mjs", request], { cwd, stdio: ["ignore", "pipe", "inherit"] });
  let printed = "";
  child.stdout.on("data", (text) => {
    if (String(text).includes("go\n") && delay !== undefined) setTimeout(() => child.kill("SIGKILL"), delay);
    printed += text;
  });
  expect(await once(child, "close")).toEqual([null, "SIGKILL"]);
  return printed.split("\n");
}

/** Gives how many of the killed writes had been decided, and so are there. */
async function killWrites(seed: number) {
  const random = seededRandom(seed);
  const folder = await filledProject({ "main.mjs": WRITER });
  const known = Object.fromEntries(Object.keys(WRITES).map((kind) => [kind, after(kind, [], 0)]));
  let decided = 0;
  for (let round = 1; round <= KILLS_IN_A_ROW; round++) {
    const lines = await killedWriter(folder, 10_000 * round, random);
    for (const [kind, { format }] of Object.entries(WRITES)) {
      let [expected, g] = [known[kind], 10_000 * round];
      for (const line of lines) if (line === kind) expected = after(kind, expected, g++);
      known[kind] = await contentsOf(join(folder, kind, "out"), format);
      expect([expected, after(kind, expected, g)], `${kind}, seed ${seed}, round ${round}`).toContainEqual(known[kind]);
      if (String(known[kind]) !== String(expected)) decided++;
    }
  }
  for (const [kind, write] of Object.entries(WRITES)) {
    await save(spark.sql(SQL, { g: 1 }), write, join(folder, kind, "out"));
    expect(await contentsOf(join(folder, kind, "out"), write.format)).toEqual(after(kind, known[kind], 1));
    expect(readdirSync(join(folder, kind))).toEqual(["out"]);
  }
  return decided;
}

test("200 writes that are killed at random moments lose nothing, and show nothing partial", async () => {
  for (const decided of await Promise.all([1, 2].map(killWrites))) {
    expect(decided).toBeGreaterThan(0);
    expect(decided).toBeLessThan(5 * KILLS_IN_A_ROW);
  }
}, 900_000);

const TOO_MUCH = `import { SparkSession } from "firesteel";
process.on("SIGXFSZ", () => {});
const rows = SparkSession.builder().master("local[1]").create().sql("SELECT id, 1 AS g, id % 3 AS p FROM range(200000)");
for (const [kind, { format, mode, options, columns }] of Object.entries(JSON.parse(process.argv[2]))) {
  const writer = rows.write.partitionBy(...columns).format(format).mode(mode);
  await writer.options(options.singleFile ? options : { ...options, maxRecordsPerFile: 0 }).save(kind + "/out").catch((e) => console.log(e.message));
}`;

async function expectUntouched(folder: string) {
  for (const [kind, { format }] of Object.entries(WRITES)) {
    expect(await contentsOf(join(folder, kind, "out"), format)).toEqual(after(kind, [], 0));
    expect(readdirSync(join(folder, kind))).toEqual(["out"]);
  }
}

async function filledProject(files = {}) {
  const folder = userProject(files);
  for (const [kind, write] of Object.entries(WRITES))
    await save(spark.sql(SQL, { g: 0 }), write, join(folder, kind, "out"));
  return folder;
}

test("a write that runs out of room fails, and leaves the old data and nothing else", async () => {
  const folder = await filledProject({ "main.mjs": TOO_MUCH });
  const command = ["-c", 'ulimit -f 100 && exec "$@"', "sh", process.execPath, "main.mjs", JSON.stringify(WRITES)];
  const { stdout } = spawnSync("sh", command, { cwd: folder, encoding: "utf8" });
  expect(stdout.match(/TASK_WRITE_FAILED.*size limit/g)).toHaveLength(5);
  await expectUntouched(folder);
});

test("so does one whose lambda throws, on threads or not", async () => {
  const folder = await filledProject();
  const checked = (row) => {
    if (row.id === ROWS - 1) throw new Error("No.");
    return true;
  };
  const rows = newSession(TINY_TASKS).sql(SQL, { g: 1 }).as<{ id: number; g: number; p: number }>();
  for (const [kind, write] of Object.entries(WRITES)) {
    for (const test of [checked, checked.bind(null)]) {
      await expect(save(rows.filter(test), write, join(folder, kind, "out"))).rejects.toThrow("No.");
    }
  }
  await expectUntouched(folder);
});

test("a write may read the path that it writes", async () => {
  const folder = await filledProject();
  for (const [kind, write] of Object.entries(WRITES)) {
    const path = join(folder, kind, "out");
    const old = newSession(TINY_TASKS).read.format(write.format).load(path);
    await save(old.selectExpr("id", "3 AS g", "p"), write, path);
    expect(await contentsOf(path, write.format)).toEqual(after(kind, after(kind, [], 0), 3));
  }
});
