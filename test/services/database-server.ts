import { execFileSync, spawn, spawnSync } from "node:child_process";
import {
  chownSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { environmentFor, unpackPackage } from "./debian-packages.js";

export const HOST = "127.0.0.1";

/** The one account. It owns the database of the same name, and has no other rights. */
export const LOGIN = { user: "firesteel", password: "only-for-tests" };

const START_SECONDS = 120;
const STOP_SECONDS = 30;

/** Neither server should run as root, so root runs them as `nobody`. */
const RUN_AS = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};

interface Recipe {
  readonly name: string;
  readonly url: string;
  readonly packageName: Parameters<typeof unpackPackage>[1];
  /** Fills `data`, using the programs under `root`, and gives the server's command. */
  prepare(root: string, data: string, run: (command: string[], input?: string) => void): string[];
  /** What its log says once it takes connections. */
  readonly readyText: string;
  readonly stopSignal: NodeJS.Signals;
}

/** A database server that only this machine can reach. It is empty at each start. */
export function databaseServer({ name, url, packageName, prepare, readyText, stopSignal }: Recipe) {
  /** Git ignores this folder. */
  const folder = fileURLToPath(new URL(`../../.services/${name}`, import.meta.url));
  const [stateFile, log] = [join(folder, "state.json"), join(folder, "log")];
  const state = () => (existsSync(stateFile) ? JSON.parse(readFileSync(stateFile, "utf8")) : {});

  /** The server that `start` started from this folder. An id that another program has since been given does not count. */
  function serverId(): number | undefined {
    const { id, home } = state();
    const command = id && spawnSync("ps", ["-ww", "-o", "args=", "-p", String(id)], { encoding: "utf8" }).stdout;
    return command?.includes(home) ? id : undefined;
  }

  /** Where the server runs. If `nobody` cannot enter the project, as under /root, that is a copy in a temporary folder. */
  function places(installed: string) {
    const isReachable = spawnSync("test", ["-x", installed], { ...RUN_AS, cwd: "/" }).status === 0;
    const home = mkdtempSync(isReachable ? join(folder, "run-") : join(tmpdir(), `firesteel-${name}-`));
    if (RUN_AS.uid !== undefined) chownSync(home, RUN_AS.uid, RUN_AS.gid);
    if (!isReachable) cpSync(installed, join(home, "root"), { recursive: true, verbatimSymlinks: true });
    return { home, root: isReachable ? installed : join(home, "root") };
  }

  async function stop() {
    const id = serverId();
    if (id !== undefined) process.kill(id, stopSignal);
    for (let waited = 0; waited < 10 * STOP_SECONDS && serverId() !== undefined; waited++) await sleep(100);
    if (id !== undefined && serverId() === id) process.kill(id, "SIGKILL");
    if (state().home) rmSync(state().home, { recursive: true, force: true });
    rmSync(stateFile, { force: true });
  }

  return {
    url,
    stop,

    /** Gives false if it was already running. */
    async start() {
      if (serverId() !== undefined) return false;
      await stop();
      mkdirSync(folder, { recursive: true });
      const { home, root } = places(unpackPackage(folder, packageName));
      writeFileSync(stateFile, JSON.stringify({ home }));
      const settings = { ...RUN_AS, cwd: home, env: environmentFor(root) };
      const [program, ...args] = prepare(root, join(home, "data"), ([first, ...rest], input) =>
        execFileSync(first, rest, { ...settings, input, stdio: "pipe" }),
      );
      const output = openSync(log, "w");
      const server = spawn(program, args, { ...settings, detached: true, stdio: ["ignore", output, output] });
      server.unref();
      writeFileSync(stateFile, JSON.stringify({ home, id: server.pid }));
      for (let waited = 0; waited < 10 * START_SECONDS && server.exitCode === null; waited++) {
        if (readFileSync(log, "utf8").includes(readyText)) return true;
        await sleep(100);
      }
      await stop();
      throw new Error(`${name} did not start. See ${log}.`);
    },

    /** Where it is running, if it is. */
    address() {
      return serverId() === undefined ? undefined : `${url}?user=${LOGIN.user}&password=${LOGIN.password}`;
    },
  };
}
