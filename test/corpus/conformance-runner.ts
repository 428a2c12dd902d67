import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startQuery } from "../../src/api/start-query.js";
import { readDatums } from "../../src/columnar/read.js";
import { structType, typeName } from "../../src/core/data-types.js";
import { executePlan } from "../../src/execution/execute.js";
import { FiresteelError, SparkSession } from "../../src/index.js";
import { optimize } from "../../src/optimizer/optimize.js";
import { printValue } from "./conformance-print.js";

interface Case {
  sql: string;
  schema?: string;
  output?: string[];
  sorted?: boolean;
  error?: string;
  conf?: unknown;
}

export const GROUPS = ["results", "errors", "functions"] as const;

/** `wrong` is rows that differ, or rows where Spark fails: the faults that a user would not notice. */
export type Verdict = "pass" | "unsupported" | "wrong" | "schema" | "error" | "crash";

export interface Outcome {
  file: string;
  line: number;
  group: (typeof GROUPS)[number];
  sql: string;
  verdict: Verdict;
  detail?: string;
}

type Judgement = Pick<Outcome, "verdict" | "detail">;

/** The files of a corpus, as `sql/NAME` and `functions/NAME`. */
export function corpusFiles(folder: string) {
  return ["sql", "functions"]
    .filter((part) => existsSync(join(folder, part)))
    .flatMap((part) => readdirSync(join(folder, part)).map((name) => `${part}/${name}`))
    .filter((name) => name.endsWith(".jsonl"))
    .map((name) => name.slice(0, -".jsonl".length))
    .sort();
}

/** Runs a file from top to bottom in a fresh session, and gives the outcomes of the cases that count. */
export async function runFile(folder: string, file: string, countsSetUp = false) {
  const warehouse = join(tmpdir(), `firesteel-corpus-${randomUUID()}`);
  const spark = SparkSession.builder()
    .config({ "spark.sql.session.timeZone": "America/Los_Angeles", "spark.sql.warehouse.dir": warehouse })
    .create();
  const isFunctions = file.startsWith("functions/");
  const outcomes: Outcome[] = [];
  for (const [i, json] of readFileSync(join(folder, `${file}.jsonl`), "utf8")
    .split("\n")
    .entries()) {
    if (json.trim() === "") continue;
    const expected: Case = JSON.parse(json);
    const judgement = await answerOf(spark, expected.sql).then(
      (answer) => judgeAnswer(answer, expected, isFunctions),
      (error) => judgeError(error, expected),
    );
    const isSetUp = expected.schema === "struct<>" || /^\s*set\b/i.test(expected.sql);
    if ((isSetUp && !countsSetUp) || expected.conf !== undefined) continue;
    const group = isFunctions ? "functions" : expected.error === undefined ? "results" : "errors";
    outcomes.push({ file, line: i + 1, group, sql: expected.sql, ...judgement });
  }
  await spark.stop();
  rmSync(warehouse, { recursive: true, force: true });
  return outcomes;
}

/** Reads the engine's own values, since a `Row` has no microseconds. */
async function answerOf(spark: SparkSession, sql: string) {
  const { plan, action } = await startQuery(spark.state, (await spark.sql(sql)).plan);
  const rows: string[] = [];
  for await (const batch of executePlan(optimize(plan, action.settings), action)) {
    const columns = batch.columns.map(readDatums);
    for (let row = 0; row < batch.length; row++) {
      rows.push(
        plan.output.map(({ type }, i) => printValue(columns[i][row], type, action.settings.timeZone)).join("\t"),
      );
    }
  }
  return { schema: typeName(structType(plan.output)), rows: rows.map((row) => asHivePrints(sql, row)) };
}

/** Spark's golden files show the results of some commands in Hive's way. */
function asHivePrints(sql: string, row: string) {
  const cells = row.split("\t");
  if (/^\s*show\s+(tables|views)\b/i.test(sql)) return cells[1];
  if (!/^\s*desc/i.test(sql) || cells.length !== 3) return row;
  return cells.map((cell) => (cell === "NULL" ? "" : cell).padEnd(20)).join("\t");
}

function judgeAnswer(answer: { schema: string; rows: string[] }, expected: Case, trimsRows: boolean): Judgement {
  const rows = answer.rows.map((row) => (trimsRows ? row.trim() : row));
  const text = (expected.sorted ? rows.sort() : rows).join("\n").trimEnd();
  const wanted = expected.output?.join("\n");
  if (text !== wanted) return differs("wrong", text, expected.error ?? wanted);
  return answer.schema === expected.schema ? { verdict: "pass" } : differs("schema", answer.schema, expected.schema);
}

function judgeError(error: unknown, expected: Case): Judgement {
  if (!(error instanceof FiresteelError) || error.code === "INTERNAL_ERROR") {
    return { verdict: "crash", detail: (error as Error).stack };
  }
  const message = error.message.split("\n")[0];
  if (error.code === "FIRESTEEL_NOT_IMPLEMENTED") return { verdict: "unsupported", detail: message };
  const wanted = expected.error?.split(".")[0];
  const acceptsAny = wanted === "UNCLASSIFIED" || wanted?.startsWith("_LEGACY_ERROR_TEMP_");
  if (acceptsAny || error.code.split(".")[0] === wanted) return { verdict: "pass" };
  return differs("error", message, expected.error ?? expected.output?.join("\n"));
}

function differs(verdict: Verdict, ours: string, sparks: string | undefined): Judgement {
  return { verdict, detail: `got ${JSON.stringify(ours)}, expected ${JSON.stringify(sparks)}` };
}
