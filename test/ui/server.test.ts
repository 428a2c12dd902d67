import { once } from "node:events";
import { request } from "node:http";
import { hostname } from "node:os";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { hideSecrets } from "../../src/text/passwords.js";
import { Access } from "../../src/ui/access.js";
import { serve } from "../support/loopback.js";
import { runNode, userProject } from "../support/project.js";
import { newSession } from "../support/sessions.js";
import { ENDLESS, sessionWithUi } from "../support/web-ui.js";

/** Unlike `fetch`, this lets a test choose Host. */
async function ask(url, { body, ...options } = {}) {
  const [response] = await once(request(url, { agent: false, ...options }).end(body), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

const linksIn = async (url) => (await ask(url)).body.match(/(?<=href=")\/queries\/\d+/g) ?? [];

test("takes the next free port on loopback, says so, and closes with its session", async () => {
  const taken = Number(new URL(await serve(() => undefined)).port);
  const { spark, url, printed } = await sessionWithUi({ "spark.ui.port": taken });
  expect(new URL(url).hostname).toBe("127.0.0.1");
  expect(Number(new URL(url).port)).toBeGreaterThan(taken);
  expect(printed).toBe(`firesteel: the web UI is at ${url}`);
  await spark.newSession().stop();
  expect((await ask(url)).status).toBe(200);
  await spark.stop();
  expect(await spark.sparkContext.uiWebUrl).toBeUndefined();
  expect((await sessionWithUi({ "spark.ui.port": new URL(url).port })).url).toBe(url);
});

test("is off by default, and SQL cannot turn it on", async () => {
  const spark = newSession();
  await expect(spark.sql("SET spark.ui.enabled = true")).rejects.toMatchObject({ code: "CANNOT_MODIFY_CONFIG" });
  expect(await spark.sparkContext.uiWebUrl).toBeUndefined();
});

test("a script ends although a connection is open, and one without the UI never loads it", () => {
  const folder = userProject({
    "app.mjs": `import { once } from "node:events";
      import { connect } from "node:net";
      import { SparkSession } from "firesteel";
      const builder = SparkSession.builder().config("spark.ui.port", 0);
      await builder.create().range(3).count();
      console.log(process.moduleLoadList.includes("NativeModule _http_server"));
      const { port } = new URL(await builder.config("spark.ui.enabled", true).create().sparkContext.uiWebUrl);
      console.log(process.moduleLoadList.includes("NativeModule _http_server"));
      const socket = connect(port, "127.0.0.1");
      socket.write("GET / HTTP/1.1\\r\\nHost: localhost\\r\\n\\r\\nGET / HT");
      await once(socket, "data");
      socket.unref();
      process.on("beforeExit", () => console.log(process.getActiveResourcesInfo().includes("TCPSocketWrap"), socket.readyState));`,
  });
  expect(runNode(folder, "app.mjs")).toMatchObject({ status: 0, stdout: "false\ntrue\nfalse open\n" });
});

test("refuses other hosts, other sites, other methods and bodies, and then still cancels", async () => {
  const { spark, url } = await sessionWithUi();
  const outcome = spark
    .sql(ENDLESS)
    .collect()
    .catch((error) => error.code);
  await expect.poll(() => linksIn(url)).toHaveLength(1);
  const cancel = `${url}${(await linksIn(url))[0]}/cancel`;
  const statusOf = async (address, options) => (await ask(address, options)).status;
  for (const host of ["example.test", "127.0.0.1.example.test", "localhost@example.test"])
    expect(await statusOf(url, { headers: { host } })).toBe(403);
  for (const origin of ["http://example.test", "null", "http://127.0.0.1:1"])
    expect(await statusOf(cancel, { method: "POST", headers: { origin } })).toBe(403);
  expect(await statusOf(cancel)).toBe(405);
  expect(await statusOf(cancel, { method: "POST", body: "x" })).toBe(413);
  expect(await statusOf(`${url}/queries/999999`)).toBe(404);
  expect(await statusOf(`${url}/%zz`)).toBe(404);
  expect((await ask(url, { headers: { host: "localhost:9000" } })).body).toContain("Cancel");
  expect(await statusOf(cancel, { method: "POST", headers: { origin: url } })).toBe(303);
  expect(await outcome).toBe("OPERATION_CANCELED");
});

test("a token is needed for every page once there is one, and is never shown", async () => {
  const token = "s3same+;x";
  const { spark, url, printed } = await sessionWithUi({ "firesteel.ui.token": token, "spark.app.name": "payroll" });
  for (const path of ["/", "/settings", "/queries/1/download", "/?token=wrong", "/?token="])
    expect(await ask(url + path)).toMatchObject({ status: 401, body: expect.not.stringContaining("payroll") });
  const { headers } = await ask(`${url}/settings?token=${encodeURIComponent(token)}`);
  expect(headers.location).toBe("/settings");
  const page = await ask(`${url}/settings`, { headers: { cookie: `a=b; ${headers["set-cookie"][0].split(";")[0]}` } });
  expect(page.status).toBe(200);
  expect((await ask(url, { headers: { authorization: `Bearer ${token}` } })).status).toBe(200);
  expect(page.body + printed + JSON.stringify(await spark.sql("SET -v").collect())).not.toContain("s3same");
});

test("any address but a loopback one gets a token of its own", () => {
  for (const host of ["127.0.0.1", "::1", "localhost"]) expect(new Access(host, "").token).toBeUndefined();
  for (const host of ["0.0.0.0", "::", "192.0.2.1", "127.example.test"]) {
    const access = new Access(host, "");
    expect(access.token).toMatch(/^[\w-]{32}$/);
    expect([undefined, "", access.token].map((token) => access.accepts(token))).toEqual([false, false, true]);
    const names = [`${hostname()}:4040`, "192.0.2.1:4040", "[2001:db8::1]", "example.test"];
    expect(names.map((name) => access.objectionTo({ host: name }) === undefined)).toEqual([true, true, true, false]);
  }
});

test("secrets are on no page", async () => {
  const { spark, url } = await sessionWithUi({
    "spark.hadoop.fs.s3a.secret.key": "hunter2",
    "my.apiKey": "hunter2",
    "my.database": "postgres://ann:hunter2@db/x",
  });
  await spark.sql("SET spark.hadoop.fs.s3a.access.key = hunter2");
  await expect(spark.sql("CREATE TABLE t USING nothing OPTIONS (password 'hunter2')")).rejects.toThrow();
  const paths = ["/", "/settings", ...(await linksIn(url))];
  expect(paths).toHaveLength(4);
  for (const path of paths) expect((await ask(url + path)).body).not.toContain("hunter2");
});

test.each([
  ["SELECT * FROM csv.`https://ann:pw@host/a.csv?sig=abc`", "SELECT * FROM csv.`https://ann:***@host/a.csv?***`"],
  ["/* keys */ set `a.token`=x y", "/* keys */ set `a.token`=*********(redacted)"],
  ["SET url = jdbc:mysql://h/d?password=x", "SET url = jdbc:mysql://h/d?password=***"],
  ["SET remote = sc://h:1/;use_ssl=true;token=x", "SET remote = sc://h:1/;use_ssl=true;token=***"],
  ["OPTIONS ('password' = 'it''s', user 'ann')", "OPTIONS ('password' = '***', user 'ann')"],
  ["OPTIONS (apiKey 'x', `fs.s3a.secret.key` \"y\")", "OPTIONS (apiKey '***', `fs.s3a.secret.key` '***')"],
  ["SELECT token, key FROM t WHERE key = 'a'", "SELECT token, key FROM t WHERE key = 'a'"],
])("%s is shown without secrets", (sql, shown) => expect(hideSecrets(sql)).toBe(shown));

test("only the last queries are kept, of all of the application's sessions", async () => {
  const { spark, url } = await sessionWithUi({ "spark.sql.ui.retainedExecutions": 3 });
  for (let i = 0; i < 5; i++) await spark.newSession().sql(`SELECT ${i}`).collect();
  expect((await ask(url)).body.match(/SELECT \d/g)).toEqual(["SELECT 4", "SELECT 3", "SELECT 2"]);
});
