import { once } from "node:events";
import type { CompleterResult } from "node:readline";
import { text as readAll } from "node:stream/consumers";
import { inspect } from "node:util";
import { EntryCompiler } from "../../../codegen/shell/entry-compiler.js";
import { needsMoreLines, onOneLine } from "../../../codegen/shell/entry-syntax.js";
import { Dataset } from "../../api/dataset.js";
import { cancelling } from "./cancelling.js";
import { Evaluator } from "./evaluator.js";
import { openSession } from "./open-session.js";
import { completePath } from "./path-completion.js";
import { printError } from "./print-error.js";
import type { SessionOptions } from "./session-options.js";
import { endOnClosedPipe } from "./standard-output.js";
import { INTERRUPT, Terminal } from "./terminal.js";

const HELP = `TypeScript, with spark, sql, z, and all of firesteel and firesteel/functions. The last value is _.
Tab completes, Ctrl-C cancels, and Ctrl-D leaves. Try spark.range(10).filter((n) => n % 2 === 0).show()`;

/** A line that goes on with the chain of calls above it. */
const CHAINED = /^\s*\??\.[\p{L}_$]/u;

export async function runTypeScriptShell(options: SessionOptions): Promise<void> {
  endOnClosedPipe();
  const spark = await openSession(options, process.stdin.isTTY);
  const compiler = new EntryCompiler(process.cwd());
  const evaluator = new Evaluator(spark, compiler);
  if (!process.stdin.isTTY) return printValue(await evaluator.evaluate(await readAll(process.stdin)));

  let pending = "";
  const terminal = new Terminal("shell", (before, after) => complete(compiler, pending + before, after));
  // A promise or a timer that an entry left behind must not end the shell.
  process.on("uncaughtException", (error) => printError(error));
  console.error(HELP);
  for (;;) {
    const line = await terminal.read(pending === "" ? "ts> " : "... ");
    if (line === undefined || (pending === "" && line !== INTERRUPT && /^\s*(\.exit|:quit|exit)\s*$/.test(line))) break;
    const text = line === INTERRUPT ? "" : pending + line;
    const isOpen = text !== "" && (needsMoreLines(text) || CHAINED.test(terminal.waiting[0] ?? ""));
    pending = isOpen ? `${text}\n` : "";
    if (/^\s*(\.help|:help|help)\s*$/.test(text)) console.error(HELP);
    else if (!isOpen && text.trim() !== "") {
      terminal.remember(onOneLine(text));
      await terminal.run((signal) => cancelling(spark, signal, () => report(evaluator, text, signal)));
    }
  }
  terminal.close();
  await spark.stop();
  // Timers and servers that entries started end with the shell.
  process.exit();
}

async function report(evaluator: Evaluator, text: string, signal: AbortSignal): Promise<void> {
  try {
    const printed = evaluator.evaluate(text, signal).then(printValue);
    await Promise.race([printed, once(signal, "abort").then(() => signal.throwIfAborted())]);
  } catch (error) {
    printError(error, signal);
  }
}

/** A Dataset is not run. It is shown by its columns, which also finds a mistake in it at once. */
async function printValue(value: unknown): Promise<void> {
  if (value instanceof Dataset) {
    const columns = (await value.dtypes()).map(([name, type]) => `${name}: ${type}`);
    if (columns.length > 0) console.log(`Dataset [${columns.join(", ")}]`);
  } else if (value !== undefined) {
    console.log(inspect(value, { colors: process.stdout.hasColors?.() ?? false, depth: 4 }));
  }
}

async function complete(compiler: EntryCompiler, before: string, after: string): Promise<CompleterResult> {
  const path = /(?:\.(?:csv|json|parquet|orc|text|textFile|load|save)\(|\bfrom )["']([^"'\n]*)$/.exec(before)?.[1];
  if (path !== undefined) return completePath(path);
  const typed = /[\p{L}\d_$]*$/u.exec(before)?.[0] ?? "";
  return [compiler.namesAt(before, after).filter((name) => name.startsWith(typed)), typed];
}
