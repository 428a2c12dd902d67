import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { FiresteelError } from "../core/errors.js";
import type { Command } from "./command.js";

/** How `tsc --watch` ends each compilation. */
const COMPILED = /Found (\d+) errors?\b.*Watching for file changes/;

/** The project's own tsc checks and emits as it always does. Then the files that have functions are emitted again. */
export const build: Command = {
  usage: "[tsc's options]",
  summary: "Compiles the project as tsc does, --watch and --build included, with its lambdas captured.",
  async run(args) {
    const watches = args.includes("--watch") || args.includes("-w");
    const tsc = startTsc(await findTsc(), args, watches);
    const closed = once(tsc, "close");
    const lines = tsc.stdout && createInterface({ input: tsc.stdout })[Symbol.asyncIterator]();

    const { Emitter } = await import("../../codegen/emit.js");
    const emitter = new Emitter(args);
    for await (const line of lines ?? []) {
      const errors = COMPILED.exec(line)?.[1];
      if (errors !== undefined) emitter.emit(errors !== "0");
      console.log(line);
    }
    const [status] = (await closed) as [number | null];
    if (!watches && status !== null) emitter.emit(status !== 0);
    process.exitCode = status ?? 1;
  },
};

/** TypeScript 7's script runs a native program and passes no signal on, so tsc gets a process group to be ended by. */
function startTsc(script: string, args: readonly string[], pipes: boolean): ChildProcess {
  const detached = process.platform !== "win32";
  const tsc = spawn(process.execPath, [script, ...args], {
    detached,
    stdio: ["ignore", pipes ? "pipe" : "inherit", "inherit"],
  });
  const stop = (): void => {
    if (tsc.pid !== undefined && tsc.exitCode === null && tsc.signalCode === null) {
      process.kill(detached ? -tsc.pid : tsc.pid);
    }
  };
  process.once("exit", stop);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => {
      stop();
      process.kill(process.pid, signal);
    });
  }
  return tsc;
}

async function findTsc(): Promise<string> {
  const { installedTypeScript, tscIn } = await import("../../codegen/installed-typescript.js");
  const folder = installedTypeScript(process.cwd());
  if (folder !== undefined) return tscIn(folder);
  throw new FiresteelError(
    "FIRESTEEL_MISSING_PACKAGE",
    `firesteel build runs the project's own tsc, and ${process.cwd()} has none. Run: npm install --save-dev typescript`,
  );
}
