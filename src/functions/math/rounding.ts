import { BIGINT, type DataType, DOUBLE, INT, isFloating, isIntegral } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { divideHalfUp, floorDivide, multiplyWide, powerOfTen, type Wide } from "../../core/wide.js";
import { literal } from "../../plan/build-expression.js";
import type { CastMode, Expression } from "../../plan/expression.js";
import { boundedDecimal, scaleOf, wholeDigits } from "../arithmetic/decimal-types.js";
import {
  absWide,
  ceilDivide,
  inRangeOf,
  MAX_EXACT_POWER,
  remainderWide,
  saturating,
  scaledToDouble,
  truncateDivide,
} from "../arithmetic/exact.js";
import { onOverflow, outcomeOfOverflow } from "../arithmetic/overflow.js";
import { decimalOfDouble } from "../cast/to-number.js";
import { implicitCast } from "../coerce-arguments.js";
import { coerceTo, sessionMode } from "../coercion.js";
import { buildCall, type CallInfo, type ComputedFunction, defineFunction, type SqlFunction } from "../define.js";
import { asCalled, inCapitals } from "../display.js";
import { ANY, constant, NUMERIC, optional, withDefault } from "../parameters.js";
import { ANY_DECIMAL } from "./decimal-argument.js";

/** A rounded quotient. The divisor is positive. */
type Rounding = (value: Wide, divisor: Wide) => Wide;

export const divideHalfEven: Rounding = (value, divisor) => {
  const isHalf = multiplyWide(absWide(remainderWide(value, divisor)), 2) === divisor;
  const towardsZero = truncateDivide(value, divisor);
  return isHalf && remainderWide(towardsZero, 2) === 0 ? towardsZero : divideHalfUp(value, divisor);
};

/** Rounding further than this from the point changes no DOUBLE, or leaves nothing of any. */
const MAX_DIGITS = 400;

function digitsOf({ args }: CallInfo): number {
  const digits = args[1].kind === "Literal" ? Number(args[1].value) : 0;
  return Math.max(-MAX_DIGITS, Math.min(MAX_DIGITS, digits));
}

/** The datum of scale `scale` rounded to `digits`, at that scale, or at 0 if `digits` is negative. */
function roundScaled(rounding: Rounding, unscaled: Wide, scale: number, digits: number): Wide {
  if (digits >= scale) return unscaled;
  return multiplyWide(rounding(unscaled, powerOfTen(scale - digits)), powerOfTen(Math.max(0, -digits)));
}

/** Rounds the decimal digits that the double prints with, to the nearest. */
function roundDouble(rounding: Rounding, digits: number): (value: number) => number {
  const power = digits >= 0 && digits <= MAX_EXACT_POWER ? Number(powerOfTen(digits)) : Number.NaN;
  return (value) => {
    const scaled = value * power;
    const nearest = Math.round(scaled);
    // Away from a half, the error of the multiplication cannot change the result.
    if (Math.abs(scaled) < 1e9 && Math.abs(scaled - nearest) < 0.499) return nearest / power + 0;
    if (!Number.isFinite(value)) return value;
    const { unscaled, scale } = decimalOfDouble(value);
    return scaledToDouble(roundScaled(rounding, unscaled, scale, digits), Math.max(0, Math.min(scale, digits)));
  };
}

function roundedType(call: CallInfo): DataType {
  const [{ type }, digits] = [call.args[0], digitsOf(call)];
  if (type.kind !== "decimal") return type;
  const scale = Math.max(0, Math.min(type.scale, digits));
  return boundedDecimal(Math.max(wholeDigits(type), -digits) + 1 + scale, scale);
}

function canOverflow(call: CallInfo): boolean {
  return digitsOf(call) < 0 && !isFloating(call.args[0].type);
}

/** A DECIMAL that no longer fits is an error in either mode. */
const modeOf = ({ args, settings }: CallInfo): CastMode =>
  args[0].type.kind === "decimal" ? "ansi" : sessionMode(settings);

