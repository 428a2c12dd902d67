import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import { encode as encodePng } from "fast-png";
import { FiresteelError } from "firesteel";
import jpeg from "jpeg-js";
import { describe, expect, test } from "vitest";
import * as T from "../../src/core/data-types.js";
import { compareDatums } from "../../src/core/datum.js";
import { ByteWriter } from "../../src/storage/byte-writer.js";
import { parseSchema } from "../../src/text/ddl.js";
import { seededRandom } from "../support/random.js";
import { scratchFolder } from "../support/scratch.js";
import { newSession, tuples } from "../support/sessions.js";
import { anySchema, datumOf, flatType } from "./parquet/arbitraries.js";
import { readFiles, readText, saved, writeRows } from "./text/text-formats.js";

const CODECS = {
  avro: ["none", "snappy", "deflate", "bzip2", "zstandard"],
  orc: ["none", "snappy", "zlib", "zstd", "lz4", "lzo", "brotli"],
  arrow: ["none", "lz4", "zstd"],
  text: ["gzip", "deflate", "bzip2", "snappy", "lz4", "zstd"],
};

/** Avro has plain names, and maps only from strings. */
function forAvro(type) {
  if (type.kind === "array") return T.arrayType(forAvro(type.element));
  if (type.kind === "map") return T.mapType(T.STRING, forAvro(type.value));
  return type.kind === "struct" ? T.structType(type.fields.map((f, i) => T.field(`f${i}`, forAvro(f.type)))) : type;
}

const tablesOf = (format) =>
  anySchema
    .map((fields) => (format === "avro" ? forAvro(T.structType(fields)).fields : fields))
    .chain((schema) =>
      fc.tuple(fc.constant(schema), fc.array(fc.tuple(...schema.map(({ type }) => datumOf(type))), { maxLength: 20 })),
    );

describe.each(["avro", "orc", "arrow"] as const)("%s", (format) => {
  test("random tables come back, whole and by column", async () => {
    const property = fc.asyncProperty(
      tablesOf(format),
      fc.constantFrom(...CODECS[format]),
      fc.boolean(),
      async ([schema, rows], compression, stream) => {
        const path = await writeRows(format, schema, rows, { compression, stream: String(stream) });
        const read = await readFiles(format, [path]);
        const typeOf = (fields) => T.typeName(T.structType(fields));
        expect(typeOf(read.schema)).toBe(
          format === "avro" ? typeOf(schema).replace(/tinyint|smallint/g, "int") : typeOf(schema),
        );
        expect(read.rows).toEqual(rows);
        expect((await readFiles(format, [path], { columns: [schema.length - 1] })).rows).toEqual(
          rows.map((row) => row.slice(-1)),
        );
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 40, endOnFailure: true });
  });

  test("many rows come back through the API, with a wider schema", async () => {
    const [spark, path] = [newSession(), join(scratchFolder(), "t")];
    const frame = spark
      .range(70_000)
      .selectExpr(
        "int(id) i",
        "id % 3 p",
        "if(id % 7 = 0, NULL, string(id % 50)) s",
        "named_struct('a', string(id), 'b', int(id / 9)) n",
      );
    await frame.write.format(format).partitionBy("p").save(path);
    const read = spark.read
      .format(format)
      .schema("I BIGINT, s STRING, n STRUCT<b: DOUBLE, c: INT, a: STRING>, x INT, p BIGINT")
      .load(path);
    const digest = (of) => tuples(of.selectExpr("count(*)", "sum(hash(bigint(i), s, n.a, double(n.b), p))"));
    expect(await digest(read)).toEqual(await digest(frame));
    await expect(spark.read.format(format).schema("s INT").load(path).collect()).rejects.toThrow(
      /`s` is STRING in .*part-/,
    );
  });
});

