import { execFile, execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { type AddressInfo, connect, createServer, type Server, type Socket } from "node:net";
import { join } from "node:path";
import * as tls from "node:tls";
import { promisify } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { SPARK_URL } from "../../services/spark.js";
import { userProject } from "../../support/project.js";
import { scratchFolder } from "../../support/scratch.js";
import { newSession } from "../../support/sessions.js";
import { failure, remoteSession } from "./sessions.js";

type Way = "up" | "down";

/** Passes bytes to and from Spark. It cuts the connection in place of a chunk for which `cuts` is true. */
async function relay(server: Server = createServer(), event = "connection") {
  const sockets = new Set<Socket>();
  const state = {
    cuts: (_chunk: Buffer, _way: Way): boolean => false,
    isSilent: false,
    connections: 0,
    received: 0,
    url: "",
    close,
  };
  function close() {
    server.close();
    for (const socket of sockets) socket.destroy();
  }
  server.on(event, (client: Socket) => {
    const upstream = connect(Number(new URL(SPARK_URL).port), "127.0.0.1");
    state.connections++;
    for (const [from, to, way] of [
      [client, upstream, "up"],
      [upstream, client, "down"],
    ] as const) {
      sockets.add(from.setNoDelay());
      from.on("error", () => undefined).on("close", () => to.end());
      from.on("data", (chunk) => {
        state.received += way === "down" ? chunk.length : 0;
        if (state.isSilent) return;
        if (state.cuts(chunk, way)) from.destroy();
        else to.write(chunk);
      });
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(close);
  state.url = `sc://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return state;
}

test("a result that is cut again and again has each row once, and waits for its reader", async () => {
  const through = await relay();
  through.cuts = (_, way) => way === "down" && through.received > 5e6 * through.connections - 4e6;
  let expected = 0;
  for await (const n of remoteSession({}, through.url).range(3_000_000)) {
    if (n !== expected++) expect.unreachable(`Row ${expected - 1} is ${n}.`);
    if (n !== 0) continue;
    await new Promise((resolve) => setTimeout(resolve, 1000));
    expect(through.received).toBeLessThan(8e6);
  }
  expect(expected).toBe(3_000_000);
  expect(through.connections).toBeGreaterThan(4);
});

test.each(["request", "answer"])("an append whose %s is lost is done once", async (lost) => {
  const [through, path] = [await relay(), join(scratchFolder(), "appended")];
  let stage = "before";
  through.cuts = (chunk, way) => {
    if (stage === "before" && way === "up" && chunk.includes(path)) stage = "sent";
    const isLost = stage === "sent" && (lost === "request" || (way === "down" && chunk.length > 100));
    if (isLost) stage = "lost";
    return isLost;
  };
  await remoteSession({}, through.url).range(10).write.mode("append").parquet(path);
  expect([stage, await newSession().read.parquet(path).count()]).toEqual(["lost", 10]);
});

test("a server that is not there, or that goes away, is a clear error", async () => {
  const through = await relay();
  const spark = remoteSession({ "firesteel.connect.retrySeconds": 1 }, through.url);
  const reading = async () => {
    for await (const n of spark.range(3_000_000)) if (n === 0) through.close();
  };
  for (const error of [await failure(reading()), await failure(remoteSession({}, through.url).range(1).count())])
    expect(error.message).toMatch(
      /^\[FIRESTEEL_CONNECTION_FAILED\] Spark Connect at 127.0.0.1:\d+ cannot be reached: .*ECONNREFUSED/,
    );
});

test("so is one that falls silent", async () => {
  const through = await relay();
  const spark = remoteSession({ "firesteel.connect.retrySeconds": 1 }, through.url);
  await spark.catalog.currentDatabase();
  through.isSilent = true;
  expect((await failure(spark.range(1).count())).message).toContain("cannot be reached: it does not answer");
});

test("an abort stops the work on Spark", async () => {
  const spark = remoteSession();
  const signal = AbortSignal.timeout(1500);
  // It would keep both of the server's threads for hours.
  const endless = spark.sql("SELECT max(hash(id)) FROM range(0, 10000000000000, 1, 2)");
  expect((await failure(endless.collect({ signal }))).name).toBe("TimeoutError");
  expect(await spark.range(10).repartition(2).count()).toBe(10);
});

test("stop() ends the session on Spark, and a session that Spark has lost is an error", async () => {
  const address = `${SPARK_URL}/;session_id=${randomUUID()};user_id=ann`;
  const [first, second] = [remoteSession({}, address), remoteSession({}, address)];
  await first.sql("CREATE TEMP VIEW both AS SELECT 1");
  expect(await second.catalog.tableExists("both")).toBe(true);
  await first.stop();
  await vi.waitFor(async () =>
    expect((await failure(second.range(1).count())).code).toBe("INVALID_HANDLE.SESSION_CLOSED"),
  );
});

const COUNTER = `import { SparkSession } from "firesteel";
const spark = SparkSession.builder().getOrCreate();
console.log((await spark.sql("SELECT version()").first()).get(0));
await spark.range(1e6).toLocalIterator().next();`;

test("SPARK_REMOTE reaches a server by TLS if its certificate is trusted, and the script exits by itself", async () => {
  const cwd = userProject({ "main.mjs": COUNTER });
  const request =
    "req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
  execFileSync("openssl", request.split(" "), { cwd, stdio: "ignore" });
  const [key, cert] = ["key", "cert"].map((name) => readFileSync(join(cwd, name)));
  const { url } = await relay(tls.createServer({ key, cert, ALPNProtocols: ["h2"] }), "secureConnection");
  const address = `${url}/;use_ssl=true`;
  expect((await failure(remoteSession({}, address).range(1).count())).message).toMatch(
    /TLS handshake: self.signed certificate/,
  );
  const env = { ...process.env, SPARK_REMOTE: address, NODE_EXTRA_CA_CERTS: join(cwd, "cert") };
  expect((await promisify(execFile)(process.execPath, ["main.mjs"], { cwd, env })).stdout).toMatch(/^4\.0\./);
});
