import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { HOST, javaServer } from "./java-server.js";

const PORT = Number(process.env.FIRESTEEL_SPARK_PORT ?? 15002);
const SERVER_CLASS = "org.apache.spark.sql.connect.service.SparkConnectServer";

/** pyspark 4.0's client does not work with pandas 3. */
const PACKAGES = ["pyspark[connect]==4.0.*", "pandas<3"];

/** Git ignores this folder. */
export const SPARK_FOLDER = fileURLToPath(new URL("../../.services/spark", import.meta.url));
export const SPARK_URL = `sc://${HOST}:${PORT}`;
export const PYTHON = join(SPARK_FOLDER, "venv/bin/python");

const inFolder = (name: string) => join(SPARK_FOLDER, name);

/** Short queries spend less time without the optimizing compiler than it takes to run. */
const QUICK_START = "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC";

const SETTINGS = {
  "spark.connect.grpc.binding.address": HOST,
  "spark.driver.bindAddress": HOST,
  "spark.driver.host": HOST,
  "spark.ui.enabled": false,
  "spark.sql.shuffle.partitions": 1,
  "spark.log.level": "ERROR",
  // Spark recurses over a plan, and Java's usual stack ends at about 500 steps.
  "spark.driver.extraJavaOptions": `${QUICK_START} -Xss8m`,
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

/** The folder with Spark's programs, which are installed on first use. */
export function sparkHome() {
  mkdirSync(SPARK_FOLDER, { recursive: true });
  install();
  return execFileSync(PYTHON, [inFolder("venv/bin/find_spark_home.py")], { encoding: "utf8" }).trim();
}

/** One of Spark's programs, with its files in `folder`. `words` is asked once Spark has been installed. */
function sparkProgram(folder: string, port: number, program: string, words: () => string[]) {
  return javaServer(folder, port, () => {
    const home = sparkHome();
    const env = {
      TZ: "America/Los_Angeles",
      SPARK_HOME: home,
      SPARK_LOCAL_IP: HOST,
      PYSPARK_PYTHON: PYTHON,
      SPARK_DAEMON_JAVA_OPTS: `${QUICK_START} -Dspark.master.rest.enabled=false -Dfiresteel.folder=${folder}`,
    };
    return { command: join(home, "bin", program), args: words(), env };
  });
}

function connectServer(folder: string, port: number, master: string, more = () => ({})) {
  const server = sparkProgram(folder, port, "spark-submit", () => {
    const own = { "spark.connect.grpc.binding.port": port, "spark.sql.warehouse.dir": join(folder, "warehouse") };
    const settings = Object.entries({ ...SETTINGS, ...own, ...more() }).flatMap((pair) => ["--conf", pair.join("=")]);
    return ["--class", SERVER_CLASS, "--master", master, "--driver-memory", "2g", ...settings, "spark-internal"];
  });
  const url = `sc://${HOST}:${port}`;
  return { ...server, url, address: () => (server.isRunning() ? url : undefined) };
}

/** Apache Spark 4.0 as a Spark Connect server that only this machine can reach. It needs python3, Java 17 and Maven. */
export const spark = connectServer(SPARK_FOLDER, PORT, "local[2]", () => ({
  "spark.driver.extraClassPath": avroJar(),
}));

/** The same with Java's optimizing compiler, for benchmarks. */
export const sparkAtFullSpeed = (threads: number) =>
  connectServer(inFolder("full-speed"), PORT + 200, `local[${threads}]`, () => ({
    "spark.driver.extraJavaOptions": "",
    "spark.sql.shuffle.partitions": 2 * threads,
  }));

export const CLUSTER_TOKEN = "token-of-the-test-cluster";

function standaloneCluster() {
  const [connectPort, masterPort] = [PORT + 100, PORT + 101];
  const masterUrl = `spark://${HOST}:${masterPort}`;
  const daemon = (name: string, port: number, mainClass: string, ...words: string[]) =>
    sparkProgram(inFolder(`cluster/${name}`), port, "spark-class", () => [
      `org.apache.spark.deploy.${mainClass}`,
      ...["--host", HOST, "--port", String(port), "--webui-port", "0", ...words],
    ]);
  const master = daemon("master", masterPort, "master.Master");
  const workers = [1, 2].map((n) =>
    daemon(
      `worker-${n}`,
      masterPort + n,
      "worker.Worker",
      "--cores",
      "1",
      "--memory",
      "1g",
      "--work-dir",
      "work",
      masterUrl,
    ),
  );
  const driver = connectServer(inFolder("cluster/driver"), connectPort, masterUrl, () => ({
    "spark.connect.authenticate.token": CLUSTER_TOKEN,
    "spark.executor.extraJavaOptions": QUICK_START,
    "spark.scheduler.minRegisteredResourcesRatio": 1,
    "spark.cores.max": 2,
    "spark.sql.shuffle.partitions": 2,
  }));
  const url = `${driver.url}/;token=${CLUSTER_TOKEN}`;
  return {
    url,
    address: () => (driver.isRunning() ? url : undefined),
    async start() {
      await master.start();
      return (await Promise.all([driver, ...workers].map((each) => each.start())))[0];
    },
    async stop() {
      await driver.stop();
      await Promise.all([master, ...workers].map((each) => each.stop()));
    },
  };
}

/** A standalone master, two workers, and a Spark Connect server that asks for a token. */
export const sparkCluster = standaloneCluster();