describe.each(Object.keys(CODECS))("damaged %s", (format) => {
  test("reads, or gives an error that names the file", async () => {
    const random = seededRandom(7);
    const schema = parseSchema(
      format === "text"
        ? "s STRING"
        : "s STRING, l BIGINT, d DECIMAL(30, 2), t TIMESTAMP, m MAP<STRING, ARRAY<STRUCT<b: BOOLEAN, f: FLOAT>>>",
    );
    const rows = fc.sample(fc.tuple(...schema.map(({ type }) => datumOf(type))), { seed: 2, numRuns: 12 });
    for (const compression of CODECS[format]) {
      const path = await writeRows(format, schema, rows, { compression, stream: String(compression === "lz4") });
      const whole = readFileSync(path);
      for (let run = 0; run < Number(process.env.FIRESTEEL_FUZZ_RUNS ?? 25); run++) {
        const bytes = Buffer.from(random.chance(0.2) ? whole.subarray(0, 1 + random.below(whole.length)) : whole);
        for (let left = 1 + random.below(3); left > 0; left--)
          bytes[random.below(bytes.length)] = random.pick([0, 255, 127, random.below(256)]);
        writeFileSync(path, bytes);
        const error = await readFiles(format, [path]).then(
          () => undefined,
          (thrown) => thrown,
        );
        if (error !== undefined && !(error instanceof FiresteelError && error.message.includes(path))) throw error;
      }
    }
  }, 600_000);
});

test("ORC skips stripes by their statistics, and never one with a match", async () => {
  const columns = flatType.chain((type) =>
    fc.tuple(fc.constant(type), fc.array(datumOf(type), { minLength: 3, maxLength: 3 })),
  );
  const signs = { "=": [0], "!=": [-1, 1], "<": [-1], ">=": [0, 1] };
  let skipped = 0;
  for (const [type, values] of fc.sample(columns, { seed: 3, numRuns: 25 })) {
    const rows = values.flatMap((value) => Array(256).fill([value]));
    const path = await writeRows("orc", [T.field("c", type)], rows, { "orc.stripe.size": "1" });
    for (const [operator, wanted] of values[0] === null ? [] : Object.entries(signs)) {
      const filters = [{ kind: "Compare", column: "c", type, operator, values: [values[0]], reportsNulls: false }];
      const read = await readFiles("orc", [path], { filters });
      const count = (all) =>
        all.filter(([value]) => value !== null && wanted.includes(Math.sign(compareDatums(value, values[0])))).length;
      expect(count(read.rows)).toBe(count(rows));
      skipped += 3 - read.splits;
    }
  }
  expect(skipped).toBeGreaterThan(50);
});

