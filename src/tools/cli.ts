#!/usr/bin/env node
import { createRequire } from "node:module";
import { FiresteelError, invalidArgument } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import { build } from "./build.js";
import { check } from "./check.js";
import type { Command } from "./command.js";
import { infer } from "./infer.js";
import { run } from "./run.js";

const COMMANDS: ReadonlyMap<string, Command> = new Map(Object.entries({ run, build, check, infer }));

function helpFor(name: string, { usage, summary }: Command): string {
  return `firesteel ${name} ${usage}\n${summary.replace(/^/gm, "    ")}\n`;
}

function help(): string {
  const commands = [...COMMANDS].map(([name, command]) => helpFor(name, command));
  return [...commands, "firesteel --help | --version"].join("\n");
}

async function main([name, ...args]: readonly string[]): Promise<void> {
  const asksForHelp = (arg: string | undefined): boolean => arg === "--help" || arg === "-h";
  if (name === undefined || name === "help" || asksForHelp(name)) return console.log(help());
  if (name === "--version" || name === "-v") {
    return console.log(createRequire(import.meta.url)("firesteel/package.json").version);
  }
  const command = COMMANDS.get(name);
  if (command === undefined) {
    const hint = /\.[cm]?[jt]sx?$/.test(name) ? ` Try: firesteel run ${name}` : didYouMean(name, [...COMMANDS.keys()]);
    throw invalidArgument(`There is no command ${name}.${hint || " See firesteel --help."}`);
  }
  return asksForHelp(args[0]) ? console.log(helpFor(name, command)) : command.run(args);
}

// Our errors say all that there is to say, so they get no stack trace. Others, and handled ones, are left to Node.
process.on("uncaughtExceptionMonitor", (error) => {
  const isHandled = process.listenerCount("uncaughtException") > 0 || process.hasUncaughtExceptionCaptureCallback();
  if (isHandled || !(error instanceof FiresteelError)) return;
  console.error(error.message);
  process.exit(1);
});

await main(process.argv.slice(2));
