import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeUtf8 } from "../../src/columnar/utf8.js";
import { civilFromDays, daysFromCivil } from "../../src/core/calendar.js";
import { timeZoneOf } from "../../src/core/time-zone.js";
import * as datetimes from "../../src/text/datetimes.js";
import * as numbers from "../../src/text/numbers.js";
import { PlainNumber } from "../../src/text/plain-number.js";

const { formatDate, formatTimestamp, parseDate, parseTimestamp, parseTimestampNtz } = datetimes;

test("the calendar agrees with Date, and covers every 32-bit day", () => {
  const agrees = fc.property(fc.integer({ min: -1e8, max: 1e8 }), (days) => {
    const date = new Date(days * 86_400_000);
    const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
    expect(civilFromDays(days)).toEqual({ year, month, day });
    expect(daysFromCivil(year, month, day)).toBe(days);
  });
  fc.assert(agrees, { seed: 1, numRuns: 500 });
  expect([formatDate(2 ** 31 - 1), formatDate(-(2 ** 31))]).toEqual(["+5881580-07-11", "-5877641-06-23"]);
  expect([parseDate("+5881580-07-11"), parseDate("+5881580-07-12")]).toEqual([2 ** 31 - 1, undefined]);
});

test.each([
  ["America/Los_Angeles", "2021-03-14 02:30:00", "2021-03-14 10:30:00"],
  ["America/Los_Angeles", "2021-11-07 01:30:00.5", "2021-11-07 08:30:00.5"],
  ["America/Los_Angeles", "1700-01-01", "1700-01-01 07:52:58"],
  ["America/Los_Angeles", "9999-07-01 0:0:0", "9999-07-01 07:00:00"],
  ["Pacific/Apia", "2011-12-30 12:00", "2011-12-30 22:00:00"],
  ["GMT+5:30", "2020-01-01T00:00:00.1234567", "2019-12-31 18:30:00.123456"],
  ["-0800", " 2020-1-1 12:00:00 Europe/Paris ", "2020-01-01 11:00:00"],
  ["Z", "294247-01-10 04:00:54.775807", "+294247-01-10 04:00:54.775807"],
])("in %s, %s is %s UTC", (zone, text, utc) => {
  expect(formatTimestamp(parseTimestamp(text, timeZoneOf(zone))!)).toBe(utc);
});

test.each(["", "2021-02-29", "21-01-01", "2021-01-01T", "2021-01-01 24:00", "2021-01-01 1:1:1 Nowhere", "12:30"])(
  "%j is no TIMESTAMP_NTZ",
  (text) => expect(parseTimestampNtz(text)).toBeUndefined(),
);

test.each(["", "Mars/Olympus", "+19:00", "+01:60"])("%j is no time zone", (id) => {
  expect(() => timeZoneOf(id)).toThrow("[INVALID_TIMEZONE]");
});

test("numbers print as in Java", () => {
  const doubles = [1, -0, 1e7, 9999999.5, 0.001, 0.00099, 5e-324, Number.NEGATIVE_INFINITY].map(numbers.formatDouble);
  expect(doubles.join(" ")).toBe("1.0 -0.0 1.0E7 9999999.5 0.001 9.9E-4 4.9E-324 -Infinity");
  expect([0.1, 1e-45, 3.4028235e38].map(Math.fround).map(numbers.formatFloat).join(" ")).toBe(
    "0.1 1.4E-45 3.4028235E38",
  );
  expect([numbers.formatDecimal(-5, 3), numbers.formatDecimal(10n ** 20n, 1)]).toEqual([
    "-0.005",
    `1${"0".repeat(19)}.0`,
  ]);
});

test.each<[(text: string) => unknown, string, unknown]>([
  [numbers.parseInteger, " -0\n", 0],
  [numbers.parseInteger, "+9223372036854775808", 2n ** 63n],
  [numbers.parseInteger, "1.0", undefined],
  [numbers.parseDouble, "1e3d", 1000],
  [numbers.parseDouble, "0x1.8p1", 3],
  [numbers.parseDouble, "-INF", Number.NEGATIVE_INFINITY],
  [numbers.parseDouble, "0x10", undefined],
  [numbers.parseDecimal, "-1.50", { unscaled: -150, scale: 2 }],
  [numbers.parseDecimal, ".5e3", { unscaled: 500, scale: 0 }],
  [numbers.parseDecimal, ".", undefined],
  [numbers.parseBoolean, " Yes", true],
  [numbers.parseBoolean, "on", undefined],
])("%o reads %j", (parse, text, value) => expect(parse(text)).toEqual(value));

test("a double read from bytes is the nearest one", () => {
  const reader = new PlainNumber(".".charCodeAt(0));
  const target = new Float64Array(1);
  const read = (text: string) => reader.read(encodeUtf8(text), 0, text.length) && reader.storeDouble(target, 0);
  const isNearest = fc.property(fc.bigInt(10n ** 14n, 10n ** 19n - 1n), fc.nat(18), (digits, scale) => {
    const text = numbers.formatDecimal(digits, scale);
    return !read(text) || target[0] === Number(text);
  });
  fc.assert(isNearest, { seed: 1, numRuns: 20_000 });
  expect([read("0.30000000000000004"), target[0]]).toEqual([true, 0.1 + 0.2]);
});