describe("Avro's schemas", () => {
  const record = (fields, name = "r") => ({ type: "record", name, fields });
  const option = (fields) => ({ avroSchema: JSON.stringify(record(fields)) });
  const FIELDS = [
    { name: "u", type: ["null", "int", "string"] },
    { name: "e", type: { type: "enum", name: "E", symbols: ["A", "B"] } },
    { name: "t", type: { type: "long", logicalType: "timestamp-millis" } },
    { name: "d", type: { type: "bytes", logicalType: "decimal", precision: 5, scale: 1 } },
    { name: "n", type: ["int", "long"] },
  ];
  const schema = parseSchema(
    "u STRUCT<member0: INT, member1: STRING>, e STRING, t TIMESTAMP, d DECIMAL(5, 1), n BIGINT",
  );
  const rows = [
    [[1, null], "A", 5000, -128, 1],
    [[null, "x"], "B", -1000, 128, 2 ** 40],
    [null, "A", 0, 0, 0],
  ];

  test("unions, enums and logical types are written and read by avroSchema", async () => {
    const read = await readFiles("avro", [await writeRows("avro", schema, rows, option(FIELDS))]);
    expect([read.schema, read.rows]).toEqual([schema, rows]);
  });

  test("a reader's schema renames, promotes and fills in", async () => {
    const options = option([
      { name: "m", aliases: ["n"], type: "double" },
      { name: "e", type: { type: "enum", name: "E", symbols: ["B", "C"], default: "C" } },
      { name: "z", type: record([{ name: "l", type: { type: "array", items: "int" } }], "z"), default: { l: [1, 2] } },
    ]);
    const read = await readFiles("avro", [await writeRows("avro", schema, rows, option(FIELDS))], { options });
    expect(read.rows).toEqual([
      [1, "C", [[1, 2]]],
      [2 ** 40, "B", [[1, 2]]],
      [0, "C", [[1, 2]]],
    ]);
  });

  test("the record takes its name from the options", async () => {
    const path = await writeRows("avro", schema, rows, { recordName: "Trip", recordNamespace: "a.b" });
    expect(readFileSync(path, "latin1")).toContain('{"type":"record","name":"Trip","namespace":"a.b"');
  });

  test.each([
    [[[null, "Z", 0, 0, 0]], FIELDS, /`e` holds "Z"/],
    [[[null, "A", null, 0, 0]], FIELDS, /`t` holds a NULL/],
    [rows, FIELDS.slice(1), /`u` is not a field/],
    [rows, [{ name: "u", type: "nothing" }], /option avroSchema is wrong/],
    [rows, [{ name: "u", type: ["null", "r"] }], /contains itself/],
  ])("a misfit is refused", async (values, fields, message) => {
    await expect(writeRows("avro", schema, values, option(fields))).rejects.toThrow(message);
  });

  function container(type, codec, block) {
    const out = new ByteWriter();
    const sized = (bytes) => [out.pushZigzag(bytes.length), out.pushBytes(bytes)];
    out.pushText("Obj\x01\x04");
    for (const text of ["avro.schema", JSON.stringify(type), "avro.codec", codec]) sized(Buffer.from(text));
    out.pushText(`\0${"s".repeat(16)}\x02`);
    sized(block);
    out.pushText("s".repeat(16));
    return out.take();
  }
  const HUGE = Uint8Array.of(0xfe, 0xff, 0xff, 0xff, 0x07, 0, 0, 0, 0);
  const nested = (depth) => (depth === 0 ? "int" : { type: "array", items: nested(depth - 1) });

  test.each([
    ["a block", container("int", "snappy", HUGE)],
    ["an array", container({ type: "array", items: "null" }, "null", HUGE)],
    ["nesting", container(nested(200), "null", HUGE)],
  ])("%s past its limit is refused", async (_, bytes) => {
    await expect(readText("avro", bytes)).rejects.toThrow(/FIRESTEEL_RECORD_TOO_LARGE.*data.txt.*limit/);
  });
});

test.each(["file", "stream"] as const)("apache-arrow and we read each other's %s", async (form) => {
  const table = arrow.tableFromArrays({ s: ["a", "b", "a"], u: Uint16Array.of(1, 2, 65535), f: [0.5, null, 2] });
  const { schema, rows } = await readText("arrow", arrow.tableToIPC(table, form));
  expect(rows).toEqual([
    ["a", 1, 0.5],
    ["b", 2, null],
    ["a", 65535, 2],
  ]);
  const path = await writeRows("arrow", schema, rows, { stream: String(form === "stream") });
  expect(String(arrow.tableFromIPC(readFileSync(path)).toArray())).toBe(String(table.toArray()));
});

