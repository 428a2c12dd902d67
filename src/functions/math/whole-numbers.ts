import { BIGINT, DOUBLE, INT, STRING } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { addWide, MAX_INT64, multiplyWide, type Wide } from "../../core/wide.js";
import { saturating } from "../arithmetic/exact.js";
import { defineFunction, FAILS_IF_ANSI, type SqlFunction } from "../define.js";
import { differentTypes } from "../mismatch.js";
import { ANSI_INTERVAL, oneOf } from "../parameters.js";

const MAX_UNSIGNED = 2n ** 64n - 1n;

/** The digits of a 64-bit integer that is taken to have no sign. */
export function unsignedDigits(value: Wide, radix: number): string {
  return (value < 0 ? BigInt.asUintN(64, BigInt(value)) : value).toString(radix).toUpperCase();
}

const bin = defineFunction({
  name: "bin",
  summary: "The binary digits of a BIGINT, in two's complement.",
  parameters: { value: BIGINT },
  returns: STRING,
  failure: "none",
  evaluate: () => (value: Wide) => unsignedDigits(value, 2),
  examples: [["bin(6)", "110"]],
});

/** Reads up to the first character that is no digit. */
function readUnsigned(digits: string, radix: number, ansi: boolean): bigint {
  let value = 0n;
  for (const character of digits) {
    const digit = Number.parseInt(character, radix);
    if (Number.isNaN(digit)) break;
    value = value * BigInt(radix) + BigInt(digit);
    if (value <= MAX_UNSIGNED) continue;
    if (!ansi) return MAX_UNSIGNED;
    throw new FiresteelError("ARITHMETIC_OVERFLOW", `\`conv\` works in 64 bits, and '${digits}' needs more.`);
  }
  return value;
}

function convert(written: string, from: number, to: number, ansi: boolean): string | null {
  const text = written.replace(/^ +/, "");
  if (text === "" || [from, Math.abs(to)].some((radix) => radix < 2 || radix > 36)) return null;
  const hasMinus = text.startsWith("-");
  const value = readUnsigned(text.slice(Number(hasMinus)), from, ansi);
  const isHigh = value > MAX_INT64;
  if (to > 0) return unsignedDigits(hasMinus ? (isHigh ? -1n : -value) : value, to);
  return (hasMinus || isHigh ? "-" : "") + unsignedDigits(isHigh ? -value : value, -to);
}

const conv = defineFunction({
  name: "conv",
  summary: "A number's digits in another base, from 2 to 36. It has 64 bits, and a sign only if `to` is negative.",
  parameters: { digits: STRING, from: INT, to: INT },
  returns: STRING,
  failure: FAILS_IF_ANSI.failure,
  nullable: true,
  evaluate:
    ({ settings }) =>
    (digits: string, from: number, to: number) =>
      convert(digits, from, to, settings.ansi),
  examples: [["conv('ff', 16, 10)", "255"]],
});

const factorialOf = (n: number): Wide => (n === 0 ? 1 : multiplyWide(n, factorialOf(n - 1)));

const factorial = defineFunction({
  name: "factorial",
  summary: "The factorial of an integer from 0 to 20. That of any other is NULL.",
  parameters: { value: INT },
  returns: BIGINT,
  failure: "none",
  nullable: true,
  evaluate: () => (value: number) => (value < 0 || value > 20 ? null : factorialOf(value)),
  examples: [["factorial(4)", "24"]],
});

const toBigint = saturating(BIGINT);

function bucketOf(value: number, from: number, to: number, buckets: Wide): Wide | null {
  if (buckets <= 0 || buckets === MAX_INT64 || Number.isNaN(value) || from === to) return null;
  if (!Number.isFinite(from) || !Number.isFinite(to)) return null;
  if (from < to ? value < from : value > from) return 0;
  if (from < to ? value >= to : value <= to) return addWide(buckets, 1);
  return addWide(toBigint((Number(buckets) * (value - from)) / (to - from)), 1);
}

const MEASURE = oneOf(DOUBLE, ANSI_INTERVAL);

const widthBucket = defineFunction({
  name: "width_bucket",
  summary: "Which of some equal buckets between two bounds holds the value, from 1. Outside is 0 or `buckets + 1`.",
  parameters: { value: MEASURE, from: MEASURE, to: MEASURE, buckets: BIGINT },
  returns: ({ args }) => {
    const types = args.slice(0, 3).map(({ type }) => type);
    if (types.some(({ kind }) => kind !== types[0].kind)) throw differentTypes("width_bucket", types);
    return BIGINT;
  },
  failure: "none",
  nullable: true,
  evaluate: () => (value: Wide, from: Wide, to: Wide, buckets: Wide) =>
    bucketOf(Number(value), Number(from), Number(to), buckets),
  examples: [["width_bucket(35, 0, 100, 10)", "4"]],
});

export const wholeNumberFunctions: readonly SqlFunction[] = [bin, conv, factorial, widthBucket];
