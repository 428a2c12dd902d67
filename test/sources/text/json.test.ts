import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { arrayType, field, INT } from "../../../src/core/data-types.js";
import { parseSchema } from "../../../src/text/ddl.js";
import { day, instant, type Reading, readText, writtenText } from "./text-formats.js";

const json = (content: string | Uint8Array, reading?: Reading) => readText("json", content, reading);

describe("inference", () => {
  test.each<[string, Record<string, string>, string, unknown[]]>([
    ["1|9223372036854775807", {}, "bigint", [1, 2n ** 63n - 1n]],
    ["1|12345678901234567890123", {}, "decimal(23,0)", [1, 12345678901234567890123n]],
    ["1|2.5|NaN", {}, "double", [1, 2.5, Number.NaN]],
    ['1.50|{"a": 1}|"x"', {}, "string", ["1.50", '{"a": 1}', "x"]],
    ["[]|null", {}, "array<string>", [[], null]],
    [
      '[{"b":1},{"a":true,"e":{}}]',
      {},
      "array<struct<a:boolean,b:bigint>>",
      [
        [
          [null, 1],
          [true, null],
        ],
      ],
    ],
    ['{"__proto__":1}', {}, "struct<__proto__:bigint>", [[1]]],
    [String.raw`"\u00e9\ud83d\ude00\ud800\n\/"|'it\'s'`, {}, "string", ["é😀\ufffd\n/", "it's"]],
    ["0.10|12.5", { prefersDecimal: "true" }, "decimal(4,2)", [10, 1250]],
    ["1|true", { primitivesAsString: "true" }, "string", ["1", "true"]],
    ['"2020-01-02T03:04:05Z"', { inferTimestamp: "true" }, "timestamp", [instant("2020-01-02T03:04:05Z")]],
    ['{"a":1,"b":null}', { dropFieldIfAllNull: "true" }, "struct<a:bigint>", [[1]]],
    ["/* c */ 007", { allowComments: "true", allowNumericLeadingZeros: "true" }, "bigint", [7]],
    [
      '{a:"\\$\t"}',
      {
        allowUnquotedFieldNames: "true",
        allowBackslashEscapingAnyCharacter: "true",
        allowUnquotedControlChars: "true",
      },
      "struct<a:string>",
      [["$\t"]],
    ],
  ])("%s with %j is %s", async (values, options, type, datums) => {
    const { types, rows } = await json(
      values
        .split("|")
        .map((value) => `{"x":${value}}`)
        .join("\n"),
      { options },
    );
    expect([types, rows.flat()]).toEqual([`x ${type}`, datums]);
  });

  test("a malformed record adds only the corrupt column", async () => {
    const { types, rows, warnings } = await json('{"a":1}\n{"a":"x","b":\n');
    expect([types, rows]).toEqual([
      "_corrupt_record string, a bigint",
      [
        [null, 1],
        ['{"a":"x","b":', null],
      ],
    ]);
    expect(warnings).toContain("data.txt:2: the record is malformed");
  });
});

describe("files as people save them", () => {
  const records = [
    { a: 1, b: "é}" },
    { a: 2, b: '"{' },
  ];
  const lines = records.map((record) => JSON.stringify(record)).join("\n");

  test.each<[string, string | Uint8Array]>([
    ["a byte-order mark", `\ufeff${lines}`],
    ["UTF-16", iconv.encode(lines, "utf-16")],
    ["windows-1252", iconv.encode(lines, "windows-1252")],
    ["gzip", gzipSync(lines)],
    ["CR and blank lines", lines.replace("\n", "\r  \r")],
    ["an array on one line", JSON.stringify(records)],
    ["an array over many", JSON.stringify(records, null, 2)],
    ["pretty records", records.map((record) => JSON.stringify(record, null, 2)).join("\n")],
    ["no line breaks", lines.replace("\n", "")],
  ])("%s", async (_, content) => {
    expect((await json(content, { splitBytes: 8 })).rows).toEqual(records.map(Object.values));
  });

  test("a long array on one line is read in splits", async () => {
    const { rows, splits } = await json(JSON.stringify(Array(10_000).fill(records[0])), { splitBytes: 20_000 });
    expect([rows.length, splits > 5]).toEqual([10_000, true]);
  });
});

