import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { structType, typeName } from "../../src/core/data-types.js";
import { PYTHON, SPARK_URL, spark as server } from "../services/spark.js";
import { newSession, tuples } from "../support/sessions.js";

const pick = (...values) => `element_at(array(${values}, NULL), int(id % ${values.length + 1}) + 1)`;

const FLAT = {
  bool: pick("true", "false"),
  i8: pick("-128Y", "127Y", "0Y"),
  i16: pick("-32768S", "32767S"),
  i32: "if(id % 97 = 0, -2147483648, int(id * id % 1000))",
  i64: pick("-9223372036854775808L", "9223372036854775807L", "id * 1000000007", "id"),
  f32: pick("1.1F", "float('nan')", "float('-inf')"),
  f64: pick("id / 7", "-1e300", "double('inf')"),
  small: `cast(${pick("id / 8", "-9999.99")} AS DECIMAL(6, 2))`,
  large: pick("-9999999999999999999999999999.9999999999", "cast(id AS DECIMAL(38, 10))"),
  few: pick("'é😀'", "'a,\"b\"'"),
  many: "concat(md5(string(id)), repeat('x', int(id % 300)))",
  day: pick("DATE'0001-01-01'", "DATE'1500-03-01'", "DATE'1969-12-31'", "DATE'9999-12-31'"),
  instant: pick(
    "timestamp_micros(id * 1234567890123 - 2000000000000000)",
    "TIMESTAMP'2024-02-29 01:02:03'",
    "TIMESTAMP'1500-06-01 12:00:00.5'",
  ),
  wall: pick("TIMESTAMP_NTZ'2024-03-10 02:30:00.000001'", "TIMESTAMP_NTZ'1960-01-01 00:00:00.5'"),
  months: pick("INTERVAL '-1-2' YEAR TO MONTH"),
  span: pick("INTERVAL '1 02:03:04.000005' DAY TO SECOND"),
};
const NESTED = {
  ...FLAT,
  bytes: pick("X'00FF'", "X''"),
  list: pick("array(array(id, NULL), NULL, array())", "array()"),
  // Spark does not keep the order of an Avro map's keys.
  dict: pick("map('k', named_struct('d', 1.5, 's', string(id)))", "map('n', NULL)"),
  record: pick("named_struct('a', if(id % 3 = 0, NULL, id), 'b', array('x'))"),
};
const ALL = { ...NESTED, keyed: pick("map(id, 1.5D)") };

/** The defaults keep only milliseconds. */
const PRECISE = {
  timestampFormat: "yyyy-MM-dd HH:mm:ss.SSSSSSXXXXX",
  timestampNTZFormat: "yyyy-MM-dd HH:mm:ss.SSSSSS",
};
/** Spark compresses text with zstd only where Hadoop's native library is installed. */
const TEXT_CODECS = ["none", "gzip", "deflate", "bzip2", "snappy", "lz4"];

const FORMATS = [
  ["parquet", ALL, ["none", "snappy", "gzip", "zstd", "lz4", "lz4_raw"]],
  ["orc", ALL, ["none", "snappy", "zlib", "zstd", "lz4", "lzo"]],
  ["avro", NESTED, ["uncompressed", "snappy", "deflate", "bzip2", "zstandard"]],
  ["csv", FLAT, TEXT_CODECS, PRECISE],
  ["json", NESTED, TEXT_CODECS, PRECISE],
  ["text", { value: FLAT.many }, TEXT_CODECS],
  ["arrow", ALL, ["none", "lz4", "zstd"]],
  ["arrow", ALL, ["none", "zstd"], { stream: "true" }],
];

const folder = mkdtempSync(join(tmpdir(), "firesteel-formats-"));
const CASES = FORMATS.flatMap(([format, columns, codecs, options], i) =>
  codecs.map((compression) => ({
    format,
    compression,
    options: { ...options, compression },
    sql: `SELECT ${Object.entries(columns).map(([name, sql]) => `${sql} AS ${name}`)} FROM range(0, 3000, 1, 1)`,
    texts: Object.keys(columns).map((name) => `${name === "bytes" ? "hex" : "string"}(${name})`),
    needsSchema: format === "csv" || format === "json",
    ours: join(folder, `ours-${i}-${compression}`),
    theirs: join(folder, `theirs-${i}-${compression}`),
  })),
);

// ORC's timestamps are wall-clock times of the machine's zone, so Spark must run in the zone that the tests do.
const timeZone = process.env.TZ;
const spark = newSession({ "spark.sql.session.timeZone": timeZone });
let startedHere = false;
let answers = [];

beforeAll(async () => {
  startedHere = await server.start();
  for (const { sql, format, options, ours } of CASES)
    await spark.sql(sql).write.format(format).options(options).save(ours);
  const script = fileURLToPath(new URL("formats.py", import.meta.url));
  const client = promisify(execFile)(PYTHON, [script]);
  client.child.stdin.end(JSON.stringify({ url: SPARK_URL, timeZone, cases: CASES }));
  answers = JSON.parse((await client).stdout);
}, 900_000);

afterAll(async () => {
  rmSync(folder, { recursive: true });
  if (startedHere) await server.stop();
}, 60_000);

describe.each(CASES)("$format with $compression", (each) => {
  const { format, options, sql, texts, needsSchema, theirs } = each;
  const typesOf = async (frame) => typeName(structType((await frame.schema()).fields));
  const expectedTypes = async () => {
    const types = await typesOf(spark.sql(sql));
    return format === "avro" ? types.replace(/tinyint|smallint/g, "int") : types;
  };

  test("they read ours", async () => {
    expect(answers[CASES.indexOf(each)]).toEqual(
      format === "arrow" ? {} : { types: await expectedTypes(), differences: [] },
    );
  });

  test("we read theirs", async () => {
    const expected = spark.sql(sql);
    const reader = spark.read.format(format).options(options);
    const read = (needsSchema ? reader.schema(await expected.schema()) : reader).load(theirs);
    expect(await typesOf(read)).toBe(await expectedTypes());
    const [ourRows, rows] = await Promise.all([read, expected].map((frame) => tuples(frame.selectExpr(...texts))));
    expect(ourRows.length).toBe(rows.length);
    for (const [i, row] of rows.entries()) if (String(ourRows[i]) !== String(row)) expect(ourRows[i]).toEqual(row);
  });
});
