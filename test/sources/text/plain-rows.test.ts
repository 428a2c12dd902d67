import fc from "fast-check";
import { expect, test, vi } from "vitest";
import * as T from "../../../src/core/data-types.js";
import * as plainRows from "../../../src/sources/lines/plain-rows.js";
import { RowSink } from "../../../src/sources/lines/row-sink.js";
import { type FormatName, type Reading, readText } from "./text-formats.js";

/** The rows, and how many of them the general reader read; or the error without its file. */
async function outcome(name: FormatName, text: string, reading: Reading) {
  const general = vi.spyOn(RowSink.prototype, "endRow");
  try {
    const { rows, warnings } = await readText(name, text, reading);
    return { result: { rows, warnings: warnings.replace(/\S*data\.txt/g, "") }, general: general.mock.calls.length };
  } catch (error) {
    return { result: (error as Error).message.replace(/\S*data\.txt/g, ""), general: 1 };
  } finally {
    general.mockRestore();
  }
}

/** Checks that the kernel changes nothing, and gives the number of rows that the general reader read. */
async function compare(name: FormatName, text: string, reading: Reading) {
  const { result, general } = await outcome(name, text, reading);
  const stuck = vi.spyOn(plainRows, "readPlainRows").mockReturnValue({ isStuck: true });
  const expected = await outcome(name, text, reading).finally(() => stuck.mockRestore());
  expect(result, text.slice(0, 200)).toEqual(expected.result);
  return { withKernel: general, without: expected.general };
}

const matching = (pattern: RegExp) => fc.stringMatching(pattern, { size: "medium" });
const NUMBER = fc.oneof(
  matching(/^-?\d{1,10}$/),
  matching(/^-?[1-9]\d{0,3}\.\d{1,18}$/),
  matching(/^-?[1-9]\d{14,19}$/),
  fc.constantFrom("-0", "2147483648", "-2147483648", "9223372036854775808", "9007199254740993", "1e3", "1.", ".5", "-"),
);
const TIME = matching(
  /^(19|20|00)\d\d-(0\d|12)-[0-3][019]([ T][0-2]\d:[0-6]\d:\d\d(\.\d{0,8})?(Z|[+-][01]\d:[036]0)?)?$/,
);
const WORD = fc.constantFrom(
  "true",
  "false",
  "TRUE",
  "falsy",
  "null",
  "NA",
  "",
  " ",
  "é",
  "a\tb",
  "#",
  "a longer run of plain text",
);
const ESCAPES = matching(/^(a|é|\\[nrtb"\\/x]|\\u(00e9|20AC|0041|d83d|de00|d83d\\ude00|12g4)){0,4}$/);
const TYPES: [T.DataType, fc.Arbitrary<string>][] = [
  ...[T.TINYINT, T.INT, T.BIGINT, T.DOUBLE, T.FLOAT, T.decimalType(6, 2), T.decimalType(38, 10)].map(
    (type): [T.DataType, fc.Arbitrary<string>] => [type, NUMBER],
  ),
  [T.DATE, TIME],
  [T.TIMESTAMP, TIME],
  [T.TIMESTAMP_NTZ, TIME],
  [T.BOOLEAN, WORD],
  [T.STRING, fc.oneof(WORD, ESCAPES)],
];
const CELL = fc.constantFrom(...TYPES).chain(([type, text]) =>
  fc.record({
    type: fc.constant(type),
    text: fc.oneof({ arbitrary: text, weight: 9 }, WORD),
    isQuoted: fc.boolean(),
    isNullable: fc.boolean(),
  }),
);
const BREAK = fc.constantFrom("\n", "\r\n", "\r", "", "\n\n");
const RUNS = { seed: 1, numRuns: 250 };

test("the CSV kernel reads a record as the general reader does", async () => {
  const options = fc.constantFrom({}, { nullValue: "NA" }, { nullValue: "" }, { comment: "#" }, { quote: "" });
  const records = fc.sample(fc.tuple(CELL, WORD, BREAK, options), RUNS);
  let plain = 0;
  for (const [{ type, text, isQuoted, isNullable }, other, end, given] of records) {
    const schema = [T.field("o", T.STRING), T.field("x", type, isNullable)];
    const line = `${other},${isQuoted ? `"${text}"` : text}${end}`;
    plain += Number((await compare("csv", line, { schema, options: { sep: ",", ...given } })).withKernel === 0);
  }
  expect(plain).toBeGreaterThan(records.length / 5);
});

test("the JSON kernel reads a record as the general reader does", async () => {
  const others = [
    '"o":[1,{"a":"\\n"},[]]',
    '"o": -1.5e+3',
    '"o":01',
    '"o":[1,]',
    '"o":{"a"}',
    '"x":null',
    '"X":1',
    '"o":nul',
  ];
  const other = fc.oneof(
    fc.constantFrom(...others),
    fc.json({ maxDepth: 2 }).map((value) => `"o":${value}`),
  );
  const records = fc.sample(fc.tuple(CELL, other, fc.boolean(), BREAK), RUNS);
  let plain = 0;
  for (const [i, [{ type, text, isQuoted, isNullable }, extra, isFirst, end]] of records.entries()) {
    const isText = type.kind === "string" || T.isDatetime(type);
    const member = `"x": ${isText !== (isQuoted && i % 4 === 0) ? `"${text}"` : text}`;
    const line = `{${isFirst ? `${member}, ${extra}` : `${extra},${member}`}}${end}`;
    const reading = { rowType: [T.field("x", type, isNullable)], options: { multiLine: "false", mode: "PERMISSIVE" } };
    plain += Number((await compare("json", line, reading)).withKernel === 0);
  }
  expect(plain).toBeGreaterThan(records.length / 8);
});

test.each<[FormatName, (i: number) => string, string]>([
  ["csv", (i) => `${i},${i % 7 === 0 ? "" : "x".repeat(i % 90)}`, '1,"two\r\nlines"\r\nnone,x'],
  [
    "json",
    (i) => (i % 7 === 0 ? `{"n":${i}}` : `{"s":"${"x".repeat(i % 90)}","n":${i}}`),
    '{\'n\':1} {"n":2}\r\n {"n":',
  ],
])("%s goes back to the kernel after records that are not plain", async (name, line, odd) => {
  const lines = Array.from({ length: 12_000 }, (_, i) => ([3, 4000, 11_999].includes(i) ? odd : line(i)));
  const schema = [T.field("n", T.INT), T.field("s", T.STRING), T.field("_corrupt_record", T.STRING)];
  const general = await compare(name, lines.join("\r\n"), { schema });
  expect(general.withKernel).toBeGreaterThan(2);
  expect(general.without).toBeGreaterThan(lines.length);
  expect(general.withKernel).toBeLessThan(2000);
});
