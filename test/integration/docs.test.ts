import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { S3 } from "@aws-sdk/client-s3";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Connection, databaseOf } from "../../src/sources/jdbc/connection.js";
import { LOGIN } from "../services/database-server.js";
import { postgres } from "../services/databases.js";
import { S3_URL, s3 } from "../services/s3.js";
import { SPARK_URL } from "../services/spark.js";
import { CLI, REPOSITORY, runNode, userProject } from "../support/project.js";
import { newSession } from "../support/sessions.js";

const PAGES = ["README.md", ...readdirSync(join(REPOSITORY, "docs")).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);
const textOf = (page) => readFileSync(join(REPOSITORY, page), "utf8");

/** The samples' addresses and logins, and those of the test's own servers and files. */
const STAND_INS = [
  [/jdbc:postgresql:[^"]*/g, postgres.url],
  [/user: "report", password: [^ ]*/g, `user: "${LOGIN.user}", password: "${LOGIN.password}"`],
  [/http:\/\/127\.0\.0\.1:9000/g, S3_URL],
  [/sc:\/\/[^"]*/g, SPARK_URL],
  [/"node_modules\//g, `"${REPOSITORY}node_modules/`],
] as const;

/** By page and line. */
const SAMPLES = Object.fromEntries(
  PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/^```ts\n(.*?)^```/gms)].map(({ 1: code, index, input }) => [
      `${page.replace(/\W/g, "-")}-${input.slice(0, index).split("\n").length}`,
      `${STAND_INS.reduce((text, [from, to]) => text.replace(from, to), code)}\nexport {};\n`,
    ]),
  ),
);

function project() {
  const files = Object.fromEntries(Object.entries(SAMPLES).map(([name, code]) => [`${name}.ts`, code]));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: "nodenext",
    lib: ["es2023"],
    types: ["node"],
  };
  const folder = userProject({ ...files, "package.json": { type: "module" }, "tsconfig.json": { compilerOptions } }, [
    "zod",
    "@types",
  ]);
  cpSync(join(REPOSITORY, "test/integration/docs"), folder, { recursive: true });
  return folder;
}

const started: { stop(): Promise<unknown> }[] = [];

beforeAll(async () => {
  for (const server of [postgres, s3]) if (await server.start()) started.push(server);
  await new S3({ endpoint: S3_URL, region: "us-east-1", forcePathStyle: true }).createBucket({ Bucket: "my-bucket" });
  const flights = newSession().sql("SELECT 'SFO' AS origin, 2001 AS year");
  await flights.write.mode("overwrite").parquet("s3://my-bucket/flights");
  const connection = await Connection.open(databaseOf({ url: postgres.url, ...LOGIN }), undefined);
  await connection.run("CREATE SCHEMA IF NOT EXISTS sales");
  await connection.run("CREATE TABLE IF NOT EXISTS sales.orders AS SELECT 'NO'::text AS country, 150 AS total");
  connection.close();
}, 900_000);

afterAll(() => Promise.all(started.map((server) => server.stop())), 90_000);

test("the manual's code compiles", () => {
  expect(Object.keys(SAMPLES).length).toBeGreaterThan(25);
  const compiled = runNode(project(), join(REPOSITORY, "node_modules/typescript/bin/tsc"), "--pretty", "false");
  expect(compiled).toMatchObject({ status: 0, stdout: "" });
});

test("the manual's code runs", () => {
  const { status, stdout, stderr } = runNode(project(), CLI, "run", "run-samples.mts", ...Object.keys(SAMPLES));
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toContain("RowGroups: 2 of 11");
});

test("the manual's links lead to files and headings that exist", () => {
  const anchorsOf = (page) =>
    [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...PAGES, "examples/README.md"].flatMap((page) =>
    [
      ...textOf(page)
        .replace(/```.*?```|`[^`\n]*`/gs, "")
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ]
      .filter(([, path, anchor]) => {
        const target = path === "" ? page : join(page, "..", path);
        return !existsSync(join(REPOSITORY, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
