import Module from "node:module";
import { pathToFileURL } from "node:url";
import { parseAddress } from "../connect/client/address.js";
import { invalidArgument } from "../core/errors.js";
import type { Command } from "./command.js";
import { parseSetting, scriptPath } from "./options.js";

/** What `firesteel run` was asked to do. */
export interface RunRequest {
  readonly script: string;
  readonly args: readonly string[];
  /** The variables that carry the options to the script's sessions, and to its child processes. */
  readonly env: Readonly<Record<string, string>>;
}

const USAGE = "[--strict] [--ui] [--remote sc://host] [--conf key=value]... app.ts [args]";

/** Options end at the script: all that follows is its own. */
export function parseRunArguments(words: readonly string[]): RunRequest {
  const rest = [...words];
  const env: Record<string, string> = {};
  const settings = new Map<string, string>();
  while (rest[0]?.startsWith("-")) {
    const word = rest.shift() as string;
    if (word === "--") break;
    if (word === "--strict") env.FIRESTEEL_STRICT = "true";
    else if (word === "--ui") settings.set("spark.ui.enabled", "true");
    else if (word === "--remote") env.SPARK_REMOTE = checkedAddress(rest.shift() ?? "");
    else if (word.startsWith("--remote=")) env.SPARK_REMOTE = checkedAddress(word.slice("--remote=".length));
    else if (word === "--conf") settings.set(...parseSetting(rest.shift() ?? ""));
    else if (word.startsWith("--conf=")) settings.set(...parseSetting(word.slice("--conf=".length)));
    else throw invalidArgument(`firesteel run has no option ${word.split("=")[0]}. Use: firesteel run ${USAGE}`);
  }
  if (settings.size > 0) env.FIRESTEEL_CONF = JSON.stringify(Object.fromEntries(settings));
  const [script, ...args] = rest;
  if (script === undefined) throw invalidArgument(`Name the file to run: firesteel run ${USAGE}`);
  return { script, args, env };
}

function checkedAddress(address: string): string {
  parseAddress(address);
  return address;
}

/** The script runs in this process, so its exit code, signals and standard streams are the command's. */
export const run: Command = {
  usage: USAGE,
  summary: `Runs a TypeScript or JavaScript file with its lambdas captured.
--strict          Makes a lambda that is not translated an error.
--ui              Serves the web UI while it runs.
--remote ADDRESS  Runs the queries on a Spark Connect server, as SPARK_REMOTE does.
--conf key=value  Gives a setting to every session.`,
  async run(words) {
    const { script, args, env } = parseRunArguments(words);
    const path = scriptPath(script);
    Object.assign(process.env, env);
    process.env.FIRESTEEL_PROGRESS ??= "true";
    process.argv.splice(1, Number.POSITIVE_INFINITY, path, ...args);
    // What the script starts with `child_process.fork` gets the loader too.
    process.execArgv.push("--import", new URL("register.js", import.meta.url).href);
    const { installLoader } = await import("../../codegen/loader/install.js");
    if (await installLoader(path)) await import(pathToFileURL(path).href);
    else Module.runMain(path);
  },
};
