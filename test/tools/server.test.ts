import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { SparkSession } from "firesteel";
import { describe, expect, test, vi } from "vitest";
import { ORIENTATIONS, STATES } from "../../src/tools/server/protocol.js";
import { parseServeArguments } from "../../src/tools/server/serve.js";
import { startServer } from "../../src/tools/server/server.js";
import { I32, list, STRING, struct } from "../../src/tools/server/thrift.js";
import { HiveClient } from "../support/hive-client.js";
import { ENDLESS, sendCrowd } from "../support/hive-crowd.js";
import { listen } from "../support/loopback.js";
import { testServer } from "../support/sql-server.js";

const range = (start, end) => Array.from({ length: end - start }, (_, i) => [BigInt(start + i)]);

/** A server with a view `endless`, whose one source tells when it is being read. */
async function serverWithEndlessView(options = {}) {
  const reading = { now: 0 };
  const served = await testServer(options, (spark) => {
    async function* numbers() {
      reading.now++;
      try {
        for (;;) yield await sleep(1, [{ n: 1 }]);
      } finally {
        reading.now--;
      }
    }
    spark.sources.register("endless", { open: () => ({ schema: "n INT", scan: () => ({ partitions: [numbers] }) }) });
    spark.read.format("endless").load().createTempView("endless");
  });
  return {
    ...served,
    untilReading: (count) => vi.waitFor(() => expect(reading.now).toBe(count), { interval: 5, timeout: 20_000 }),
  };
}

describe("statements", () => {
  test("sessions share the catalog, and keep their own views, settings and database", async () => {
    const { open } = await testServer();
    const ann = await open();
    await ann.sql("CREATE DATABASE air");
    await ann.sql("CREATE TABLE air.t AS SELECT 1 AS n");
    await ann.sql("CREATE TEMP VIEW own AS SELECT 2");
    const bob = await open({
      sasl: false,
      conf: { "use:database": "air", "set:hiveconf:spark.sql.ansi.enabled": "false" },
    });
    expect(await bob.sql("SELECT n, n / 0 FROM t")).toEqual([[1, null]]);
    await expect(bob.sql("FROM own")).rejects.toMatchObject({ sqlState: "42P01" });
    await expect(ann.sql("SELECT n / 0 FROM air.t")).rejects.toMatchObject({ sqlState: "22012" });
    const conf = new Map([["spark.sql.ansi.enabled", "false"]]);
    expect(await ann.sql("SELECT n / 0 FROM air.t", { conf })).toEqual([[null]]);
    expect(await ann.sql("SET spark.sql.ansi.enabled")).toEqual([["spark.sql.ansi.enabled", "true"]]);
    await expect(open({ conf: { "use:database": "sea" } })).rejects.toThrow("SCHEMA_NOT_FOUND");
    await expect(bob.call("CloseSession", { session: ann.session })).rejects.toThrow("INVALID_HANDLE");
  });

  test("every session starts with the program's views, functions and settings", async () => {
    const { open } = await testServer({}, (spark) => {
      spark.conf.set("spark.sql.session.timeZone", "Asia/Tokyo");
      spark.udf.register("twice", (n: number) => 2 * n);
      spark
        .range(5)
        .filter((n) => n > 2)
        .createTempView("large");
    });
    await (await open()).sql("DROP VIEW large");
    expect(await (await open()).sql("SELECT twice(id), timestamp_seconds(id) FROM large")).toEqual([
      [6, "1970-01-01 09:00:03"],
      [8, "1970-01-01 09:00:04"],
    ]);
  });

  test("the program's listeners hear how each statement ends", async () => {
    const heard = [];
    const note = ({ sql, status }) => heard.push([sql, status]);
    const { open } = await testServer(
      {},
      (spark) => void spark.listenerManager.register({ onSuccess: note, onFailure: note }),
    );
    const client = await open();
    const statements = ["SELECT 1", "USE default", "SELEC 1", "SELECT 1 / 0"];
    for (const statement of statements) await client.sql(statement).catch(() => undefined);
    await client.call("CloseOperation", { operation: await client.start(ENDLESS) });
    const statuses = ["succeeded", "succeeded", "failed", "failed", "cancelled"];
    expect(heard).toEqual([...statements, ENDLESS].map((sql, i) => [sql, statuses[i]]));
  });

  test("pages go forward without end, and back a little", async () => {
    const client = await (await testServer()).open();
    const operation = await client.start("FROM range(1000000000000)");
    expect(await client.page(operation, 3)).toEqual(range(0, 3));
    expect(await client.page(operation, 4)).toEqual(range(3, 7));
    expect(await client.page(operation, 2, ORIENTATIONS.prior)).toEqual(range(1, 3));
    expect(await client.page(operation, 2, ORIENTATIONS.first)).toEqual(range(0, 2));
    expect((await client.page(operation, 2 ** 40)).length).toBe(200_000);
    await expect(client.page(operation, 0)).rejects.toThrow("1 row or more");
    expect(await client.page(operation, 1)).toEqual([[200_002n]]);
    await expect(client.page(operation, 2, ORIENTATIONS.first)).rejects.toThrow("scrolling back");
    expect(await client.page(operation, 1)).toEqual([[200_003n]]);
  });

  test("a query that fails after its first page does not look as if it had ended", async () => {
    const client = await (await testServer()).open();
    const operation = await client.start("SELECT 1 / (id - 140000) FROM range(1000000)");
    expect(await client.outcome(operation)).toMatchObject({ state: STATES.finished });
    for (let i = 0; i < 2; i++) await expect(client.page(operation, 200_000)).rejects.toThrow("DIVIDE_BY_ZERO");
    expect(await client.outcome(operation)).toMatchObject({ state: STATES.failed, sqlState: "22012" });
  });

  test.each([
    ENDLESS,
    `CREATE TABLE t AS ${ENDLESS.replace("FROM", "n FROM")}`,
    `EXECUTE IMMEDIATE 'CACHE TABLE c ${ENDLESS}'`,
  ])("a cancel stops %s", async (statement) => {
    const client = await (await testServer()).open();
    const operation = await client.start(statement);
    await sleep(30);
    await client.call("CancelOperation", { operation });
    expect(await client.outcome(operation)).toMatchObject({ state: STATES.cancelled });
    await expect(client.page(operation)).rejects.toMatchObject({ sqlState: "HY008" });
    expect(await client.sql("SHOW TABLES LIKE 't'")).toEqual([]);
  });

  test.each([true, false])("a client that leaves stops its query (asynchronous: %s)", async (isAsync) => {
    const { open, untilReading } = await serverWithEndlessView();
    const client = await open();
    client.socket.write(client.encode("ExecuteStatement", { statement: "SELECT sum(n) FROM endless", isAsync }));
    await untilReading(1);
    client.socket.destroy();
    await untilReading(0);
  });

  test("a statement stops at its timeout, and waiting for it is not idling", async () => {
    const { open, untilReading } = await serverWithEndlessView({ idleSeconds: 0.5 });
    const running = (await open()).start("SELECT sum(n) FROM endless", { isAsync: false, timeoutSeconds: 1 });
    await expect(running).rejects.toMatchObject({ sqlState: "HYT00" });
    await untilReading(0);
  });
});

