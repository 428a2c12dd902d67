// Engines in a process of their own. Each answers a line of JSON with a line of JSON: `{ sql }` runs a query and keeps
// its rows, and `{}` fetches them, outside the time that is measured.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { install as installPySpark, PYTHON } from "../../test/services/spark.js";
import type { Answer } from "../support/measure.js";
import type { Engine, Setup } from "./engines.js";
import { TABLES } from "./queries.js";

interface Reply {
  readonly rows: Answer;
  /** The most bytes that the process has had resident. */
  readonly resident?: number;
}

export interface ChildEngine extends Engine {
  peakResident(): number;
}

export async function startEngine(program: string, script: string, setup: object): Promise<ChildEngine> {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const child = spawn(program, [path, JSON.stringify({ ...setup, tables: TABLES })], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const exit = once(child, "exit");
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function reply(): Promise<Reply> {
    const { done, value } = await lines.next();
    if (done) throw new Error(`${script} ended with ${(await exit).find((part) => part !== null)}.`);
    return JSON.parse(value);
  }
  function ask(request: object): Promise<Reply> {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    return reply();
  }

  let peak = Number.NaN;
  await reply();
  return {
    async run({ sql }) {
      await ask({ sql });
      return async () => {
        const { rows, resident = Number.NaN } = await ask({});
        peak = resident;
        return rows;
      };
    },
    peakResident: () => peak,
    close() {
      child.stdin.end();
      return exit;
    },
  };
}

export function apacheSpark(setup: Setup): Promise<Engine> {
  installPySpark();
  return startEngine(PYTHON, "spark.py", setup);
}

export function firesteelProcess(setup: Setup, settings: Record<string, string>): Promise<ChildEngine> {
  return startEngine(process.execPath, "firesteel.mjs", { ...setup, settings });
}
