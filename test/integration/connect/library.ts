import { Decimal, decimal, double, SparkSession } from "firesteel";
import { afterAll, expect, test } from "vitest";
import { z } from "zod";
import { shown } from "../../lambda/random/expected.js";
import { SPARK_URL } from "../../services/spark.js";
import { seededRandom } from "../../support/random.js";

// Each lambda meets many more values here than a random one does.

const spark = SparkSession.builder().remote(SPARK_URL).config("firesteel.lambdas.strict", true).create();
afterAll(() => spark.stop());

const { below } = seededRandom(7);
const anyDouble = () => new Float64Array(Uint16Array.from({ length: 4 }, () => below(65_536)).buffer)[0];
const pairs = <A, B>(as: readonly A[], bs: readonly B[]) => as.flatMap((a) => bs.map((b) => ({ a, b })));

const EDGES = [
  0,
  1,
  0.5,
  1.5,
  2.5,
  0.35,
  1.005,
  0.49999999999999994,
  2 ** 31,
  2 ** 32 + 5,
  2 ** 53,
  1e21,
  2e23,
  1e-7,
  5e-324,
  Infinity,
];
const SIGNED = [...EDGES, ...EDGES.map((x) => -x), Number.NaN];
const MODEST = Array.from({ length: 1000 }, () => (below(2e6) - 1e6) / 10 ** below(8));
const NUMBERS = [
  ...SIGNED,
  ...MODEST,
  ...Array.from({ length: 2000 }, anyDouble),
  ...Array.from({ length: 400 }, (_, i) => 2 ** (i - 200)),
];
const WORDS = [
  "",
  "a",
  "ab",
  "Ab a",
  "\u00a0a\n",
  "😀",
  "a😀b😀",
  "\uffff",
  "ß",
  "ΑΣ",
  "1",
  " -2.5e1x",
  "0x1F",
  "a,b,,",
  "%41",
  "\\",
  "\ufeffa",
];
const TIMES = [
  0, -1, 1710064800000, 1730622600000, 1709251199999, -2208988800000, -3e12, -7e13, 253402300799999, 8.64e15,
];

async function expectExact<T>(rows: T[], type, fn: (row: T) => object) {
  const actual = await spark.createDataset(rows, type).map(fn).collect();
  const wrong = rows.flatMap((row, i) =>
    Object.entries(fn(row)).flatMap(([name, value]) =>
      shown(value) === shown(actual[i][name])
        ? []
        : `${name} of ${shown(row)} is ${shown(actual[i][name])}, not ${shown(value)}`,
    ),
  );
  expect([...new Map(wrong.toReversed().map((text) => [text.split(" ")[0], text])).values()]).toEqual([]);
}

test("one number", () =>
  expectExact(NUMBERS, double(), (x) => ({
    rounded: [
      Math.floor(x),
      Math.ceil(x),
      Math.round(x),
      Math.trunc(x),
      Math.sign(x),
      Math.abs(x),
      Math.fround(x),
      x | 0,
      Math.clz32(x),
    ],
    powers: [x ** 2, x ** 0.5, Math.sqrt(x), Math.exp(x), Math.expm1(x)],
    log: Math.log(x),
    log10: Math.log10(x),
    log1p: Math.log1p(x),
    angles: [Math.asin(x), Math.acos(x), Math.atan(x)],
    tests: [Number.isInteger(x), Number.isSafeInteger(x), Number.isFinite(x), Object.is(x, -0)],
    text: `${x}`,
    fixed: [x.toFixed(), x.toFixed(2), x.toFixed(15)],
    binary: x.toString(2),
    hexadecimal: x.toString(16),
  })));

test("a number to some digits", () =>
  expectExact([...SIGNED, ...MODEST], double(), (x) => ({
    precision: [x.toPrecision(1), x.toPrecision(4)],
    exponential: x.toExponential(2),
  })));

test("two numbers", () =>
  expectExact(
    [...pairs(SIGNED, SIGNED), ...pairs(MODEST.slice(0, 20), MODEST.slice(20, 40))],
    z.object({ a: double(), b: double() }),
    ({ a, b }) => ({
      arithmetic: [a / b, a % b, Math.min(a, b), Math.max(a, b)],
      bits: [a & b, a ^ b, a << b, a >> b, a >>> b, Math.imul(a, b)],
      hypot: Math.hypot(a, b),
      order: [a < b, a >= b, a === b],
    }),
  ));