test("tools can browse", async () => {
  const client = await (await testServer()).open();
  await client.sql(
    "CREATE TABLE a_b (n DECIMAL(9, 2) COMMENT 'price', code VARCHAR(3), xs ARRAY<INT>) COMMENT 'sales'",
  );
  await client.sql("CREATE VIEW axb AS SELECT 1 AS one");
  await client.sql("CREATE TEMP VIEW own AS SELECT 1 AS one");
  const tables = async (request) => (await client.browse("GetTables", request)).map((row) => row.slice(1, 5).join());
  expect(await client.browse("GetSchemas", { schema: "%" })).toEqual([
    ["default", ""],
    ["global_temp", ""],
  ]);
  expect(await tables({})).toEqual(["default,a_b,TABLE,sales", "default,axb,VIEW,", ",own,VIEW,"]);
  expect(await tables({ table: "A_B", types: ["view"] })).toEqual(["default,axb,VIEW,"]);
  expect(await tables({ schema: "def.*", table: "%\\_%" })).toEqual(["default,a_b,TABLE,sales"]);
  const columns = await client.browse("GetColumns", { table: "a\\_b" });
  expect(columns.map((row) => [3, 4, 5, 6, 8, 11, 16].map((i) => row[i]))).toEqual([
    ["n", 3, "DECIMAL(9,2)", 9, 2, "price", 1],
    ["code", 12, "VARCHAR(3)", 3, null, "", 2],
    ["xs", 2003, "ARRAY<INT>", null, null, "", 3],
  ]);
  expect((await client.browse("GetFunctions", { name: "nvl%" })).map((row) => row[2])).toEqual(["nvl", "nvl2"]);
  expect((await client.browse("GetTypeInfo")).map((row) => row.slice(0, 3))).toContainEqual(["BIGINT", -5, 19]);
  expect(await client.browse("GetTableTypes")).toEqual([["TABLE"], ["VIEW"]]);
  for (const call of ["GetCatalogs", "GetPrimaryKeys", "GetCrossReference"])
    expect(await client.browse(call)).toEqual([]);
});