describe("schemas and modes", () => {
  test("reads each type as Spark does", async () => {
    const schema = parseSchema(
      "a DOUBLE, b DECIMAL(3,1), c TIMESTAMP, d BINARY, e MAP<STRING,INT>, f ARRAY<INT>, g STRING, h STRUCT<p:INT,q:INT>, i DATE",
    );
    const text =
      '{"a":"NaN","b":"1.5","c":1,"d":"YQ==","e":{"x":1},"f":[1,"a"],"g":1.50,"h":{"p":[],"q":1},"i":"14/03/2024"}';
    expect((await json(text, { schema })).rows).toEqual([
      [Number.NaN, 15, 1e6, Uint8Array.of(97), [["x", 1]], null, "1.50", [null, 1], day("2024-03-14")],
    ]);
  });

  test.each<[string, unknown[]]>([
    ['[{"a":2},{"a":3}]', [2, 3]],
    ['{"a":1,"a":2}', [2]],
    ['{"A":9}', [null]],
    ["[]", []],
  ])("%s is sound", async (text, values) => {
    const reading = { schema: parseSchema("a INT"), options: { mode: "FAILFAST" } };
    expect((await json(text, reading)).rows.flat()).toEqual(values);
  });

  test.each([
    "5",
    "null",
    '{"a":',
    '{"a":"7"}',
    '{"a":1.0}',
    "[1]",
    '{"a":1,}',
    '{"a":01}',
    `{"b":${"[".repeat(5000)}`,
  ])("malformed line %#", async (line) => {
    const [text, schema] = [`{"a":1}\n${line}\n{"a":2}`, parseSchema("a INT, _corrupt_record STRING")];
    expect((await json(text, { schema })).rows).toEqual([
      [1, null],
      [null, line],
      [2, null],
    ]);
    expect((await json(text, { schema, columns: [], options: { mode: "DROPMALFORMED" } })).rows).toHaveLength(2);
  });

  test("a row type ignores case, though an exact name wins", async () => {
    const { rows } = await json('{"ID":1.0}\n{"id":2,"ID":3}', { rowType: parseSchema("id INT") });
    expect(rows).toEqual([[1], [2]]);
  });

  test.each<[string, Reading["rowType"], RegExp]>([
    ['[\n{"p":{"x":1}},\n{"p":\n{"x":"no"}}]', parseSchema("p STRUCT<x:INT>"), /:4: column `p.x` holds "no"/],
    ['{"a":1}\n{}', parseSchema("a INT NOT NULL"), /:2: column `a` has no value/],
    ['{"a":[null]}', [field("a", arrayType(INT, false))], /column `a.element` has no value/],
    ['[\n{"a":1},\n', parseSchema("a INT"), /the file ends before its array does/],
    ['// note\n{"a":1}', parseSchema("a INT"), /allowComments/],
  ])("a row type refuses %j", (text, rowType, message) => expect(json(text, { rowType })).rejects.toThrow(message));
});

test.each<[Record<string, string>, string]>([
  [{}, '{"a":"é\\n","c":"NaN","d":[1,null],"e":{"x":1}}\n'],
  [
    { ignoreNullFields: "false", writeNonAsciiCharacterAsCodePoint: "true" },
    '{"a":"\\u00E9\\n","b":null,"c":"NaN","d":[1,null],"e":{"x":1}}\n',
  ],
  [{ pretty: "true" }, '{\n  "a" : "é\\n",\n  "c" : "NaN",\n  "d" : [ 1, null ],\n  "e" : {\n    "x" : 1\n  }\n}\n'],
])("writes with %j", async (options, text) => {
  const schema = parseSchema("a STRING, b INT, c DOUBLE, d ARRAY<INT>, e STRUCT<x:INT>");
  expect(await writtenText("json", schema, [["é\n", null, Number.NaN, [1, null], [1]]], options)).toBe(text);
});
