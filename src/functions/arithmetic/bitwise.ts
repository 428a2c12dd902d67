import { BIGINT, BOOLEAN, INT, isIntegral, TINYINT } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { toWide, type Wide } from "../../core/wide.js";
import { buildCall, defineFunction, type SqlFunction, typeOfFirst } from "../define.js";
import { asCalled, infix } from "../display.js";
import { ANY, exactly, INTEGRAL, oneOf } from "../parameters.js";
import { bitsOf, wrapTo } from "./exact.js";
import { coerceOperands } from "./operands.js";
import { countBits, wordsOf } from "./words.js";

const HIGH_UNIT = 2 ** 32;

/** Works on each half of a safe integer in 32 bits, so that only large values need bigints. */
function onWide(
  half: (a: number, b: number) => number,
  whole: (a: bigint, b: bigint) => bigint,
): (a: Wide, b: Wide) => Wide {
  return (a, b) => {
    if (typeof a === "number" && typeof b === "number") {
      const result = half(Math.floor(a / HIGH_UNIT), Math.floor(b / HIGH_UNIT)) * HIGH_UNIT + (half(a, b) >>> 0);
      if (Number.isSafeInteger(result)) return result;
    }
    return toWide(whole(BigInt(a), BigInt(b)));
  };
}

export const WIDE_OPERATIONS = {
  "&": onWide(
    (a, b) => a & b,
    (a, b) => a & b,
  ),
  "|": onWide(
    (a, b) => a | b,
    (a, b) => a | b,
  ),
  "^": onWide(
    (a, b) => a ^ b,
    (a, b) => a ^ b,
  ),
};

function logical(name: keyof typeof WIDE_OPERATIONS, summary: string, result: string): SqlFunction[] {
  const computed = defineFunction({
    name,
    internal: true,
    summary,
    parameters: { left: INTEGRAL, right: INTEGRAL },
    returns: typeOfFirst,
    failure: "none",
    emit: (code, [a, b], { type }) =>
      bitsOf(type) <= 32
        ? `${a.datum} ${name} ${b.datum}`
        : `${code.bind(WIDE_OPERATIONS[name], "bitwise")}(${a.datum}, ${b.datum})`,
  });
  const operator = defineFunction({
    name,
    summary,
    parameters: { left: ANY, right: ANY },
    display: infix(name),
    rewrite: (args, { settings }) =>
      buildCall(computed, coerceOperands(name, args, settings, isIntegral, INT), settings),
    examples: [[`12 ${name} 10`, result]],
  });
  return [operator, computed];
}

const complement = defineFunction({
  name: "~",
  summary: "The integer with every bit inverted.",
  parameters: { value: INTEGRAL },
  display: ({ texts }) => `~${texts[0]}`,
  returns: typeOfFirst,
  failure: "none",
  evaluate: () => (value: Wide) => WIDE_OPERATIONS["^"](value, -1),
  examples: [["~5", "-6"]],
});

const WIDE_SHIFTS = {
  "<<": (value: bigint, count: bigint): bigint => value << count,
  ">>": (value: bigint, count: bigint): bigint => value >> count,
  ">>>": (value: bigint, count: bigint): bigint => BigInt.asUintN(64, value) >> count,
};

function shift(name: keyof typeof WIDE_SHIFTS, alias: string, summary: string, result: string): SqlFunction {
  const shiftWide = (value: Wide, count: number): Wide =>
    wrapTo(BIGINT, WIDE_SHIFTS[name](BigInt(value), BigInt(count & 63)));
  return defineFunction({
    name,
    aliases: [alias],
    summary,
    parameters: { value: oneOf(INT, BIGINT), count: INT },
    display: (call) => (call.name === alias ? asCalled(call) : infix(name)(call)),
    returns: typeOfFirst,
    failure: "none",
    emit: (code, [value, count], { type }) =>
      type.kind === "int"
        ? `(${value.datum} ${name} ${count.datum}) | 0`
        : `${code.bind(shiftWide)}(${value.datum}, ${count.datum})`,
    examples: [[`${alias}(-8, 1)`, result]],
  });
}

const bitCount = defineFunction({
  name: "bit_count",
  summary: "The number of bits that are set in the value as a BIGINT.",
  parameters: { value: oneOf(INTEGRAL, exactly(BOOLEAN)) },
  returns: INT,
  failure: "none",
  evaluate: () => (value: Wide | boolean) => {
    const [high, low] = wordsOf(typeof value === "boolean" ? Number(value) : value);
    return countBits(high) + countBits(low);
  },
  examples: [["bit_count(13)", "3"]],
});

const bitGet = defineFunction({
  name: "bit_get",
  aliases: ["getbit"],
  summary: "The bit at a position, where 0 is the lowest.",
  parameters: { value: INTEGRAL, position: INT },
  returns: TINYINT,
  failure: "sql",
  evaluate: ({ args }) => {
    const bits = bitsOf(args[0].type);
    return (value: Wide, position: number) => {
      if (position >= 0 && position < bits) return (wordsOf(value)[position < 32 ? 1 : 0] >>> position) & 1;
      const detail = `\`bit_get\` was asked for bit ${position}, but the value has bits 0 to ${bits - 1}.`;
      throw new FiresteelError("INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE", detail);
    };
  },
  examples: [["bit_get(4, 2)", "1"]],
});

export const bitwiseFunctions: readonly SqlFunction[] = [
  ...logical("&", "The bits that are set in both integers.", "8"),
  ...logical("|", "The bits that are set in either integer.", "14"),
  ...logical("^", "The bits that are set in just one of two integers.", "6"),
  complement,
  bitCount,
  bitGet,
  shift("<<", "shiftleft", "The bits moved left.", "-16"),
  shift(">>", "shiftright", "The bits moved right, keeping the sign.", "-4"),
  shift(">>>", "shiftrightunsigned", "The bits moved right, with zeros coming in.", "2147483644"),
];
