import { execFileSync, spawn, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const HOST = "127.0.0.1";
const PORT = Number(process.env.FIRESTEEL_SPARK_PORT ?? 15002);
const SERVER_CLASS = "org.apache.spark.sql.connect.service.SparkConnectServer";
const START_SECONDS = 240;
const STOP_SECONDS = 20;

/** pyspark 4.0's client does not work with pandas 3. */
const PACKAGES = ["pyspark[connect]==4.0.*", "pandas<3"];

/** Git ignores this folder. */
export const SPARK_FOLDER = fileURLToPath(new URL("../../.services/spark", import.meta.url));
export const SPARK_URL = `sc://${HOST}:${PORT}`;
export const PYTHON = join(SPARK_FOLDER, "venv/bin/python");

const inFolder = (name: string) => join(SPARK_FOLDER, name);

const SETTINGS = {
  "spark.connect.grpc.binding.address": HOST,
  "spark.connect.grpc.binding.port": PORT,
  "spark.driver.bindAddress": HOST,
  "spark.driver.host": HOST,
  "spark.ui.enabled": false,
  "spark.sql.warehouse.dir": inFolder("warehouse"),
  "spark.sql.shuffle.partitions": 1,
  "spark.log.level": "ERROR",
  // Short queries spend less time without the optimizing compiler than it takes to run.
  "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC",
};

export function install() {
  const marker = inFolder("venv/installed");
  if (existsSync(marker) && readFileSync(marker, "utf8") === PACKAGES.join()) return;
  console.log(`Installing pyspark into ${inFolder("venv")}`);
  execFileSync("python3", ["-m", "venv", "--clear", inFolder("venv")], { stdio: "inherit" });
  const flags = ["--quiet", "--no-compile", "--disable-pip-version-check"];
  execFileSync(PYTHON, ["-m", "pip", "install", ...flags, ...PACKAGES], { stdio: "inherit" });
  writeFileSync(marker, PACKAGES.join());
}

/** Spark's Avro format is a jar of its own, which Maven fetches. */
function avroJar() {
  const script = "from importlib.metadata import version; print(version('pyspark'))";
  const version = execFileSync(PYTHON, ["-c", script], { encoding: "utf8" }).trim();
  const jar = inFolder(`spark-avro_2.13-${version}.jar`);
  const wanted = [`-Dartifact=org.apache.spark:spark-avro_2.13:${version}`, `-DoutputDirectory=${SPARK_FOLDER}`];
  if (!existsSync(jar))
    execFileSync("mvn", ["--quiet", "--batch-mode", "dependency:copy", ...wanted], { stdio: "inherit" });
  return jar;
}

/** The server that `start` started from this folder. An id that another program has since been given does not count. */
function serverId() {
  if (!existsSync(inFolder("pid"))) return undefined;
  const id = Number(readFileSync(inFolder("pid"), "utf8"));
  const { stdout } = spawnSync("ps", ["-ww", "-o", "args=", "-p", String(id)], { encoding: "utf8" });
  return stdout?.includes(SERVER_CLASS) && stdout.includes(SPARK_FOLDER) ? id : undefined;
}

function isListening() {
  return new Promise<boolean>((resolve) => {
    const socket = connect(PORT, HOST, () => resolve(true));
    socket.on("connect", () => socket.destroy()).on("error", () => resolve(false));
  });
}

/** The folder with Spark's `bin` and `jars`. It is installed if need be. */
export function sparkHome() {
  install();
  return execFileSync(PYTHON, [inFolder("venv/bin/find_spark_home.py")], { encoding: "utf8" }).trim();
}

function launch() {
  const home = sparkHome();
  const settings = Object.entries({ ...SETTINGS, "spark.driver.extraClassPath": avroJar() }).flatMap(([key, value]) => [
    "--conf",
    `${key}=${value}`,
  ]);
  const log = openSync(inFolder("log"), "w");
  const server = spawn(
    join(home, "bin/spark-submit"),
    ["--class", SERVER_CLASS, "--master", "local[2]", "--driver-memory", "2g", ...settings, "spark-internal"],
    {
      cwd: SPARK_FOLDER,
      detached: true,
      stdio: ["ignore", log, log],
      env: {
        ...process.env,
        TZ: "America/Los_Angeles",
        SPARK_HOME: home,
        SPARK_LOCAL_IP: HOST,
        PYSPARK_PYTHON: PYTHON,
      },
    },
  );
  server.unref();
  writeFileSync(inFolder("pid"), String(server.pid));
  return server;
}

/** Apache Spark 4.0 as a Spark Connect server that only this machine can reach. It needs python3, Java 17 and Maven. */
export const spark = {
  /** Gives false if it was already running. */
  async start() {
    if (serverId() !== undefined) return false;
    if (await isListening()) throw new Error(`Another program is listening on ${HOST}:${PORT}. Stop it first.`);
    mkdirSync(SPARK_FOLDER, { recursive: true });
    install();
    const server = launch();
    for (let waited = 0; waited < START_SECONDS && server.exitCode === null; waited++) {
      if (await isListening()) return true;
      await sleep(1000);
    }
    server.kill("SIGKILL");
    throw new Error(`Spark did not start. It needs Java 17 or 21. See ${inFolder("log")}.`);
  },

  async stop() {
    const id = serverId();
    if (id !== undefined) process.kill(id);
    for (let waited = 0; waited < 4 * STOP_SECONDS && serverId() !== undefined; waited++) await sleep(250);
    if (id !== undefined && serverId() === id) process.kill(id, "SIGKILL");
    rmSync(inFolder("pid"), { force: true });
  },

  /** Where it is running, if it is. */
  address() {
    return serverId() === undefined ? undefined : SPARK_URL;
  },
};
