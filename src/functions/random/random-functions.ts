import { BIGINT, type DataType, DOUBLE, INT, isIntegral, STRING } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Wide } from "../../core/wide.js";
import type { Expression, Literal } from "../../plan/expression.js";
import { bitsOf } from "../arithmetic/exact.js";
import { resolveCast } from "../cast/resolve-cast.js";
import { coerceTo, sessionMode } from "../coercion.js";
import { buildCall, type ComputedFunction, defineFunction, type RewriteContext, type SqlFunction } from "../define.js";
import { displayedAs } from "../display.js";
import { constant, exactly, NUMERIC, oneOf, optional } from "../parameters.js";
import { checkLength } from "../strings/size-limit.js";
import { XorShiftRandom } from "./xor-shift.js";

interface Draw {
  readonly seed: Wide;
  readonly length: number;
}

const SEED = optional(oneOf(exactly(INT), exactly(BIGINT)));
const ALPHABET = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/** A function that draws a value for each row. Its `data` is a `Draw`. */
function drawing(
  name: string,
  type: DataType,
  next: (random: XorShiftRandom, length: number) => number | string,
): ComputedFunction {
  return defineFunction({
    name,
    internal: true,
    summary: "The next value from the partition's generator.",
    parameters: {},
    returns: type,
    failure: "none",
    deterministic: false,
    emit: (code, _, { data }) => {
      const { seed, length } = data as Draw;
      const random = code.partition.state(data, () => new XorShiftRandom(seed, code.partition.index));
      return `${code.bind(next, name)}(${code.bind(random, "random")}, ${code.bind(length)})`;
    },
  });
}

function draw(fn: ComputedFunction, given: Expression | undefined, context: RewriteContext, length = 0): Expression {
  const seed = context.fold(given ?? context.seed());
  if (seed.kind !== "Literal") {
    throw new FiresteelError("SEED_EXPRESSION_IS_UNFOLDABLE", `The seed of \`${context.name}\` must be a constant.`);
  }
  const data: Draw = { seed: (seed.value ?? 0) as Wide, length };
  return buildCall(fn, [], context.settings, { data });
}

const nextDouble = drawing("rand", DOUBLE, (random) => random.nextDouble());
const nextGaussian = drawing("randn", DOUBLE, (random) => random.nextGaussian());

const nextString = drawing("randstr", STRING, (random, length) => {
  let text = "";
  for (let i = 0; i < length; i++) text += ALPHABET[Math.abs(random.nextInt() % ALPHABET.length)];
  return text;
});

const nextUuid = drawing("uuid", STRING, (random) => {
  const word = (keep = -1, set = 0): string => (((random.nextInt() & keep) | set) >>> 0).toString(16).padStart(8, "0");
  const digits = word() + word(0xffff0fff, 0x4000) + word(0x3fffffff, 0x80000000) + word();
  return digits.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
});

const rand = defineFunction({
  name: "rand",
  aliases: ["random"],
  summary: "A random number from 0 up to 1. A seed gives the numbers that Spark gives for the same partitions.",
  parameters: { seed: SEED },
  display: displayedAs("rand"),
  rewrite: ([seed], context) => draw(nextDouble, seed, context),
  examples: [["rand(1)", "0.6363787615254752"]],
});

const randn = defineFunction({
  name: "randn",
  summary: "A random number from the standard normal distribution.",
  parameters: { seed: SEED },
  rewrite: ([seed], context) => draw(nextGaussian, seed, context),
  examples: [["randn(1)", "1.6845611254444919"]],
});

function uniformType(min: DataType, max: DataType): DataType {
  if (isIntegral(min) && isIntegral(max)) return bitsOf(min) > bitsOf(max) ? min : max;
  return ["double", "float", "decimal"].flatMap((kind) => [max, min].filter((type) => type.kind === kind))[0];
}

const BOUND = constant({ ...NUMERIC, ofOther: undefined });

const uniform = defineFunction({
  name: "uniform",
  summary: "A random number from `min` up to `max`. It is an integer if both are.",
  parameters: { min: BOUND, max: BOUND, seed: constant(SEED) },
  rewrite: ([min, max, seed], context) => {
    const { apply, settings } = context;
    const [low, high] = [min, max].map((bound) => coerceTo(bound, DOUBLE, settings));
    const value = apply("+", low, apply("*", apply("-", high, low), draw(nextDouble, seed, context)));
    return resolveCast(value, uniformType(min.type, max.type), sessionMode(settings));
  },
  examples: [["uniform(0, 10, 1)", "6"]],
});

const randstr = defineFunction({
  name: "randstr",
  summary: "A random string of ASCII letters and digits.",
  parameters: { length: constant(INT), seed: constant(SEED) },
  rewrite: ([size, seed], context) => {
    const length = Number((size as Literal).value);
    if (length >= 0) return draw(nextString, seed, context, checkLength("randstr", length));
    throw new FiresteelError(
      "INVALID_PARAMETER_VALUE.LENGTH",
      `The length of \`randstr\` is ${length}. Give 0 or more.`,
    );
  },
  examples: [["randstr(5, 1)", "fYxVf"]],
});

const uuid = defineFunction({
  name: "uuid",
  summary: "A random version 4 UUID. It can be predicted from others, so it is no secret.",
  parameters: {},
  rewrite: (_, context) => draw(nextUuid, undefined, context),
  examples: [["length(uuid())", "36"]],
});

export const randomFunctions: readonly SqlFunction[] = [
  rand,
  randn,
  uniform,
  randstr,
  uuid,
  nextDouble,
  nextGaussian,
  nextString,
  nextUuid,
];