function toDigits(
  name: string,
  rounding: Rounding,
): Pick<ComputedFunction, "name" | "returns" | "failure"> & {
  nullable: false;
  evaluate(call: CallInfo & { type: DataType }): (value: never) => Wide | null;
} {
  return {
    name,
    returns: roundedType,
    failure: (call) => (canOverflow(call) && outcomeOfOverflow(call.type, modeOf(call)) === "error" ? "sql" : "none"),
    nullable: false,
    evaluate: (call) => {
      const { type } = call;
      const digits = digitsOf(call);
      if (isFloating(type)) {
        const round = roundDouble(rounding, digits);
        return type.kind === "double" ? round : (value: number) => Math.fround(round(value));
      }
      const [scale, inRange, overflow] = [
        scaleOf(call.args[0].type),
        inRangeOf(type),
        onOverflow(name, type, modeOf(call)),
      ];
      return (value: Wide) => {
        const rounded = roundScaled(rounding, value, scale, digits);
        return inRange(rounded) ?? overflow(rounded);
      };
    },
  };
}

const round = defineFunction({
  ...toDigits("round", divideHalfUp),
  summary: "The number rounded to `digits` places after the point, halves away from zero.",
  parameters: { value: NUMERIC, digits: constant(withDefault(INT, 0)) },
  examples: [
    ["round(2.5)", "3"],
    ["round(1250, -2)", "1300"],
  ],
});

const bround = defineFunction({
  ...toDigits("bround", divideHalfEven),
  summary: "The number rounded to `digits` places after the point, halves to the even neighbour.",
  parameters: { value: NUMERIC, digits: constant(withDefault(INT, 0)) },
  examples: [["bround(2.5)", "2"]],
});

function checkDigits(name: string, digits: Expression): Expression {
  if (digits.kind === "Literal" && digits.type.kind === "int" && digits.value !== null) return digits;
  throw new FiresteelError("NON_FOLDABLE_ARGUMENT", `The second argument of \`${name}\` must be a constant INT.`);
}

function directed(
  name: "floor" | "ceil",
  aliases: string[],
  rounding: Rounding,
  results: [string, string],
): SqlFunction[] {
  const summary = `The number rounded ${name === "floor" ? "down" : "up"}, to a whole number or to \`digits\` places.`;
  const ofDecimal = defineFunction({
    ...toDigits(`${name}_to`, rounding),
    internal: true,
    summary,
    parameters: { value: NUMERIC, digits: constant(INT) },
  });
  const ofDouble = defineFunction({
    name,
    internal: true,
    summary,
    parameters: { value: DOUBLE },
    returns: BIGINT,
    failure: "none",
    evaluate: () => {
      const [toBigint, whole] = [saturating(BIGINT), Math[name]];
      return (value: number) => toBigint(whole(value));
    },
  });
  const fn = defineFunction({
    name,
    aliases,
    summary,
    parameters: { value: ANY, digits: optional(ANY) },
    display: (call) => (call.name === name && call.args.length === 1 ? inCapitals(call) : asCalled(call)),
    rewrite: ([written, digits], { settings, fold }) => {
      const value = implicitCast(written, [digits === undefined ? NUMERIC : ANY_DECIMAL], settings, name, 0);
      if (digits !== undefined) return buildCall(ofDecimal, [value, checkDigits(name, fold(digits))], settings);
      if (isFloating(value.type)) return buildCall(ofDouble, [value], settings);
      if (isIntegral(value.type)) return coerceTo(value, BIGINT, settings);
      return scaleOf(value.type) === 0 ? value : buildCall(ofDecimal, [value, literal(0, INT)], settings);
    },
    examples: [
      [`${name}(-1.5)`, results[0]],
      [`${name}(3.14159, 2)`, results[1]],
    ],
  });
  return [fn, ofDecimal, ofDouble];
}

export const roundingFunctions: readonly SqlFunction[] = [
  round,
  bround,
  ...directed("floor", [], floorDivide, ["-2", "3.14"]),
  ...directed("ceil", ["ceiling"], ceilDivide, ["-1", "3.15"]),
];
