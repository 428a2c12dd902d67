import { setImmediate } from "node:timers/promises";
import type { SparkSession } from "../../api/spark-session.js";
import { readableTokens } from "../../text/sql-lexer.js";
import { cancelling } from "./cancelling.js";
import { forEachBlock, LAYOUTS } from "./sql-output.js";
import { writeOut } from "./standard-output.js";

export interface OutputStyle {
  readonly format: "table" | "csv" | "json";
  readonly maxRows: number | undefined;
}

export interface Printed {
  /** Absent for a command that has no result. */
  readonly rows?: number;
  readonly hasMore: boolean;
}

export function isExit(text: string): boolean {
  return /^\s*(exit|quit)\s*;?\s*$/i.test(text);
}

/** Runs a statement, and prints its rows as they come. */
export async function printStatement(
  spark: SparkSession,
  text: string,
  { format, maxRows }: OutputStyle,
  signal: AbortSignal,
): Promise<Printed> {
  const [first, second] = readableTokens(text);
  const isText = first?.key === "EXPLAIN" || (first?.key === "SHOW" && second?.key === "CREATE");
  const all = await cancelling(spark, signal, async () => spark.sql(text));
  const result = maxRows === undefined || isText ? all : all.limit(maxRows + 1);
  return result.readBatches(
    async (columns, batches) => {
      if (columns.length === 0) return { hasMore: false };
      const layout = LAYOUTS[format === "table" && isText ? "text" : format](columns, spark.state.settings.timeZone);
      let { opening } = layout;
      return forEachBlock(batches, isText ? 1 : (maxRows ?? Number.POSITIVE_INFINITY), async (block) => {
        // Nothing is printed for a query that fails at once.
        if (opening !== undefined) await writeOut(opening);
        opening = undefined;
        await writeOut(layout.print(block));
        // A terminal takes its output at once, and Ctrl-C must be seen between blocks.
        await setImmediate();
        signal.throwIfAborted();
      });
    },
    { signal },
  );
}
