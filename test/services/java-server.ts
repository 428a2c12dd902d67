import { spawn, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const HOST = "127.0.0.1";
const START_SECONDS = 240;
const STOP_SECONDS = 20;

function isListening(port: number) {
  return new Promise<boolean>((resolve) => {
    const socket = connect(port, HOST, () => resolve(true));
    socket.on("connect", () => socket.destroy()).on("error", () => resolve(false));
  });
}

/** A server that outlives this process. Its log and process id are in `folder`, which its command line must name. */
export function javaServer(
  folder: string,
  port: number,
  prepare: () => { command: string; args: string[]; env: object },
) {
  const [pidFile, logFile] = [join(folder, "pid"), join(folder, "log")];

  /** An id that another program has since been given does not count. */
  function serverId() {
    if (!existsSync(pidFile)) return undefined;
    const id = Number(readFileSync(pidFile, "utf8"));
    const { stdout } = spawnSync("ps", ["-ww", "-o", "args=", "-p", String(id)], { encoding: "utf8" });
    return stdout?.includes("org.apache.spark") && stdout.includes(folder) ? id : undefined;
  }

  return {
    isRunning: () => serverId() !== undefined,

    /** Gives false if it was already running. */
    async start() {
      if (serverId() !== undefined) return false;
      if (await isListening(port)) throw new Error(`Another program is listening on ${HOST}:${port}. Stop it first.`);
      const { command, args, env } = prepare();
      mkdirSync(folder, { recursive: true });
      const log = openSync(logFile, "w");
      const server = spawn(command, args, {
        cwd: folder,
        detached: true,
        stdio: ["ignore", log, log],
        env: { ...process.env, ...env },
      });
      server.unref();
      writeFileSync(pidFile, String(server.pid));
      for (let waited = 0; waited < 4 * START_SECONDS && server.exitCode === null; waited++) {
        if (await isListening(port)) return true;
        await sleep(250);
      }
      server.kill("SIGKILL");
      throw new Error(`Spark did not start. It needs Java 17 or 21. See ${logFile}.`);
    },

    async stop() {
      const id = serverId();
      if (id !== undefined) process.kill(id);
      for (let waited = 0; waited < 4 * STOP_SECONDS && serverId() !== undefined; waited++) await sleep(250);
      if (id !== undefined && serverId() === id) process.kill(id, "SIGKILL");
      rmSync(pidFile, { force: true });
    },
  };
}
