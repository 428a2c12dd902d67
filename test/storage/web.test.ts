import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { sendRange, serve } from "../support/loopback.js";
import { scratchFolder } from "../support/scratch.js";
import { FLIGHTS, newSession, printed, TINY_TASKS, tuples } from "../support/sessions.js";

const spark = newSession();
const CSV = Buffer.from("a,b\n1,x\n2,y\n");
const ROWS = [
  [1, "x"],
  [2, "y"],
];
const csv = (session, ...urls) => session.read.options({ header: true, inferSchema: true }).csv(...urls);

test("of a Parquet file, only the wanted ranges are fetched", async () => {
  const bytes = readFileSync(FLIGHTS);
  let sent = 0;
  const url = await serve((request, response) => {
    const [from, to] = request.headers.range?.match(/\d+/g)?.map(Number) ?? [0, bytes.length];
    sent += to - from;
    sendRange(request, response, bytes);
  });
  const query = (path) => tuples(spark.read.parquet(path).where("date < '2001-01-03'").selectExpr("sum(delay)"));
  expect(await query(`${url}/flights.parquet`)).toEqual(await query(FLIGHTS));
  expect(sent).toBeLessThan(bytes.length / 10);
});

test("neighbouring Parquet columns come in one request", async () => {
  const path = join(scratchFolder(), "wide.parquet");
  const columns = ["id a", "array(id) b", "string(id) c", "md5(string(id)) unwanted", "-id d"];
  await spark
    .range(1000)
    .selectExpr(...columns)
    .write.option("singleFile", true)
    .parquet(path);
  const bytes = readFileSync(path);
  const starts = [];
  const url = await serve((request, response) => {
    starts.push(Number(/\d+/.exec(request.headers.range)[0]));
    sendRange(request, response, bytes);
  });
  const query = (from) => tuples(spark.read.parquet(from).drop("unwanted"));
  expect(await query(`${url}/wide.parquet`)).toEqual(await query(path));
  // The file is so small that its footer is fetched from the start.
  expect(starts.filter((start) => start > 0).length).toBe(2);
});

test("a server with no ranges is asked once, whatever the threads", async () => {
  let requests = 0;
  const url = await serve((_, response) => response.end(CSV, () => requests++));
  expect(await tuples(csv(newSession(TINY_TASKS), `${url}/a.csv?n=1`, `${url}/a.csv?n=2`))).toEqual([...ROWS, ...ROWS]);
  expect(requests).toBe(2);
});

test("compressed files, compressed answers, redirects and empty files are read", async () => {
  const url = await serve((request, response) => {
    if (request.url === "/moved") response.writeHead(302, { location: "/a.csv.gz" }).end();
    else if (request.url === "/encoded") response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(CSV));
    else sendRange(request, response, request.url === "/empty" ? Buffer.alloc(0) : gzipSync(CSV));
  });
  for (const name of ["a.csv.gz?x=1", "moved", "encoded"])
    expect(await tuples(csv(spark, `${url}/${name}`))).toEqual(ROWS);
  expect(await spark.read.schema("a INT").csv(`${url}/empty`).count()).toBe(0);
});

test("a busy server and a broken connection are tried again", async () => {
  let requests = 0;
  const url = await serve((request, response) => {
    if (++requests === 1) response.writeHead(503).end();
    else if (requests === 3) request.socket.destroy();
    else sendRange(request, response, CSV);
  });
  expect(await tuples(csv(spark, `${url}/a.csv`))).toEqual(ROWS);
});

test("a server that sends less of a range than was asked is asked for the rest", async () => {
  const url = await serve((request, response) => {
    const [from, to] = request.headers.range.match(/\d+/g).map(Number);
    sendRange({ headers: { range: `bytes=${from}-${Math.min(to, from + 4)}` } }, response, CSV);
  });
  expect(await tuples(csv(spark, `${url}/a.csv`))).toEqual(ROWS);
});

test("a file that changes in mid-read is an error", async () => {
  let requests = 0;
  const url = await serve((request, response) => sendRange(request, response.setHeader("etag", requests++), CSV));
  await expect(csv(spark, `${url}/a.csv`).count()).rejects.toThrow("changed while");
});

test("a URL's password and query reach the server, and no plan or error", async () => {
  const url = await serve((request, response) => {
    if (request.headers.authorization !== `Basic ${btoa("me:hush@1")}`) response.writeHead(401).end();
    else if (request.url === "/a.csv?sig=hush") sendRange(request, response, CSV);
    else response.writeHead(404).end();
  });
  const signed = (name, password = "hush%401") => `${url.replace("//", `//me:${password}@`)}/${name}?sig=hush`;
  expect(await tuples(csv(newSession(TINY_TASKS), signed("a.csv")))).toEqual(ROWS);
  const texts = [
    await printed(() => csv(spark, signed("a.csv")).explain("extended")),
    await csv(spark, signed("b.csv")).count().catch(inspect),
    await csv(spark, signed("a.csv", "hush")).count().catch(inspect),
    await spark.read.parquet(signed("a.csv")).count().catch(inspect),
    await spark.range(1).write.csv(signed("a.csv")).catch(inspect),
    await spark.read.csv("s3a://id:hush/x@bucket/a").count().catch(inspect),
    await Promise.resolve(spark.sql(`CREATE TABLE t USING csv LOCATION '${signed("a.csv")}'`)).catch(inspect),
  ];
  const expected = [
    `${url}/a.csv`,
    "PATH_NOT_FOUND",
    "denied",
    "PAR1",
    "NOT_IMPLEMENTED",
    "never in the path",
    "stored tables",
  ];
  expect(texts).toEqual(expected.map((text) => expect.stringContaining(text)));
  expect(texts.join()).not.toContain("hush");
});
