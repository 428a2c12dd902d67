import { execFileSync, spawn, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const HOST = "127.0.0.1";
const PORT = 15003;
const START_SECONDS = 120;
const PACKAGES = ["moto[s3]==5.*", "flask", "flask-cors"];

export const S3_URL = `http://${HOST}:${PORT}`;

/** Git ignores this folder. */
const FOLDER = fileURLToPath(new URL("../../.services/s3", import.meta.url));
const [PYTHON, MARKER, PID, LOG] = ["venv/bin/python", "venv/installed", "pid", "log"].map((name) =>
  join(FOLDER, name),
);

function install() {
  if (existsSync(MARKER) && readFileSync(MARKER, "utf8") === PACKAGES.join()) return;
  console.log(`Installing moto into ${FOLDER}`);
  execFileSync("python3", ["-m", "venv", "--clear", join(FOLDER, "venv")], { stdio: "inherit" });
  const flags = ["--quiet", "--no-compile", "--disable-pip-version-check"];
  execFileSync(PYTHON, ["-m", "pip", "install", ...flags, ...PACKAGES], { stdio: "inherit" });
  writeFileSync(MARKER, PACKAGES.join());
}

/** The server that `start` started from this folder. An id that another program has since been given does not count. */
function serverId() {
  const id = existsSync(PID) ? readFileSync(PID, "utf8") : undefined;
  const command = id && spawnSync("ps", ["-ww", "-o", "args=", "-p", id], { encoding: "utf8" }).stdout;
  return command?.startsWith(`${PYTHON} -m moto.server`) ? Number(id) : undefined;
}

/** moto, an S3 server that keeps its objects in memory and takes any keys. It needs python3. */
export const s3 = {
  /** Gives false if it was already running. */
  async start() {
    if (serverId() !== undefined) return false;
    mkdirSync(FOLDER, { recursive: true });
    install();
    const log = openSync(LOG, "w");
    const keys = { AWS_ACCESS_KEY_ID: "dummy", AWS_SECRET_ACCESS_KEY: "dummy", AWS_EC2_METADATA_DISABLED: "true" };
    const server = spawn(PYTHON, ["-m", "moto.server", "--host", HOST, "--port", String(PORT)], {
      detached: true,
      stdio: ["ignore", log, log],
      env: { ...process.env, ...keys },
    });
    server.unref();
    writeFileSync(PID, String(server.pid));
    for (let waited = 0; waited < 10 * START_SECONDS && server.exitCode === null; waited++) {
      if (readFileSync(LOG, "utf8").includes(`Running on ${S3_URL}`)) return true;
      await sleep(100);
    }
    server.kill("SIGKILL");
    throw new Error(`moto did not start. See ${LOG}.`);
  },

  async stop() {
    const id = serverId();
    if (id !== undefined) process.kill(id, "SIGKILL");
    rmSync(PID, { force: true });
  },

  /** Where it is running, if it is. */
  address() {
    return serverId() === undefined ? undefined : S3_URL;
  },
};
