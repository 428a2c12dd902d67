import { execFile, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { request as forward } from "node:http";
import { inspect, promisify } from "node:util";
import { S3 } from "@aws-sdk/client-s3";
import { afterAll, beforeAll, beforeEach, expect, test, vi } from "vitest";
import { S3_URL, s3 } from "../services/s3.js";
import { serve } from "../support/loopback.js";
import { CLI, userProject } from "../support/project.js";
import { newSession, printed, TINY_TASKS, tuples } from "../support/sessions.js";

// The keys and the endpoint are in the environment, from vitest.config.ts.
const client = new S3({ endpoint: S3_URL, region: "us-east-1", forcePathStyle: true });
const spark = newSession();
let startedHere = false;
let Bucket = "";
let root = "";

// The first start downloads moto.
beforeAll(async () => {
  startedHere = await s3.start();
}, 900_000);

afterAll(async () => {
  if (startedHere) await s3.stop();
});

beforeEach(async () => {
  Bucket = randomUUID();
  root = `s3://${Bucket}`;
  await client.createBucket({ Bucket });
});

const s3a = (settings) => Object.fromEntries(Object.entries(settings).map(([k, v]) => [`spark.hadoop.fs.s3a.${k}`, v]));
const put = (Key: string, Body: string) => client.putObject({ Bucket, Key, Body, ContentLength: Body.length });
const keys = async () => ((await client.listObjectsV2({ Bucket })).Contents ?? []).map(({ Key }) => Key as string);
const uploads = async () => (await client.listMultipartUploads({ Bucket })).Uploads ?? [];
const ids = (from: number, to: number, session = spark) => session.range(from, to).selectExpr("id", "id % 3 AS p");
const idsIn = async (path: string) => String(await tuples(spark.read.json(path).select("id").orderBy("id")));

/** An endpoint in front of the server. `intercept` may change a request, or answer it and give true. */
function proxy(intercept: (request, response) => unknown) {
  return serve(async (request, response) => {
    if ((await intercept(request, response)) === true) return;
    const onward = forward(S3_URL + request.url, { method: request.method, headers: request.headers }, (answer) => {
      answer.pipe(response.writeHead(answer.statusCode as number, answer.headers));
    });
    request.pipe(onward.on("error", () => response.destroy()));
  });
}

const refuse = (response, status: number, code: string, message = "") =>
  Boolean(response.writeHead(status).end(`<Error><Code>${code}</Code><Message>${message}</Message></Error>`));

test.each([
  ["parquet", {}],
  ["csv", { header: true, inferSchema: true }],
  ["json", { compression: "gzip" }],
  ["json", { compression: "zstd" }],
  ["orc", {}],
  ["avro", {}],
  ["arrow", {}],
])("%s goes there and back on threads, with each session's own settings", async (format, options) => {
  const signers = [new Set(), new Set()];
  const sessions = await Promise.all(
    signers.map(async (seen, i) => {
      const endpoint = await proxy(({ headers }) => seen.add(/Credential=(\w+)/.exec(headers.authorization)?.[1]));
      return newSession({ ...TINY_TASKS, ...s3a({ endpoint, "access.key": `id${i}`, "secret.key": "dummy" }) });
    }),
  );
  await Promise.all(
    sessions.map(async (session, i) => {
      const path = `s3a://${Bucket}/a b+é/${i}/`;
      await ids(0, 64, session).write.format(format).options(options).partitionBy("p").save(path);
      const rows = session.read.format(format).options(options).load(path);
      expect(await tuples(rows.where("p > 0").selectExpr("count(*)", "sum(id)"))).toEqual([[42n, 1323n]]);
    }),
  );
  expect(signers).toEqual([new Set(["id0"]), new Set(["id1"])]);
});

test("listings are paged, and take globs, filters and partitions as on disk", async () => {
  const names = [
    "d/a1.csv",
    "d/a2.csv",
    "d/b.txt",
    "d/_skip",
    "d/.x/c.csv",
    "dd/e.csv",
    "n/x/f.csv",
    "t/y=1/m=2/g.csv",
    "[z].csv",
  ];
  await Promise.all([...names.map((name) => put(name, name.replace(/.*\//, ""))), put("d/", ""), put("empty/", "")]);
  const endpoint = await proxy((request) => {
    if (request.url.includes("list-type=2")) request.url += "&max-keys=2";
  });
  const session = newSession(s3a({ endpoint }));
  const read = async (path, options = {}) => String(await tuples(session.read.options(options).csv(`${root}/${path}`)));
  expect(await read("d")).toBe("a1.csv,a2.csv,b.txt");
  expect(await read("d/a1.csv")).toBe("a1.csv");
  expect(await read("d*/*.csv")).toBe("a1.csv,a2.csv,e.csv");
  expect(await read("{dd,n/x}")).toBe("e.csv,f.csv");
  expect(await read("**/[fg].csv")).toBe("f.csv,g.csv");
  expect(await read("[z].csv")).toBe("[z].csv");
  expect(await read("d", { pathGlobFilter: "*.txt", modifiedAfter: "2001-01-01T00:00:00" })).toBe("b.txt");
  expect(await read("n", { recursiveFileLookup: true })).toBe("f.csv");
  expect(await read("t")).toBe("g.csv,1,2");
  expect(await read("t/y=1/m=2", { basePath: `${root}/t` })).toBe("g.csv,1,2");
  expect(await session.read.schema("a INT").csv(`${root}/empty`).count()).toBe(0);
  await expect(read("n")).rejects.toThrow("NESTED_FILES");
  await expect(read("d/a")).rejects.toThrow("PATH_NOT_FOUND");
  await expect(read("d/*.json")).rejects.toThrow("No file matches");
  await expect(spark.read.csv(`${root}x/a`).count()).rejects.toThrow("no such bucket");
});

test("the save modes, with folders and single files", async () => {
  const path = `${root}/out`;
  const save = (rows, mode, options = {}) => rows.write.mode(mode).options(options).partitionBy("p").json(path);
  await put("out2", "a neighbour");
  await save(ids(0, 3), "error");
  await expect(save(ids(3, 4), "error")).rejects.toThrow("PATH_ALREADY_EXISTS");
  await save(ids(3, 4), "ignore");
  await save(ids(4, 6), "append");
  await put("out/p=01/other.json", '{"id":99}');
  await save(ids(7, 8), "overwrite", { partitionOverwriteMode: "dynamic" });
  expect(await idsIn(path)).toBe("0,2,5,7");
  await save(spark.read.json(path).where("id > 0"), "overwrite");
  expect(await idsIn(path)).toBe("2,5,7");
  await spark.read.json(path).where("id > 2").write.mode("overwrite").option("singleFile", true).json(path);
  expect([await idsIn(path), await keys()]).toEqual(["5,7", ["out", "out2"]]);
  await expect(save(ids(0, 1), "append")).rejects.toThrow("it is a file");
  await save(ids(8, 9), "overwrite");
  expect(await keys()).toEqual(["out/_SUCCESS", expect.stringMatching(/^out\/p=2\/part-00000-/), "out2"]);
  await expect(ids(0, 1).write.mode("overwrite").json(root)).rejects.toThrow("UNSAFE_OVERWRITE");
  await spark.sql(`CREATE TEMPORARY VIEW v USING json OPTIONS (path '${path}')`);
  expect(await tuples(spark.sql(`SELECT v.id FROM v JOIN json.\`${path}\` USING (p)`))).toEqual([[8n]]);
  const { stdout } = await promisify(execFile)(process.execPath, [CLI, "infer", path]);
  expect(stdout).toContain("id: z.int(),");
});

test("a large file goes up in parts, and comes down in ranges", async () => {
  const requests: string[] = [];
  const endpoint = await proxy(({ method, url, headers }) => requests.push(`${method} ${url} ${headers.range}`));
  const session = newSession(s3a({ endpoint, "multipart.size": "5M", "encryption.algorithm": "AES256" }));
  const rows = session.range(12_000).selectExpr("id", "repeat(md5(string(id)), 32) AS text");
  await rows.write.option("compression", "none").parquet(`${root}/big`);
  expect(requests.filter((line) => line.includes("partNumber"))).toHaveLength(3);
  expect((await client.headObject({ Bucket, Key: (await keys())[1] })).ServerSideEncryption).toBe("AES256");
  const stored = session.read.parquet(`${root}/big`);
  requests.length = 0;
  expect(await tuples(stored.selectExpr("sum(id)"))).toEqual([[71_994_000n]]);
  const lengths = requests
    .map((line) => /bytes=(\d+)-(\d+)/.exec(line))
    .map((range) => Number(range?.[2]) - Number(range?.[1]) || 0);
  expect(lengths.reduce((a, b) => a + b)).toBeLessThan(500_000);
  expect(await stored.where("text = repeat(md5(string(id)), 32)").count()).toBe(12_000);

  const failing = session.range(400_000).selectExpr("if(id < 399999, repeat('x', 40), raise_error('stop'))");
  await expect(failing.write.mode("overwrite").csv(`${root}/big`)).rejects.toThrow("stop");
  expect([await stored.count(), (await keys()).length, await uploads()]).toEqual([12_000, 2, []]);
});

test("a busy server and broken connections are tried again, up to a limit", async () => {
  let requests = 0;
  const endpoint = await proxy((request, response) => {
    if (++requests % 5 !== 0) return false;
    if (requests % 10 === 0) return refuse(response, 503, "SlowDown");
    return Boolean(request.socket.destroy());
  });
  const session = newSession(s3a({ endpoint }));
  await ids(0, 3, session).write.partitionBy("p").json(`${root}/out`);
  expect(await session.read.json(`${root}/out`).count()).toBe(3);

  let reads = 0;
  const broken = await proxy(({ headers }, response) => {
    if (headers.range === undefined) return false;
    reads++;
    response.writeHead(206, { "content-length": 99 }).write("{", () => response.destroy());
    return true;
  });
  const impatient = newSession(s3a({ endpoint: broken, "retry.limit": 2 }));
  await expect(impatient.read.json(`${root}/out/p=0`).count()).rejects.toThrow(/FAILED_READ_FILE.*request failed/);
  expect(reads).toBe(3);
});

test.each([
  ["before its answer", () => {}],
  ["in mid-answer", (response) => response.writeHead(206, { "content-length": 3 }).write("1")],
])(
  "a server that falls silent %s is given up on",
  async (_, begin) => {
    await put("a.csv", "123");
    const endpoint = await proxy(({ headers }, response) => {
      if (headers.range !== undefined) begin(response);
      return headers.range !== undefined;
    });
    const session = newSession(s3a({ endpoint, "connection.timeout": "1s", "retry.limit": 0 }));
    await expect(session.read.csv(`${root}/a.csv`).count()).rejects.toThrow("request failed");
  },
  30_000,
);

test("no plan or error shows a secret", async () => {
  await put("a.csv", "1");
  const secrets = { "access.key": "hush1", "secret.key": "hush2", "session.token": "hush3" };
  const session = newSession(s3a({ ...secrets, [`bucket.${Bucket}.endpoint`]: S3_URL }));
  const endpoint = await proxy(({ headers }, response) =>
    refuse(response, 400, "Odd", headers["x-amz-security-token"] + headers.authorization),
  );
  vi.stubEnv("AWS_SESSION_TOKEN", "hush4");
  const texts = [
    await printed(() => session.read.csv(`${root}/a.csv`).explain("extended")),
    String(await tuples(session.sql("SET"))),
    await newSession(s3a({ ...secrets, endpoint }))
      .range(1)
      .write.csv(`${root}/b`)
      .catch(inspect),
    await newSession(s3a({ endpoint })).read.csv(`${root}/a.csv`).count().catch(inspect),
    await newSession(s3a({ "secret.key": "hush2" }))
      .read.csv(`${root}/a.csv`)
      .count()
      .catch(inspect),
  ];
  vi.unstubAllEnvs();
  expect(texts).toEqual(
    [root, "redacted", "HTTP 400", "HTTP 400", "Set both"].map((text) => expect.stringContaining(text)),
  );
  expect(texts.join()).not.toContain("hush");
});

test("a public bucket is read without signing", async () => {
  await client.putObject({ Bucket, Key: "a.csv", Body: "1", ACL: "public-read" });
  const signatures = new Set();
  const endpoint = await proxy(({ headers }) => signatures.add(headers.authorization));
  const provider = "org.apache.hadoop.fs.s3a.AnonymousAWSCredentialsProvider";
  expect(
    await newSession(s3a({ endpoint, "aws.credentials.provider": provider }))
      .read.csv(`${root}/a.csv`)
      .count(),
  ).toBe(1);
  expect(signatures).toEqual(new Set([undefined]));
});

test.each([
  ["overwrite", "static", "3,4"],
  ["overwrite", "dynamic", "2,3,4"],
  ["append", "static", "0,1,2,3,4"],
])("between any two steps of a %s %s, readers see all of it or none", async (mode, partitionOverwriteMode, after) => {
  const path = `${root}/out`;
  await ids(0, 3).write.partitionBy("p").json(path);
  const seen = new Set();
  let turn = Promise.resolve();
  const endpoint = await proxy(({ method }) => {
    if (method === "GET" || method === "HEAD") return false;
    turn = turn.then(async () => void seen.add(await idsIn(`${path}/p=*`)));
    return turn;
  });
  const writer = ids(3, 5, newSession(s3a({ endpoint }))).write.partitionBy("p");
  await writer.mode(mode).options({ partitionOverwriteMode }).json(path);
  expect([...seen]).toEqual(["0,1,2", after]);
});

const WRITER = `import { SparkSession } from "firesteel";
const spark = SparkSession.builder().master("local[1]").create();
await spark.range(3, 5).selectExpr("id", "id % 3 AS p").write.partitionBy("p").mode("overwrite").json(process.argv[2]);`;

test.each([
  ["its second part", /PUT .*_firesteel1.*p%3D1/, "0,1,2"],
  ["its last copy", /PUT .*out\/p%3D1/, "0,1,2"],
  ["its commit", /PUT .*\.done/, "0,1,2"],
  ["deleting the old files", /POST .*delete/, "3,4"],
])(
  "a write that is killed before %s shows nothing partial, and the next clears it away",
  async (_, fatal, expected) => {
    const path = `${root}/out`;
    await ids(0, 3).write.partitionBy("p").json(path);
    const AWS_ENDPOINT_URL = await proxy(({ method, url }) => fatal.test(`${method} ${url}`) && child.kill("SIGKILL"));
    const options = { cwd: userProject({ "main.mjs": WRITER }), env: { ...process.env, AWS_ENDPOINT_URL } };
    const child = spawn(process.execPath, ["main.mjs", path], options);
    expect(await once(child, "exit")).toEqual([null, "SIGKILL"]);
    expect(await idsIn(path)).toBe(expected);
    await ids(9, 10).write.partitionBy("p").mode("append").json(path);
    expect(await idsIn(path)).toBe(`${expected},9`);
    expect(await keys()).toHaveLength(expected.split(",").length + 2);
  },
);
