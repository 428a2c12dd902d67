// firesteel and pyspark as clients of one Spark Connect server.
import { execFileSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { Decimal, SparkSession } from "firesteel";
import { QUERIES } from "../../examples/tpch/queries/index.js";
import { readTables } from "../../examples/tpch/tables.js";
import { PYTHON, sparkAtFullSpeed } from "../../test/services/spark.js";
import { tpchData } from "../../test/services/tpch.js";
import { type Answer, answerOf, describeMachine, geometricMean, printTable, race } from "../support/measure.js";
import { startEngine } from "../tpch/child-engines.js";
import { tpchQueries } from "../tpch/queries.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { scale: { type: "string", default: "0.1" }, rounds: { type: "string", default: "1" } },
});
const [scale, rounds] = [Number(values.scale), Number(values.rounds)];
const FILTERED_ROWS = 5_000_000;
const STREAMED_ROWS = 50_000_000;

const plain = (cell: unknown): string => (cell instanceof Date ? cell.toISOString().slice(0, 10) : String(cell));
const sameCell = (a: unknown, b: unknown): boolean =>
  plain(a) === plain(b) || (a instanceof Decimal && a.equals(plain(b)));

const server = sparkAtFullSpeed(availableParallelism());
const folder = tpchData(scale);
await server.start();
try {
  const spark = SparkSession.builder().remote(server.url).config("firesteel.lambdas.strict", true).create();
  const python = await startEngine(PYTHON, "../connect/client.py", { address: server.url, folder });

  let turn = 0;

  /**
   * The milliseconds of ours and of pyspark's, after a run of each that warms the server up. The server goes on compiling
   * after a run, so they alternate, and go first in turn. Every answer is compared with pyspark's.
   */
  async function against(sql: string, ours: () => Promise<unknown[][]>): Promise<number[]> {
    const contenders = [
      { name: "firesteel", run: ours },
      { name: "pyspark", run: () => python.run({ name: "", sql }) },
    ];
    const ordered = turn++ % 2 === 0 ? contenders : contenders.toReversed();
    const answers = new Map<string, Answer>();
    for (const { name, run } of ordered) answers.set(name, await answerOf(await run()));
    const times = await race(ordered, answers.get("pyspark") as Answer, { warmUps: 0, rounds, sameCell });
    return contenders.map(({ name }) => times.get(name) as number);
  }

  async function tpch(): Promise<void> {
    const tables = readTables(spark, folder);
    const times: [string, number, number][] = [];
    for (const { name, sql } of tpchQueries()) {
      const [ours, theirs] = await against(sql, async () => (await QUERIES[name](tables).collect()).map(Object.values));
      times.push([name, ours, theirs]);
    }
    const total = (side: 1 | 2): number => times.reduce((sum, row) => sum + row[side], 0);
    const rows = [...times, ["total", total(1), total(2)] as const];
    printTable(
      [`TPC-H, scale ${scale}`, "typed lambdas, ms", "SQL through pyspark, ms", "ratio"],
      rows.map(([name, ours, theirs]) => [name, ours.toFixed(0), theirs.toFixed(0), (ours / theirs).toFixed(2)]),
    );
    console.log(
      `Geometric mean of the ratios: ${geometricMean(times.map(([, ours, theirs]) => ours / theirs)).toFixed(2)}\n`,
    );
  }

  async function filters(): Promise<void> {
    const passing = spark
      .range(FILTERED_ROWS)
      .filter((n) => n % 2 === 0)
      .filter((n) => n % 3 === 1)
      .filter((n) => n % 5 === 2);
    const sql = `SELECT count(*) FROM range(${FILTERED_ROWS}) WHERE first_test(id) AND second_test(id) AND third_test(id)`;
    const [ours, theirs] = await against(sql, async () => [[await passing.count()]]);
    printTable(
      ["Rows through three filters", "lambdas, ms", "Python UDFs, ms", "times faster"],
      [[String(FILTERED_ROWS), ours.toFixed(0), theirs.toFixed(0), (theirs / ours).toFixed(1)]],
    );
  }

  function stream(): void {
    const script = fileURLToPath(new URL("stream.mjs", import.meta.url));
    const { total, seconds, resident } = JSON.parse(
      execFileSync(process.execPath, [script, server.url, String(STREAMED_ROWS)], { encoding: "utf8" }),
    );
    if (total !== STREAMED_ROWS * 499.5) throw new Error(`The streamed rows add up to ${total}.`);
    printTable(
      ["Rows streamed", "seconds", "most resident, MB"],
      [[String(STREAMED_ROWS), seconds.toFixed(1), (resident / 1e6).toFixed(0)]],
    );
  }

  console.log(`${describeMachine()}\n`);
  for (const [name, part] of Object.entries({ tpch, filters, stream }))
    if (positionals.length === 0 || positionals.includes(name)) await part();
  await Promise.all([python.close(), spark.stop()]);
} finally {
  await server.stop();
}
