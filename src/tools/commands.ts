import { FiresteelError, invalidArgument } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import { installedPackages } from "../core/own-url.js";
import type { Command } from "./command.js";

/** `--help` loads them all, so a command's module imports the engine only when it runs. */
const COMMANDS: ReadonlyMap<string, () => Promise<Command>> = new Map([
  ["run", async () => (await import("./run.js")).run],
  ["sql", async () => (await import("./sql.js")).sql],
  ["shell", async () => (await import("./shell.js")).shell],
  ["build", async () => (await import("./build.js")).build],
  ["check", async () => (await import("./check.js")).check],
  ["infer", async () => (await import("./infer.js")).infer],
  ["serve", async () => (await import("./server/serve.js")).serve],
  ["init", async () => (await import("./init.js")).init],
]);

function helpFor(name: string, { usage, summary }: Command): string {
  return `firesteel ${name} ${usage}\n${summary.replace(/^/gm, "    ")}\n`;
}

async function help(): Promise<string> {
  const commands = await Promise.all([...COMMANDS].map(async ([name, load]) => helpFor(name, await load())));
  return [...commands, "firesteel --help | --version"].join("\n");
}

export async function main([name, ...args]: readonly string[]): Promise<void> {
  const asksForHelp = (arg: string | undefined): boolean => arg === "--help" || arg === "-h";
  if (name === undefined || name === "help" || asksForHelp(name)) return console.log(await help());
  if (name === "--version" || name === "-v") {
    return console.log(installedPackages()("firesteel/package.json").version);
  }
  const command = await COMMANDS.get(name)?.();
  if (command === undefined) {
    const hint = /\.[cm]?[jt]sx?$/.test(name) ? ` Try: firesteel run ${name}` : didYouMean(name, [...COMMANDS.keys()]);
    throw invalidArgument(`There is no command ${name}.${hint || " See firesteel --help."}`);
  }
  return asksForHelp(args[0]) ? console.log(helpFor(name, command)) : command.run(args);
}

/** Our errors say all that there is to say, so they get no stack trace. Others, and handled ones, are left to Node. */
export function printErrorsPlainly(): void {
  process.on("uncaughtExceptionMonitor", (error) => {
    const isHandled = process.listenerCount("uncaughtException") > 0 || process.hasUncaughtExceptionCaptureCallback();
    if (isHandled || !(error instanceof FiresteelError)) return;
    console.error(error.message);
    process.exit(1);
  });
}
