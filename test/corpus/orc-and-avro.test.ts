import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { gunzipSync } from "node:zlib";
import avsc from "avsc";
import { describe, expect, test } from "vitest";
import { machineTimeZone, timeZoneOf } from "../../src/core/time-zone.js";
import { toWide } from "../../src/core/wide.js";
import { decompressorOf } from "../../src/sources/avro/avro-codecs.js";
import { readBlocks, readHeader } from "../../src/sources/avro/container.js";
import { openInput } from "../../src/storage/input-file.js";
import { formatDecimal } from "../../src/text/numbers.js";
import { readFiles } from "../sources/text/text-formats.js";
import { newSession, tuples } from "../support/sessions.js";
import { hasSharedData, sharedPath } from "./shared-data.js";

const filesEnding = (ending) =>
  hasSharedData
    ? readdirSync(sharedPath("data"), { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile() && entry.name.endsWith(ending))
        .map((entry) => `${entry.parentPath}/${entry.name}`.slice(sharedPath("data/").length))
    : [];
const pathOf = (name) => sharedPath("data", name);
const expectedOf = (name) => pathOf(name.replace(/^orc\/(.*)\.orc$/, "orc/expected/$1.jsn.gz"));

/** A value of an expected file, whose numbers have been quoted to keep their digits, as a datum. */
function fromOrcJson(json, type) {
  if (json === null) return null;
  switch (type.kind) {
    case "boolean":
    case "string":
      return json;
    case "binary":
      return Uint8Array.from(json);
    case "float":
      return Math.fround(json);
    case "double":
      return Number(json);
    case "decimal": {
      const [whole, fraction = ""] = json.split(".");
      return toWide(BigInt(whole + fraction.padEnd(type.scale, "0")));
    }
    case "date":
      return Date.parse(json) / 86_400_000;
    case "timestamp": {
      const [seconds, fraction] = json.split(".");
      const local = 1000n * BigInt(Date.parse(`${seconds}Z`)) + BigInt(fraction.padEnd(6, "0").slice(0, 6));
      return timeZoneOf(machineTimeZone()).toInstant(toWide(local));
    }
    case "array":
      return json.map((item) => fromOrcJson(item, type.element));
    case "map":
      return json.map(({ key, value }) => [fromOrcJson(key, type.key), fromOrcJson(value, type.value)]);
    case "struct": {
      const values = "tag" in json ? { tag: json.tag, [`field${json.tag}`]: json.value } : json;
      return type.fields.map((field) => fromOrcJson(values[field.name] ?? null, field.type));
    }
    default:
      return toWide(BigInt(json));
  }
}

/** Floats were printed with seven digits, and the decimals of Hive 0.11, read as DECIMAL(38, 10), with six places. */
const comparable = (row, schema) =>
  row.map((value, i) => {
    const { kind, precision, scale } = schema[i].type;
    if (value !== null && precision === 38 && scale === 10) return BigInt(value) / 10_000n;
    return kind === "float" ? value?.toPrecision(7) : value;
  });

describe.skipIf(!hasSharedData)("apache/orc", () => {
  const names = filesEnding(".orc").filter((name) => name.startsWith("orc/"));

  test.each(names.filter((name) => existsSync(expectedOf(name))))("%s has its expected values", async (name) => {
    const { schema, rows } = await readFiles("orc", [pathOf(name)]);
    const text = String(gunzipSync(readFileSync(expectedOf(name))));
    const quoted = text.replace(/"(?:\\.|[^"\\])*"|-?\d[\d.e+-]*/g, (token) =>
      token[0] === '"' ? token : `"${token}"`,
    );
    const expected = quoted
      .split("\n")
      .filter((line) => line !== "")
      .map((line) => JSON.parse(line))
      .map((json) =>
        fromOrcJson(typeof json === "string" ? { value: json } : json, { kind: "struct", fields: schema }),
      );
    expect(rows.length).toBe(expected.length);
    for (const [i, row] of rows.entries()) {
      const [ours, theirs] = [comparable(row, schema), comparable(expected[i], schema)];
      if (!isDeepStrictEqual(ours, theirs)) expect(ours).toEqual(theirs);
    }
  });

  test.each(names.filter((name) => !name.includes("demo")))("%s keeps its values under filters", async (name) => {
    const { schema, rows } = await readFiles("orc", [pathOf(name)]);
    for (const [i, { name: column, type }] of schema.entries()) {
      for (const value of [rows[0]?.[i], rows.at(-1)?.[i]].filter(
        (each) => each !== undefined && typeof each !== "object",
      )) {
        const filter = { kind: "Compare", column, type, operator: "=", values: [value], reportsNulls: false };
        const kept = await readFiles("orc", [pathOf(name)], { columns: [i], filters: [filter] });
        expect(kept.rows.filter((row) => row[0] === value).length).toBe(rows.filter((row) => row[i] === value).length);
      }
    }
  });

  // The files that have no expected one. These are Spark's answers.
  test.each([
    ["orc/TestVectorOrcFile.testZstd.0.12.orc", "10000,191253372974"],
    ["orc/complextypes_iceberg.orc", "1,2349187153"],
    ["orc/demo-12-zlib.orc", "1920800,-527768648860"],
    ["book/people/users.orc", "2,-734054659"],
    ["book/flights/summary-data/orc/2010-summary.orc", "255,-38796279181"],
  ])("%s", async (name, answer) => {
    const frame = newSession().read.orc(pathOf(name));
    // Maps cannot be hashed.
    const hash = name.includes("complextypes") ? "crc32(to_json(struct(*)))" : "hash(*)";
    const digest = frame.selectExpr("count(*)", `string(sum(${hash}))`);
    expect((await tuples(digest))[0].join()).toBe(answer);
  });
});

