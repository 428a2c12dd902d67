import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { pythonWithPyHive } from "../services/hive-clients.js";
import { sparkHome } from "../services/spark.js";
import { HiveClient } from "../support/hive-client.js";
import { CLI, userProject } from "../support/project.js";

const PASSWORD = "open-sesame";
const fixture = (name) => readFileSync(`test/integration/fixtures/${name}`, "utf8");
const statementsIn = (name) => fixture(name).split(";\n").filter(Boolean);
const EVERY_TYPE = statementsIn("every-type.sql");

/** Without the size, digits and position of a listed column, where we follow JDBC and Spark does not. */
const comparable = (output) =>
  output
    .trimEnd()
    .split("\n")
    .map((line) => line.split("\t"))
    .map((cells) => (cells.length === 23 ? cells.filter((_, i) => ![6, 8, 16].includes(i)) : cells));

let python: string;
let spark: string;
beforeAll(() => {
  [python, spark] = [pythonWithPyHive(), sparkHome()];
}, 600_000);

/** Starts the command in a project's folder, until the test ends. */
async function serve(cwd, ...options) {
  const env = { ...process.env, FIRESTEEL_PASSWORD: PASSWORD };
  const server = spawn(process.execPath, [CLI, "serve", "--port", "0", ...options], { cwd, env });
  onTestFinished(() => void server.kill("SIGKILL"));
  const exited = once(server, "exit");
  const failed = text(server.stderr).then((message) => Promise.reject(new Error(message)));
  const banner = String(await Promise.race([once(server.stdout, "data"), failed]));
  return { server, exited, port: /jdbc:hive2:\/\/127\.0\.0\.1:(\d+)/.exec(banner)![1] };
}

