import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { PYTHON, SPARK_URL } from "../services/spark.js";
import type { Answer } from "./answers.js";
import { SETTINGS, VIEWS } from "./tables.js";

/** Compiling a query takes Spark longer than interpreting it over a few rows. */
const FOR_SMALL_QUERIES = {
  "spark.sql.codegen.wholeStage": "false",
  "spark.sql.codegen.factoryMode": "NO_CODEGEN",
  "spark.sql.adaptive.enabled": "false",
  "spark.sql.leafNodeDefaultParallelism": "1",
  "spark.sql.connect.serverStacktrace.enabled": "false",
};

/** A pyspark process that is connected to the Spark which `npm run services` started. */
export function connectToSpark() {
  const setup = { settings: { ...SETTINGS, ...FOR_SMALL_QUERIES }, views: VIEWS, inFlight: 3 };
  const script = fileURLToPath(new URL("client.py", import.meta.url));
  const client = spawn(PYTHON, [script, SPARK_URL, JSON.stringify(setup)], { stdio: ["pipe", "pipe", "inherit"] });
  const waiting: ((answer: Answer) => void)[] = [];
  const ended = new Promise<never>((_, reject) => {
    client.on("error", reject).on("close", (code) => reject(new Error(`Spark's client ended with code ${code}.`)));
    client.stdin.on("error", reject);
  });
  ended.catch(() => undefined);
  createInterface(client.stdout).on("line", (line) => {
    const { id, answer } = JSON.parse(line);
    waiting[id](answer);
  });
  return {
    ask(sql: string, ansi: boolean) {
      client.stdin.write(`${JSON.stringify({ id: waiting.length, sql, ansi })}\n`);
      return Promise.race([ended, new Promise<Answer>((resolve) => waiting.push(resolve))]);
    },
    close: () => client.stdin.end(),
  };
}
