// Six everyday queries, beside DuckDB, Arquero, array methods and our own opaque tier.
// Options: --rows N, --only WORD (queries with it in their name), --quick (only firesteel and DuckDB).
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { version } from "@duckdb/node-api";
import { type Answer, describeMachine, geometricMean, printTable, race } from "../support/measure.js";
import { type Files, writeData } from "./data.js";
import { arquero, arrays, duckDb, type Engine, firesteel } from "./engines.js";
import { QUERIES, type Query } from "./queries.js";

const { values: options } = parseArgs({
  options: {
    rows: { type: "string", default: "10000000" },
    only: { type: "string", default: "" },
    quick: { type: "boolean" },
  },
});
const queries = QUERIES.filter(({ name }) => name.includes(options.only));
const answers = new Map<Query, Answer>();
/** For each engine, its time on each query. */
const times = new Map<string, Map<Query, number>>();

async function measure(
  engines: Record<string, Engine>,
  rounds: { warmUps: number; rounds: number },
  measured = queries,
): Promise<void> {
  const names = Object.keys(engines);
  for (const name of names) times.set(name, new Map());
  for (const query of measured) {
    const contenders = Object.entries(engines).map(([name, engine]) => ({ name, run: () => engine(query) }));
    const expected = answers.get(query) ?? (await contenders[0].run());
    answers.set(query, expected);
    for (const [name, time] of await race(contenders, expected, rounds)) times.get(name)?.set(query, time);
  }
  const cell = (engine: string, query: Query): string => times.get(engine)?.get(query)?.toFixed(1) ?? "";
  const rows = measured.map((query) => [query.name, ...names.map((engine) => cell(engine, query))]);
  printTable(["Milliseconds", ...names], rows);
}

async function measureAgainstDuckDb(files: Files, cached: boolean): Promise<void> {
  const engines: Record<string, Engine> = {};
  for (const threads of [1, 2]) {
    const label = `${cached ? "cached" : "Parquet"}, ${threads}`;
    const { lambdas, sql } = await firesteel({ files, threads, cached });
    engines[`DuckDB, ${label}`] = await duckDb({ files, threads, cached });
    engines[`lambdas, ${label}`] = lambdas;
    if (cached) engines[`SQL, ${label}`] = sql;
  }
  await measure(engines, { warmUps: 3, rounds: cached ? 11 : 5 });
}

/** These come last, as ten million objects on the heap would slow everything after them. */
async function measureRowEngines(files: Files): Promise<void> {
  const { lambdas, sales, customers } = await firesteel({ files, threads: 1, cached: true }, false);
  // An opaque join condition has no keys to hash, so it would be called on every pair of rows.
  const withoutJoin = queries.filter(({ name }) => name !== "join");
  await measure({ opaque: lambdas }, { warmUps: 0, rounds: 1 }, withoutJoin);
  const rows = [await sales.collect(), await customers.collect()] as const;
  await measure({ Arquero: arquero(...rows), arrays: arrays(...rows) }, { warmUps: 0, rounds: 3 });
}

function printRatios(): void {
  const ratios = [
    ["lambdas, cached, 1", "SQL, cached, 1", "at most 1.1"],
    ["lambdas, cached, 2", "SQL, cached, 2", "at most 1.1"],
    ["lambdas, cached, 1", "DuckDB, cached, 1", "at most 2"],
    ["lambdas, cached, 2", "DuckDB, cached, 2", "at most 2"],
    ["lambdas, Parquet, 1", "DuckDB, Parquet, 1", "at most 3"],
    ["lambdas, Parquet, 2", "DuckDB, Parquet, 2", "at most 3"],
    ["lambdas, cached, 1", "lambdas, cached, 2", "at least 1.5"],
    ["lambdas, Parquet, 1", "lambdas, Parquet, 2", "at least 1.5"],
    ["Arquero", "lambdas, cached, 1", "at least 5"],
    ["arrays", "lambdas, cached, 1", ""],
    ["opaque", "lambdas, cached, 1", ""],
  ].flatMap(([a, b, target]) => {
    const each = [...(times.get(a) ?? [])].map(([query, time]) => time / (times.get(b)?.get(query) ?? Number.NaN));
    if (each.length === 0) return [];
    const range = `${Math.min(...each).toFixed(2)} to ${Math.max(...each).toFixed(2)}`;
    return [[a, b, geometricMean(each).toFixed(2), range, target]];
  });
  printTable(["Time of", "Over that of", "Geometric mean", "Range", "Target"], ratios);
}

const folder = await mkdtemp(join(tmpdir(), "firesteel-bench-"));
try {
  console.log(`${options.rows} rows; ${describeMachine()}, DuckDB ${version()}. A label's number is its threads.\n`);
  const files = await writeData(folder, Number(options.rows));
  await measureAgainstDuckDb(files, true);
  await measureAgainstDuckDb(files, false);
  if (!options.quick) await measureRowEngines(files);
  printRatios();
} finally {
  await rm(folder, { recursive: true, force: true });
}
