import { invalidArgument } from "../core/errors.js";
import type { Command } from "./command.js";
import { parseOptions } from "./options.js";
import { SESSION_HELP, SESSION_OPTIONS } from "./shell/session-options.js";

const USAGE = "[-e SQL | -f FILE] [options]";

const OPTIONS = {
  execute: { type: "string", short: "e" },
  file: { type: "string", short: "f" },
  format: { type: "string" },
  "max-rows": { type: "string" },
  ...SESSION_OPTIONS,
} as const;

export const sql: Command = {
  usage: USAGE,
  summary: `Runs SQL from the command line, a file or standard input, or in a shell.
--format name     table (the default), csv or json.
--max-rows N      The most rows to print of each result.
${SESSION_HELP}`,
  async run(args) {
    // SQL may start with a comment, which would be taken for an option.
    const joined = args.flatMap((arg, i) =>
      args[i - 1] === "-e" ? `--execute=${arg}` : arg === "-e" && i + 1 < args.length ? [] : arg,
    );
    const { values } = parseOptions(`sql ${USAGE}`, joined, OPTIONS);
    const { execute, file, format = "table", "max-rows": maxRows } = values;
    if (joined.filter((arg) => /^(-[ef]|--(execute|file)\b)/.test(arg)).length > 1) {
      throw invalidArgument("Give one -e or one -f. Put a semicolon between statements.");
    }
    if (format !== "table" && format !== "csv" && format !== "json") {
      throw invalidArgument(`--format takes table, csv or json, not "${format}".`);
    }
    if (maxRows !== undefined && !/^\d{1,9}$/.test(maxRows)) {
      throw invalidArgument(`--max-rows takes a whole number, not "${maxRows}".`);
    }
    const style = { format, maxRows: maxRows === undefined ? undefined : Number(maxRows) } as const;
    if (execute === undefined && file === undefined && process.stdin.isTTY) {
      return (await import("./shell/sql-shell.js")).runSqlShell(values, style);
    }
    return (await import("./shell/sql-script.js")).runSqlScript(values, style);
  },
};