describe("text", () => {
  test.each([
    ["a\r\nb\r\rc\n\nd", {}, ["a", "b", "", "c", "", "d"]],
    ["a||b\n|||c", { lineSep: "||" }, ["a", "b\n", "|c"]],
    ["a;;é;", { lineSep: ";" }, ["a", "", "é"]],
    ["a\nb\nc", { wholetext: "true" }, ["a\nb\nc"]],
  ])("%j with %j is cut into lines, wherever its splits fall", async (text, options, lines) => {
    for (const splitBytes of [1, 2, 3, 100])
      expect((await readText("text", text, { options, splitBytes })).rows.flat()).toEqual(lines);
  });

  test.each(CODECS.text)("is written and read with %s", async (compression) => {
    const [spark, path] = [newSession(), join(scratchFolder(), "t")];
    await spark.sql("VALUES ('a'), (NULL), ('é')").write.options({ compression, lineSep: "<>" }).text(path);
    expect(await spark.read.option("lineSep", "<>").textFile(path).collect()).toEqual(["a", "", "é"]);
  });

  test.each([
    [
      "xz",
      "/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4ADmAD9dADYaSh8IoCtv/pTGQdMBWdXgQJCCtKMCOYt6s0Ljd6CGR2C45eR7MxQbdWRj+Im1HION3MxNt8udWvQBvN1pAAAA5xgMDOj19M8AAVvnAQAAAENQVIexxGf7AgAAAAAEWVo=",
    ],
    [
      "zstd",
      "KLUv/STnFQMAhAJsaW5lIDEKMjM0NTY3ODkxMDEyMzQ1Njc4OTIwMTIzNDU2Nzg5MzAKHQBgCMgHMgNZQD6QGcgC8oHMQG5gCMgHMgNZQD6QGcgC8oHMVnIDQ8A4MBgYAsaBwcAQMFdXMQJVcjep",
    ],
    [
      "bzip2",
      "QlpoOTFBWSZTWURMFW8AAFXZAAAQQAB/4AIlIABIjTVDeqf6qYgNqn6omhobUeb56xOzzMBgAGCSSTVJLAXp3SptpRWKqqqqxagFQDcAqAfi7kinChIIiYKt4A==",
    ],
    [
      "lz4",
      "BCJNGGRAp4IAAABxbGluZSAxCgcAEjIHABIzBwASNAcAEjUHABI2BwASNwcAEjgHABI5BwAjMTAIAANIABMxSQATMUoAEzFLABMxTAATMU0AEzFOABMxTwATMVAAEzJQABMyUAATMlAAEzJQABMyUAATMlAAEzJQABMyUAATMlAAsDI5CmxpbmUgMzAKAAAAABBOiBo=",
    ],
  ])("what the %s command wrote is read, also when two files are joined", async (_, base64) => {
    const [bytes, lines] = [Buffer.from(base64, "base64"), Array.from({ length: 30 }, (_, i) => `line ${i + 1}`)];
    expect((await readText("text", Buffer.concat([bytes, bytes]))).rows.flat()).toEqual([...lines, ...lines]);
  });

  test("only one string can be written", async () => {
    await expect(newSession().range(1).write.text(join(scratchFolder(), "t"))).rejects.toThrow(/one STRING column/);
  });
});

test("binaryFile gives a row for each file", async () => {
  const path = saved("hi", "a b");
  const frame = newSession().read.format("binaryFile").load(path);
  const rows = await tuples(
    frame.selectExpr("path", "int(length)", "string(content)", "year(modificationTime) > 2000"),
  );
  expect(rows).toEqual([[`file:${path}`, 2, "hi", true]]);
  await expect(frame.write.format("binaryFile").save(`${path}2`)).rejects.toThrow(/can only be read/);
});

test.each([
  [
    "an RGBA PNG",
    encodePng({ width: 2, height: 1, data: Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8) }),
    [1, 2, 4, 24, "0302010407060508"],
  ],
  ["a grey PNG", encodePng({ width: 1, height: 2, channels: 1, data: Uint8Array.of(9, 10) }), [2, 1, 1, 0, "090A"]],
  [
    "a PNG with a palette",
    encodePng({
      width: 2,
      height: 1,
      depth: 4,
      channels: 1,
      palette: [
        [1, 2, 3],
        [4, 5, 6],
      ],
      data: Uint8Array.of(0x10),
    }),
    [1, 2, 3, 16, "060504030201"],
  ],
  [
    "a JPEG",
    jpeg.encode({ width: 1, height: 1, data: Uint8Array.of(255, 0, 0, 255) }, 100).data,
    [1, 1, 3, 16, "0000FE"],
  ],
  ["something else", "text", [-1, -1, -1, -1, ""]],
])("image reads %s", async (_, bytes, row) => {
  const [reader, path] = [newSession().read.format("image"), saved(bytes)];
  const columns = ["image.height", "image.width", "image.nChannels", "image.mode", "hex(image.data)"];
  expect(await tuples(reader.load(path).selectExpr(...columns))).toEqual([row]);
  expect(await reader.option("dropInvalid", true).load(path).count()).toBe(row[0] < 0 ? 0 : 1);
});
