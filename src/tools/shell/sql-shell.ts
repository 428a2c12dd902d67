import type { SparkSession } from "../../api/spark-session.js";
import { openSession } from "./open-session.js";
import { printError } from "./print-error.js";
import { isExit, type OutputStyle, printStatement } from "./print-statement.js";
import type { SessionOptions } from "./session-options.js";
import { completeSql } from "./sql-completion.js";
import { onOneLine, StatementSplitter } from "./sql-statements.js";
import { endOnClosedPipe } from "./standard-output.js";
import { INTERRUPT, Terminal } from "./terminal.js";

/** The rows that a table on a terminal shows, unless `--max-rows` says otherwise. */
const SCREEN_ROWS = 100;

const HELP = `End a statement with a semicolon. Tab completes, Ctrl-C cancels, and Ctrl-D leaves.
Try SHOW TABLES; or SELECT * FROM 'file.csv';`;

export async function runSqlShell(options: SessionOptions, { format, maxRows }: OutputStyle): Promise<void> {
  const style = { format, maxRows: maxRows ?? (format === "table" && process.stdout.isTTY ? SCREEN_ROWS : undefined) };
  endOnClosedPipe();
  const spark = await openSession(options, true);
  let database = await spark.catalog.currentDatabase();
  const splitter = new StatementSplitter();
  const terminal = new Terminal("sql", (before, after) => completeSql(spark, splitter.pending + before, after));
  console.error(HELP);

  for (let isOver = false; !isOver; ) {
    const prompt = `sql (${database})> `;
    const line = await terminal.read(splitter.isOpen ? "> ".padStart(prompt.length) : prompt);
    if (line === undefined) break;
    if (line === INTERRUPT) splitter.flush();
    else if (!splitter.isOpen && isExit(line)) break;
    else if (!splitter.isOpen && /^\s*(help|\?)\s*;?\s*$/i.test(line)) console.error(HELP);
    else {
      const statements = splitter.push(line).map(({ text }) => text);
      for (const text of statements) terminal.remember(onOneLine(`${text}\n;`)?.replace(/ ;$/, ";"));
      for (const text of statements) {
        isOver = isExit(text);
        if (isOver || !(await terminal.run((signal) => report(spark, text, style, signal)))) break;
        if (/^(USE|SET|DROP|EXECUTE)\b/i.test(text))
          database = await spark.catalog.currentDatabase().catch(() => database);
      }
    }
  }
  terminal.close();
  await spark.stop();
}

/** Gives whether the statement succeeded. */
async function report(spark: SparkSession, text: string, style: OutputStyle, signal: AbortSignal): Promise<boolean> {
  const start = performance.now();
  try {
    const { rows, hasMore } = await printStatement(spark, text, style, signal);
    const count = rows === undefined ? "Done" : `${hasMore ? "The first " : ""}${rows} ${rows === 1 ? "row" : "rows"}`;
    const seconds = ((performance.now() - start) / 1000).toFixed(3);
    console.error(`${count} in ${seconds} s${hasMore ? ". For more, start with --max-rows N." : ""}`);
    return true;
  } catch (error) {
    printError(error, signal);
    return false;
  }
}