async function beeline(cwd, url, password, statements) {
  const args = ["-u", url, "-n", "ann", "-p", password, "--outputformat=tsv2", "--silent=true", "--force=true"];
  args.push(...statements.flatMap((statement) => ["-e", statement]));
  const env = {
    ...process.env, // Java parses a timestamp in its own zone, where that time may not exist.
    TZ: "UTC",
    LC_ALL: "C.UTF-8",
    SPARK_HOME: spark,
    SPARK_BEELINE_OPTS: `-XX:TieredStopAtLevel=1 -Duser.home=${cwd}`,
  };
  const client = spawn(join(spark, "bin/beeline"), args, { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
  const [out, err, [status]] = await Promise.all([text(client.stdout), text(client.stderr), once(client, "close")]);
  return { out: out.replace(/0: jdbc:\S*> /g, ""), err, status };
}

test("Beeline creates a table, inserts, selects every type and browses, and prints what it does for Spark", async () => {
  const folder = userProject({});
  const { port, server, exited } = await serve(folder);
  const url = `jdbc:hive2://localhost:${port}`;
  const { out, err, status } = await beeline(folder, url, PASSWORD, [...EVERY_TYPE, ...statementsIn("browse.sql")]);
  expect(status, err).toBe(0);
  // Beeline's output for the same script against the Thrift server of Spark 4.0.
  expect(comparable(out)).toEqual(comparable(fixture("beeline-on-spark.txt")));
  const refused = await beeline(folder, url, "guess", ["SELECT 6 * 7"]);
  expect(refused).toMatchObject({ out: "", err: expect.stringContaining("The password is wrong") });
  server.kill();
  expect(await exited).toEqual([0, null]);
});

test("Beeline reads a program's typed Dataset over TLS and NOSASL, and may do no more", async () => {
  const app = `
    import { SparkSession } from "firesteel";
    interface Flight { origin: string; delay: number }
    const spark = SparkSession.builder().getOrCreate();
    const flights = spark.read.json("flights.json").as<Flight>();
    flights.filter((f) => f.delay > 120).map((f) => ({ origin: f.origin, hours: f.delay / 60 })).createTempView("late");`;
  const folder = userProject({
    "package.json": { type: "module" },
    "app.ts": app,
    "flights.json": '{"origin":"SFO","delay":150}\n{"origin":"LAX","delay":5}',
    "open/readme": "",
  });
  const run = (command) =>
    execFileSync(command.split(" ")[0], command.split(" ").slice(1), { cwd: folder, stdio: "ignore" });
  run(
    "openssl req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=localhost -addext subjectAltName=DNS:localhost",
  );
  run("keytool -importcert -noprompt -file cert -keystore trusted.jks -storetype JKS -storepass trusted");
  const options =
    "--init app.ts --conf firesteel.lambdas.strict=true --read-only --allow open --tls-cert cert --tls-key key";
  const { port } = await serve(folder, ...options.split(" "));
  const url = `jdbc:hive2://localhost:${port}/default;ssl=true;sslTrustStore=trusted.jks;trustStorePassword=trusted`;
  for (const auth of ["", ";auth=noSasl"]) {
    const { out, err } = await beeline(folder, url + auth, PASSWORD, [
      "FROM late",
      "FROM json.`flights.json`",
      "CREATE TABLE t (n INT)",
    ]);
    expect(out.trim(), err).toBe("origin\thours\nSFO\t2.5");
    expect(err).toMatch(/flights\.json leads outside.*This server is read-only/s);
  }
});

test.each([
  ["app.ts", ""],
  ["app.ts", "await new Promise((resolve) => setTimeout(resolve, 200));"],
  ["app.mjs", "await new Promise((resolve) => setTimeout(resolve, 200));"],
])("--init waits for %s in a CommonJS project: %s", async (name, pause) => {
  const app = `import { SparkSession } from "firesteel";
    ${pause} SparkSession.builder().getOrCreate().range(3).filter((n) => n > 1).createTempView("v");`;
  const { port } = await serve(userProject({ "package.json": {}, [name]: app }), "--init", name);
  const client = await HiveClient.open(Number(port), { password: PASSWORD });
  expect(await client.sql("FROM v")).toEqual([[2n]]);
});

test("PyHive creates a table, inserts, selects every type, pages, cancels and lists", async () => {
  const { port } = await serve(userProject({}));
  const args = ["test/integration/pyhive-client.py", port, PASSWORD, JSON.stringify(EVERY_TYPE)];
  const { types, rows, columns, ...seen } = JSON.parse(execFileSync(python, args, { encoding: "utf8" }));
  expect(
    Object.fromEntries(columns.map((name, i) => [name, `${types[i].replace("_TYPE", "")} ${rows[0][i]}`])),
  ).toEqual({
    id: "INT 1",
    flag: "BOOLEAN True",
    tiny: "TINYINT -128",
    small: "SMALLINT 32767",
    big: "BIGINT -9223372036854775808",
    single: "FLOAT 0.1",
    dual: "DOUBLE 1e+300",
    exact: "DECIMAL Decimal('1234567890123456789012345678.0123456789')",
    words: "STRING 'né 😀'",
    short: "STRING 'abc'",
    fixed: "STRING 'a  '",
    bytes: "BINARY b'AB'",
    day: "DATE '2001-02-03'",
    instant: "TIMESTAMP datetime.datetime(2001, 2, 3, 4, 5, 6, 789012)",
    clock: "TIMESTAMP datetime.datetime(1969, 12, 31, 23, 59, 59)",
    months: "INTERVAL_YEAR_MONTH '1-2'",
    span: "INTERVAL_DAY_TIME '1 02:03:04.500000000'",
    items: `ARRAY '["x",null]'`,
    pairs: `MAP '{"a":null,"b":2020-01-01}'`,
    parts: `STRUCT '{"a":1.50,"b":[1.0E-7]}'`,
  });
  expect(rows.at(-1).slice(1)).toEqual(Array(types.length - 1).fill("None"));
  expect(seen).toEqual({
    tables: ["everything"],
    paged: true,
    states: [1, 3],
    mistake: expect.stringContaining("TABLE_OR_VIEW_NOT_FOUND"),
    wrongPassword: expect.stringContaining("The password is wrong"),
    noPassword: expect.stringContaining("The password is wrong"),
  });
});