const codes = (text: string | undefined) => text?.split("").map((unit) => unit.charCodeAt(0)) ?? [];

test("a string and a position", () =>
  expectExact(
    pairs(WORDS, [0, 1, 2, 9, -1, -9, 1.5, Number.NaN]),
    z.object({ a: z.string(), b: double() }),
    ({ a, b }) => ({
      slice: codes(a.slice(b, -1)),
      substring: codes(a.substring(3, b)),
      substr: codes(a.substr(b, 2)),
      single: [a.at(b)?.length, a[b]?.length, a.charCodeAt(b), a.codePointAt(b)],
      rejoined: a.slice(0, b) + a.slice(b),
      padded: codes(a.padStart(b, "😀")),
    }),
  ));

test("two strings", () =>
  expectExact(pairs(WORDS, WORDS), z.object({ a: z.string(), b: z.string() }), ({ a, b }) => ({
    found: [a.indexOf(b), a.indexOf(b, 2), a.lastIndexOf(b)],
    tests: [a < b, a.includes(b), a.startsWith(b, 1), a.endsWith(b, 2)],
    locale: a.localeCompare(b),
    replace: a.replace(b, "<$&$$1>"),
    replaceAll: codes(a.replaceAll(b, `1${b}`)),
    split: a.split(b).map((piece) => piece.length),
  })));

test("one string", () =>
  expectExact(WORDS, z.string(), (s) => ({
    changed: [
      s.trim(),
      s.toUpperCase(),
      s.toLowerCase(),
      encodeURIComponent(`${s}!~*`),
      decodeURIComponent(s),
      [...s].join("|"),
    ],
    numbers: [s.length, Number(s), Number.parseFloat(s), Number.parseInt(s, 10), Number.parseInt(s, 16)],
    tests: [/^(a)?b/i.test(s), /\s$/.test(s), /^.$/.test(s), /^.$/u.test(s), /\ba\b/.test(s), /^[^\w\-.]{2,}/.test(s)],
    groups: /(a)|(\d+)/.exec(s)?.[2],
    replaced: [s.replace(/(a)(b)?/, "$2$1"), s.replace(/(a)|./g, (all, a) => (a ? "!" : all)), s.replace(/x*/gu, "-")],
    pieces: [s.split(/\s+/).length, s.split(/(a)|b/).length, s.match(/[a-z]/g)?.length, s.search(/b/)],
  })));

function moved(time: number, change: (date: Date) => number) {
  return change(new Date(time));
}

test("dates, in this process's time zone", () =>
  expectExact(pairs(TIMES, [0, 2, -40.5, Number.NaN]), z.object({ a: double(), b: double() }), ({ a, b }) => {
    const date = new Date(a);
    return {
      local: [date.getFullYear(), date.getMonth(), date.getDate(), date.getDay(), date.getHours(), date.getSeconds()],
      offset: date.getTimezoneOffset(),
      texts: [date.toISOString(), date.toUTCString(), date.toDateString()],
      set: [
        moved(a, (own) => own.setHours(b)),
        moved(a, (own) => own.setUTCMonth(b)),
        moved(a + b, (own) => own.setFullYear(2000)),
      ],
      made: [
        new Date(2024, 2, 10, b, 30).getTime(),
        Date.UTC(b, b),
        Date.parse(`2024-02-3${b === 0 ? "0" : "1T01:02:03.004Z"}`),
      ],
    };
  }));

test("bigints and Decimals", () => {
  const decimals = ["0.000000", "-0.000001", "2.500000", "-1234567.891235"].map((text) => Decimal.from(text));
  return expectExact(
    pairs([0n, -7n, 2n ** 53n + 1n, -(2n ** 63n)], decimals),
    z.object({ a: z.bigint(), b: decimal(20, 6) }),
    ({ a, b }) => ({
      bigints: [
        `${a * a - a}`,
        `${a / -3n}`,
        `${a % 5n}`,
        `${a << 3n}`,
        `${a >> 1n}`,
        `${a ^ 5n}`,
        `${BigInt(Number(a) * 1024)}`,
      ],
      order: [a > 2 ** 53 + b.toNumber(), a <= Number(a)],
      decimals: [
        `${b.times(b)}`,
        `${b.plus(a)}`,
        `${b.round(2)}`,
        `${b.dividedBy(Decimal.from("-0.3"), 8)}`,
        `${b.unscaled}`,
      ],
    }),
  );
});
