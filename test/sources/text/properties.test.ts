import fc from "fast-check";
import { expect, test } from "vitest";
import { type DataType, type Field, field } from "../../../src/core/data-types.js";
import type { Datum } from "../../../src/core/datum.js";
import { toWide } from "../../../src/core/wide.js";
import { parseSchema } from "../../../src/text/ddl.js";
import { type FormatName, readFiles, saved, writeRows } from "./text-formats.js";

const textOf = (pieces: string[], maxLength: number) => fc.string({ unit: fc.constantFrom(...pieces), maxLength });
const strings = textOf([..."a,;\"'\\\n\r\t #{}é😀\x01\ufeff"], 6);
const wide = (bound: bigint) => fc.oneof(fc.bigInt(-bound, bound - 1n), fc.bigInt(-999n, 999n)).map(toWide);

function datumsOf(type: DataType): fc.Arbitrary<Datum> {
  return fc.option(presentDatumsOf(type));
}

function presentDatumsOf(type: DataType): fc.Arbitrary<Datum> {
  switch (type.kind) {
    case "boolean":
      return fc.boolean();
    case "float":
      return fc.float();
    case "double":
      return fc.oneof(
        fc.double(),
        fc.integer().map((n) => n / 7),
      );
    case "bigint":
    case "day_time_interval":
      return wide(2n ** 63n);
    case "timestamp":
    case "timestamp_ntz":
      return fc.oneof(wide(2n ** 62n), wide(2n ** 52n));
    case "decimal":
      return wide(10n ** BigInt(type.precision) - 1n);
    case "string":
      return strings;
    case "binary":
      return fc.uint8Array({ maxLength: 5 });
    case "array":
      return fc.array(datumsOf(type.element), { maxLength: 3 });
    case "map":
      return fc.uniqueArray(fc.tuple(strings, datumsOf(type.value)), { maxLength: 3, selector: ([key]) => key });
    case "struct":
      return fc.tuple(...type.fields.map((child) => datumsOf(child.type)));
    default:
      return fc.integer();
  }
}

const FLAT = parseSchema(
  `a STRING, b STRING, c BOOLEAN, d INT, e BIGINT, f FLOAT, g DOUBLE, h DECIMAL(38,10), i DECIMAL(16,2), j DATE,
  k TIMESTAMP, l TIMESTAMP_NTZ, m INTERVAL YEAR TO MONTH, n INTERVAL DAY TO SECOND`,
);
const NESTED = parseSchema("o BINARY, p ARRAY<STRUCT<x:STRING,y:ARRAY<BIGINT>>>, q MAP<STRING,DECIMAL(20,2)>");
const UNTRIMMED = { ignoreLeadingWhiteSpace: "false", ignoreTrailingWhiteSpace: "false" };

test.each<[FormatName, Field[], Record<string, string>]>([
  ["csv", FLAT, UNTRIMMED],
  ["csv", FLAT.slice(0, 2), UNTRIMMED],
  [
    "csv",
    FLAT.slice(0, 3),
    { ...UNTRIMMED, header: "true", escape: '"', sep: "\t", lineSep: "\r\n", compression: "gzip" },
  ],
  ["csv", FLAT, { ...UNTRIMMED, quoteAll: "true", header: "true", encoding: "UTF-16", compression: "deflate" }],
  ["json", [...FLAT, ...NESTED], {}],
  ["json", NESTED, { pretty: "true", ignoreNullFields: "false" }],
])("%s gives back what it wrote, at any split size (%#)", async (format, columns, options) => {
  const tables = fc
    .subarray(columns, { minLength: 1 })
    .chain((schema) =>
      fc.tuple(fc.constant(schema), fc.array(fc.tuple(...schema.map(({ type }) => datumsOf(type))), { maxLength: 6 })),
    );
  const property = fc.asyncProperty(tables, fc.integer({ min: 8, max: 400 }), async ([schema, rows], splitBytes) => {
    const path = await writeRows(format, schema, rows, options);
    const read = await readFiles(format, [path], { schema, options, splitBytes });
    expect([read.rows, read.warnings]).toEqual([rows, ""]);
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

const CSV_PIECES = ["a", "1", ",", ",", '"', '"', "\\", "\n", "\n", "\r", " ", "#", "é"];
const JSON_PIECES = [
  '{"a":',
  '{"a":1}',
  '{"b":"',
  "{",
  "}",
  "}",
  "[",
  "]",
  '"',
  "'",
  ",",
  "\\",
  "\n",
  "\r",
  "1",
  "//",
  "/*",
  "*/",
];

test.each<[FormatName, string[], Record<string, string>]>([
  ["csv", CSV_PIECES, {}],
  ["csv", CSV_PIECES, { header: "true", comment: "#", ignoreLeadingWhiteSpace: "true", multiLine: "true" }],
  ["csv", CSV_PIECES, { sep: ",,", keepBlankRows: "true" }],
  ["json", JSON_PIECES, { multiLine: "false", allowComments: "true" }],
  ["json", JSON_PIECES, { multiLine: "true", allowComments: "true" }],
])("any %s text gives the same rows at any split size (%#)", async (format, pieces, options) => {
  const schema = [...FLAT.slice(0, 2), field("_corrupt_record", FLAT[0].type)];
  const texts = fc.array(fc.constantFrom(...pieces), { minLength: 10, maxLength: 40, size: "max" });
  const property = fc.asyncProperty(texts, fc.integer({ min: 1, max: 20 }), async (text, splitBytes) => {
    const paths = [saved(text.join(""))];
    const whole = await readFiles(format, paths, { schema, options });
    expect((await readFiles(format, paths, { schema, options, splitBytes })).rows).toEqual(whole.rows);
  });
  await fc.assert(property, { seed: 1, numRuns: 80 });
});
