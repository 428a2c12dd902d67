// firesteel alone in a process, so that its memory can be measured. child-engines.ts describes the protocol.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { SparkSession } from "firesteel";

const STATUS = "/proc/self/status";

/** On Linux, `maxRSS` would start from that of the parent process. */
function peakResident() {
  const kibibytes = existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))?.[1] : undefined;
  return 1024 * Number(kibibytes ?? process.resourceUsage().maxRSS);
}

function plain(cell) {
  if (cell instanceof Date) return cell.toISOString().slice(0, 10);
  return typeof cell === "bigint" ? String(cell) : cell;
}

const { folder, threads, tables, settings } = JSON.parse(process.argv[2]);
const spark = SparkSession.builder().master(`local[${threads}]`).config(settings).create();
for (const name of tables) spark.read.parquet(join(folder, `${name}.parquet`)).createTempView(name);
console.log("{}");

let rows = [];
for await (const line of createInterface({ input: process.stdin })) {
  const { sql } = JSON.parse(line);
  if (sql !== undefined) rows = await spark.sql(sql).collect();
  console.log(JSON.stringify(sql ? {} : { rows: rows.map((row) => row.toSeq().map(plain)), resident: peakResident() }));
}
