import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";
import { FiresteelError } from "../../core/errors.js";
import { fileError } from "../../storage/file-errors.js";
import { openSession } from "./open-session.js";
import { isExit, type OutputStyle, printStatement } from "./print-statement.js";
import type { SessionOptions } from "./session-options.js";
import { StatementSplitter, type StatementText } from "./sql-statements.js";
import { endOnClosedPipe } from "./standard-output.js";

interface ScriptOptions extends SessionOptions {
  readonly execute?: string;
  readonly file?: string;
}

/** Runs the statements of `-e`, `-f` or standard input, each as soon as it is whole, up to the first that fails. */
export async function runSqlScript(options: ScriptOptions, style: OutputStyle): Promise<void> {
  const { execute, file } = options;
  endOnClosedPipe();
  const spark = await openSession(options, false);
  const stop = new AbortController();
  for await (const { text, line } of statementsOf(execute?.split("\n") ?? linesOf(file))) {
    if (isExit(text)) break;
    // A write gets the chance to remove its files. A second Ctrl-C does not wait for that.
    const interrupt = (): void => stop.abort();
    process.once("SIGINT", interrupt);
    try {
      const { rows, hasMore } = await printStatement(spark, text, style, stop.signal);
      if (hasMore) console.warn(`firesteel: only the first ${rows} rows are printed.`);
    } catch (error) {
      if (!stop.signal.aborted) throw execute === undefined ? inScript(error, file ?? "standard input", line) : error;
    } finally {
      process.off("SIGINT", interrupt);
    }
    if (stop.signal.aborted) process.exit(130);
  }
  await spark.stop();
}

function inScript(error: unknown, source: string, line: number): unknown {
  if (!(error instanceof FiresteelError)) return error;
  return new FiresteelError(error.code, `${error.detail}\n  in the statement at line ${line} of ${source}`);
}

async function* statementsOf(lines: Iterable<string> | AsyncIterable<string>): AsyncGenerator<StatementText> {
  const splitter = new StatementSplitter();
  for await (const line of lines) yield* splitter.push(line);
  yield* splitter.flush();
}

async function* linesOf(file: string | undefined): AsyncGenerator<string> {
  const input = file === undefined ? process.stdin : createReadStream(file);
  try {
    yield* createInterface({ input, crlfDelay: Number.POSITIVE_INFINITY });
  } catch (error) {
    throw fileError("read", file ?? "standard input", error);
  } finally {
    input.destroy();
  }
}
