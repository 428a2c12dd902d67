import { execFile, execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { listen, sendRange } from "../support/loopback.js";
import { userProject } from "../support/project.js";
import { FLIGHTS, newSession } from "../support/sessions.js";

const READER = `import { SparkSession } from "firesteel";
const spark = SparkSession.builder().master("local[2]").create();
console.log(await spark.read.parquet(process.argv[2]).where("delay > 120").count());`;

test("https is read on threads, from a server whose certificate is trusted and from no other", async () => {
  const cwd = userProject({ "main.mjs": READER });
  const request =
    "req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
  execFileSync("openssl", request.split(" "), { cwd, stdio: "ignore" });
  const [key, cert, flights] = [join(cwd, "key"), join(cwd, "cert"), FLIGHTS].map((path) => readFileSync(path));
  const server = createServer({ key, cert }, (request, response) => sendRange(request, response, flights));
  const url = `https://${await listen(server)}/flights.parquet`;

  const spark = newSession();
  await expect(spark.read.parquet(url).count()).rejects.toThrow(/FAILED_READ_FILE.*certificate/);
  const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined, NODE_EXTRA_CA_CERTS: join(cwd, "cert") };
  const { stdout } = await promisify(execFile)(process.execPath, ["main.mjs", url], { cwd, env });
  expect(Number(stdout)).toBe(await spark.read.parquet(FLIGHTS).where("delay > 120").count());
});