describe("limits", () => {
  test("nothing is done without the password", async () => {
    const { open, port } = await testServer({ password: "sésame" });
    const logins = [true, false].flatMap((sasl) => ["", "sesame"].map((password) => open({ sasl, password })));
    await Promise.all(logins.map((login) => expect(login).rejects.toThrow("The password is wrong")));
    const { session } = await open({ sasl: false, password: "sésame" });
    const stranger = await HiveClient.connect(port);
    await expect(stranger.start("SELECT 1", { session })).rejects.toThrow("Open a session first");
    await stranger.closed;
    await expect((await HiveClient.connect(port)).logIn("sésame", "GSSAPI")).rejects.toThrow(
      "only the SASL mechanism PLAIN",
    );
    expect(await (await open({ password: "sésame" })).sql("SELECT 1")).toEqual([[1]]);
  });

  test("a remote session is not served", async () => {
    const remote = SparkSession.builder()
      .remote(`sc://${await listen(createServer())}`)
      .create();
    await expect(startServer(remote, { port: 0 })).rejects.toThrow("serving a remote session");
  });

  test.each(["0.0.0.0", "::"])("the address %s needs a password", async (host) => {
    // With this port it could not listen there even if the check were missing.
    await expect(testServer({ host, port: -1 })).rejects.toThrow("needs FIRESTEEL_PASSWORD");
  });

  test.each([true, false])(
    "a large message is refused, and one that comes in pieces is not (SASL: %s)",
    async (sasl) => {
      const client = await (await testServer({ maxMessageBytes: 2000 })).open({ sasl });
      const statement = `SELECT length('${"é".repeat(900)}')`;
      const bytes = client.encode("ExecuteStatement", { statement });
      for (const [from, to] of [[0, 1], [1, 6], [6, 500], [500]])
        await sleep(2, client.socket.write(bytes.subarray(from, to)));
      expect(await client.rows((await client.reply()).operation)).toEqual([[900]]);
      await expect(client.start(statement + " ".repeat(200))).rejects.toThrow("over the limit of 2000 bytes");
      await client.closed;
    },
  );

  test("unknown calls and fields do no harm, and a message that cannot be read ends the connection", async () => {
    const client = await (await testServer()).open();
    await expect(client.call("GetDelegationToken", {}, struct({}))).rejects.toThrow("no call GetDelegationToken");
    const later = struct({ version: [1, I32], extra: [9, list(struct({ text: [1, STRING] }))] });
    expect(await client.call("OpenSession", { version: 10, extra: [{ text: "x" }] }, later)).toMatchObject({
      version: 9,
    });
    await expect(client.call("OpenSession", { version: 4 })).rejects.toThrow("version 5 of the protocol");
    await expect(client.call("GetInfo", {}, struct({}))).rejects.toThrow("it has no session");
    await client.closed;
  });

  test("connections and their operations are counted", async () => {
    const { open } = await testServer({ maxConnections: 2 });
    const [first, second] = [await open(), await open()];
    for (const sasl of [true, false]) await expect(open({ sasl })).rejects.toThrow("All 2 connections are in use");
    first.socket.end();
    await vi.waitFor(() => open(), { interval: 5 });
    for (let i = 0; i < 256; i++) await second.call("GetCatalogs");
    await expect(second.call("GetCatalogs")).rejects.toThrow("256 open operations");
  });

  test("a connection that is idle, or does not log in, is closed", async () => {
    const { open, port, untilReading } = await serverWithEndlessView({ idleSeconds: 0.3, loginSeconds: 0.3 });
    const [idle, silent] = [await open(), await HiveClient.connect(port)];
    await idle.start("SELECT sum(n) FROM endless");
    await untilReading(1);
    await Promise.all([idle.closed, silent.closed]);
    await untilReading(0);
  });

  test("50 clients at once get right answers, though some leave in mid-query or send malformed frames", async () => {
    const { port, server } = await testServer();
    await sendCrowd(port, 50, 1);
    // This waits for every query to stop, and some have no end.
    await server.close();
  });

  test.each([
    ["--port 70000", "--port takes a whole number from 0 to 65535"],
    ["--max-connections 0", "--max-connections takes"],
    ["--readonly", "Unknown option '--readonly'"],
    ["--host=", "--host takes an address"],
    ["--tls-key package.json", "Give both"],
    ["--password-file nowhere", "--password-file cannot be read"],
  ])("firesteel serve %s", (words, message) => {
    expect(() => parseServeArguments(words.split(" "))).toThrow(message);
  });
});
