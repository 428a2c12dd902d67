import { expect, test } from "vitest";
import { timeZoneOf } from "../../src/core/time-zone.js";
import { datetimeFormatter } from "../../src/text/datetime-pattern-format.js";
import { datetimeParser } from "../../src/text/datetime-pattern-parse.js";
import { formatTimestamp, parseTimestamp } from "../../src/text/datetimes.js";

// The answers are those of Spark 4.0.
const zone = timeZoneOf("America/Los_Angeles");

test.each([
  ["y yy yyyyy G GGGG", "2020 20 02020 AD Anno Domini"],
  ["M MMM MMMM LLL d D DDD", "1 Jan January Jan 9 9 009"],
  ["E EEEE F Q QQ QQQ QQQQ", "Thu Thursday 2 1 01 Q1 1st quarter"],
  ["a h K k H m s S SSSSSSSSS", "AM 12 0 24 0 4 5 1 120000000"],
  ["VV z zzzz O OOOO", "America/Los_Angeles PST Pacific Standard Time GMT-8 GMT-08:00"],
  ["X XX XXX XXXX XXXXX x Z ZZZZ ZZZZZ", "-08 -0800 -08:00 -0800 -08:00 -08 -0800 GMT-08:00 -08:00"],
  ["'o''clock' ''[yyyy", "o'clock '2020"],
])("prints %s", (pattern, text) => {
  expect(datetimeFormatter(pattern).timestamp(parseTimestamp("2020-01-09 00:04:05.12", zone)!, zone)).toBe(text);
});

test("leaves out an optional section whose fields the value lacks", () => {
  expect(datetimeFormatter("yyyy[ HH][XXX]").timestampNtz(0)).toBe("1970 00");
  expect(() => datetimeFormatter("yyyy HH").date(0)).toThrow("fields that a DATE lacks");
});

test.each([
  ["1/2/2020", "M/d/yyyy", "2020-01-02 00:00:00"],
  ["1/2/2020", "MM/dd/yyyy", undefined],
  ["2020-02-30", "yyyy-MM-dd", undefined],
  ["2020-01-01 x", "yyyy-MM-dd", undefined],
  ["12", "hh", "1970-01-01 00:00:00"],
  ["01 pm", "hh a", "1970-01-01 13:00:00"],
  ["13 am", "HH a", undefined],
  ["24", "HH", undefined],
  ["24", "kk", "1970-01-01 00:00:00"],
  ["99 jan", "yy MMM", "2099-01-01 00:00:00"],
  ["January", "MMM", undefined],
  ["5.1", "s.SSS", "1970-01-01 00:00:05.1"],
  ["2020 366", "yyyy DDD", "2020-12-31 00:00:00"],
  ["366", "DDD", undefined],
  ["12345", "yyyy", undefined],
  ["+12345", "yyyy", "+12345-01-01 00:00:00"],
  ["0005 BC", "yyyy G", "-0004-01-01 00:00:00"],
  ["202012", "yyyyMd", undefined],
  ["Pacific Standard Time", "zzzz", "1970-01-01 00:00:00"],
  ["+0130", "X", "1969-12-31 14:30:00"],
  ["GMT+1", "O", "1969-12-31 15:00:00"],
  ["Z", "Z", undefined],
])("parses %s as %s", (text, pattern, local) => {
  const micros = datetimeParser(pattern).timestamp(text, zone);
  expect(micros === undefined ? undefined : formatTimestamp(zone.toLocal(micros))).toBe(local);
});

test.each([
  ["YYYY", "DATETIME_PATTERN_RECOGNITION"],
  ["MMMMM", "DATETIME_PATTERN_RECOGNITION"],
  ["E", "DATETIME_PATTERN_RECOGNITION"],
  ["e", "DATETIME_WEEK_BASED_PATTERN"],
  ["Q", "ILLEGAL_CHARACTER"],
  ["n", "ILLEGAL_CHARACTER"],
  ["'a", "WITH_SUGGESTION"],
])("refuses to parse with %s", (pattern, code) => expect(() => datetimeParser(pattern)).toThrow(`.${code}]`));
