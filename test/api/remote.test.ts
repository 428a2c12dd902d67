import { once } from "node:events";
import { createServer } from "node:http2";
import { inspect } from "node:util";
import fc from "fast-check";
import { SparkSession } from "firesteel";
import { expect, test, vi } from "vitest";
import { parseAddress } from "../../src/connect/client/address.js";
import { failureOf } from "../../src/connect/client/failures.js";
import { decode, encode } from "../../src/connect/protocol/codec.js";
import { parseRunArguments } from "../../src/tools/run.js";
import { newSession } from "../support/sessions.js";

// What needs no server. The rest is in test/integration/connect.

test.each([
  ["sc://spark", { host: "spark", port: 15002, usesTls: false, headers: {} }],
  ["sc://[::1]:99/;use_ssl=TRUE;user_id=a%20b", { host: "::1", port: 99, usesTls: true, userId: "a b" }],
  [
    "sc://spark:443/;token=a=b;x-cluster=7",
    { usesTls: true, headers: { authorization: "Bearer a=b", "x-cluster": "7" } },
  ],
  ["sc://localhost/;token=t", { usesTls: false }],
])("the address %s", (text, expected) => {
  expect(parseAddress(text)).toMatchObject(expected);
});

test.each([
  "http://spark/;token=secret",
  "sc://spark;token=secret",
  "sc://spark/path;token=secret",
  "sc://spark:0/;token=secret",
  "sc://spark/;secret",
  "sc://spark/;token=secret%",
  "sc://spark/;token=secret%0A",
  "sc://spark/;session_id=secret",
])("%s is refused at once, and not quoted", (text) => {
  for (const use of [() => SparkSession.builder().remote(text), () => parseRunArguments(["--remote", text, "app.ts"])])
    expect(use).toThrow(/^\[INVALID_CONNECT_URL\](?!.*secret)/);
});

test("a token shows neither in a session nor in what a server echoes", () => {
  const address = "sc://127.0.0.1:1/;token=secret";
  for (const builder of [
    SparkSession.builder().remote(address),
    SparkSession.builder().config("spark.remote", address),
  ])
    expect(inspect([builder, builder.create()], { depth: 10 })).not.toContain("secret");
  const refusal = failureOf(
    { ":status": "200", "grpc-status": "16", "grpc-message": "secret%20is%20wrong" },
    parseAddress(address),
  );
  expect(refusal?.message).toContain("refused this client: *** is wrong");
});

test("a DataFrame of Spark's is not run by a local session", async () => {
  vi.stubEnv("SPARK_REMOTE", "sc://127.0.0.1:1");
  const remote = SparkSession.builder().create().sql("SELECT 1");
  vi.unstubAllEnvs();
  await expect(newSession().sql("SELECT 2").union(remote).collect()).rejects.toThrow("of a remote session");
});

test("a message is read as it was written", () => {
  const long = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map((n) => (Number.isSafeInteger(Number(n)) ? Number(n) : n));
  const literal = fc.record({
    integer: fc.integer(),
    long,
    double: fc.double(),
    string: fc.string({ unit: "binary" }),
    boolean: fc.boolean(),
  });
  const sql = fc.record({
    pos_arguments: fc.array(fc.record({ literal }), { minLength: 1 }),
    named_arguments: fc.record({ name: fc.record({ literal }) }),
  });
  fc.assert(
    fc.property(
      sql,
      (message) => void expect(decode("Relation", encode("Relation", { sql: message }))).toEqual({ sql: message }),
    ),
    { seed: 1, numRuns: 50 },
  );
});

test("a web server at the address is told from Spark", async () => {
  const server = createServer((_, response) =>
    response.writeHead(200, { "content-type": "text/html" }).end("<p>Hello</p>"),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  const spark = SparkSession.builder().remote(`sc://127.0.0.1:${server.address().port}`).create();
  try {
    await expect(spark.range(1).count()).rejects.toThrow("is not a server of Spark 4: HTTP status 200");
  } finally {
    await spark.stop();
    server.close();
  }
});
