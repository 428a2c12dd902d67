// The same JavaScript function as a UDF in firesteel and in DuckDB. Options: --rows N.
import { parseArgs } from "node:util";
import { DOUBLE, DuckDBScalarFunction, version } from "@duckdb/node-api";
import { SparkSession } from "firesteel";
import { openDuckDb } from "./support/duckdb.js";
import { describeMachine, printTable, race } from "./support/measure.js";

const { values: options } = parseArgs({ options: { rows: { type: "string", default: "5000000" } } });

function shipping(weight: number, distance: number): number {
  const base = weight > 20 ? 9.5 : 4.5;
  return Math.round((base + distance * 0.01) * 100) / 100;
}

function parcels(weight: number, distance: number): number {
  let count = 1;
  for (let rest = weight; rest > 20; rest /= 2) count *= 2;
  return count * distance;
}

const FUNCTIONS = [
  { name: "shipping", fn: shipping, tier: "translated", target: 10 },
  { name: "parcels", fn: parcels, tier: "inlined", target: 3 },
];
const TABLE = `SELECT CAST(id % 97 AS DOUBLE) AS weight, CAST(id % 1009 AS DOUBLE) AS distance FROM range(${Number(options.rows)}) AS t(id)`;

console.log(`${options.rows} rows; ${describeMachine()}, DuckDB ${version()}.\n`);
const lines: string[][] = [];
for (const threads of [1, 2]) {
  const spark = SparkSession.builder().master(`local[${threads}]`).create();
  spark.sql(TABLE).toDF().cache().createTempView("orders");
  const duck = await openDuckDb(threads);
  await duck.run(`CREATE TABLE orders AS ${TABLE}`);
  for (const { name, fn, tier, target } of FUNCTIONS) {
    spark.udf.register(name, fn);
    duck.registerScalarFunction(
      DuckDBScalarFunction.create({
        name,
        parameterTypes: [DOUBLE, DOUBLE],
        returnType: DOUBLE,
        mainFunction: (_, input, output) => {
          const [a, b] = [input.getColumnVector(0), input.getColumnVector(1)];
          for (let i = 0, count = input.rowCount; i < count; i++)
            output.setItem(i, fn(a.getItem(i) as number, b.getItem(i) as number));
          output.flush();
        },
      }),
    );
    const sql = `SELECT sum(${name}(weight, distance)) FROM orders`;
    const plan = await spark.sql(sql).queryExecution.explainString();
    if (!plan.includes(`udf: ${tier}`)) throw new Error(`${name} is not ${tier}:\n${plan}`);
    const contenders = [
      { name: "DuckDB", run: async () => (await duck.runAndReadAll(sql)).getRowsJS() },
      { name: "firesteel", run: async () => (await spark.sql(sql).collect()).map((row) => row.toSeq()) },
    ];
    const [theirs, ours] = (await race(contenders, await contenders[0].run(), { warmUps: 2, rounds: 7 })).values();
    lines.push([
      tier,
      String(threads),
      theirs.toFixed(1),
      ours.toFixed(1),
      (theirs / ours).toFixed(1),
      `at least ${target}`,
    ]);
  }
  duck.closeSync();
}
printTable(["Tier", "Threads", "DuckDB, ms", "firesteel, ms", "Times as fast", "Target"], lines);