const LONG = avsc.types.LongType.__with({
  fromBuffer: (bytes) => bytes.readBigInt64LE(),
  toBuffer: (value) => Buffer.from(BigInt64Array.of(value).buffer),
  fromJSON: BigInt,
  toJSON: Number,
  isValid: (value) => typeof value === "bigint",
  compare: (a, b) => Number(a - b),
});

/** A value from avsc, which knows no logical types, as a datum. */
function fromAvsc(value, json, type) {
  if (value === null) return null;
  if (Array.isArray(json))
    return fromAvsc(
      value,
      json.find((branch) => branch !== "null"),
      type,
    );
  if (json.logicalType === "decimal") {
    const unscaled = toWide(BigInt.asIntN(8 * value.length, BigInt(`0x${value.toString("hex")}`)));
    return type.kind === "string" ? formatDecimal(unscaled, json.scale) : unscaled;
  }
  if (type.kind === "struct") return json.fields.map((f, i) => fromAvsc(value[f.name], f.type, type.fields[i].type));
  if (type.kind === "array") return value.map((item) => fromAvsc(item, json.items, type.element));
  if (type.kind === "map") return Object.keys(value).map((key) => [key, fromAvsc(value[key], json.values, type.value)]);
  if (/timestamp-millis/.test(json.logicalType)) return toWide(1000n * BigInt(value));
  if (typeof value === "bigint") return toWide(value);
  return Buffer.isBuffer(value) ? new Uint8Array(value) : value;
}

describe.skipIf(!hasSharedData)("Avro files", () => {
  test.each(filesEnding(".avro"))("%s has the values that avsc finds", async (name) => {
    const { schema, rows } = await readFiles("avro", [pathOf(name)], { splitBytes: 100 });
    const input = await openInput(pathOf(name));
    const header = await readHeader(input);
    const json = JSON.parse(header.schema);
    const type = avsc.Type.forSchema(json, { registry: { long: LONG } });
    const expected = [];
    for await (const block of readBlocks(input, header, header.syncAt, input.size)) {
      const bytes = Buffer.from(await (await decompressorOf(header.codec, name))(block.bytes));
      for (let at = 0; at < bytes.length; ) {
        const { value, offset } = type.decode(bytes, at);
        expected.push(fromAvsc(value, json, { kind: "struct", fields: schema }));
        at = offset;
      }
    }
    await input.close();
    expect(rows).toEqual(expected);
    const counts = JSON.parse(readFileSync(pathOf("avro/row-counts.json"), "utf8"));
    expect(rows.length).toBe(counts[name.slice("avro/".length)] ?? expected.length);
  });

  test.each(filesEnding(".avro").filter((name) => /weather|alltypes_plain/.test(name)))(
    "%s is as it is without a codec",
    async (name) => {
      const plain = name.replace(/(weather|plain)[-.]\w+\.avro/, "$1.avro");
      expect((await readFiles("avro", [pathOf(name)])).rows).toEqual((await readFiles("avro", [pathOf(plain)])).rows);
    },
  );
});
