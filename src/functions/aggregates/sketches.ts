import { BIGINT, BINARY, BOOLEAN, containsKind, DOUBLE, INT, STRING } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Wide } from "../../core/wide.js";
import { isLiteral } from "../../plan/build-expression.js";
import type { Expression, Literal } from "../../plan/expression.js";
import { wordsOf } from "../arithmetic/words.js";
import { coerceTo } from "../coercion.js";
import { groupable } from "../collections/map-keys.js";
import { buildCall, defineFunction, type RewriteContext, type SqlFunction } from "../define.js";
import { asCalled } from "../display.js";
import { mismatch } from "../mismatch.js";
import { ANY, constant, exactly, INTEGRAL, oneOf, optional, type TypeFamily, withDefault } from "../parameters.js";
import type { CountMinOptions } from "../sketches/count-min.js";
import {
  type CounterOptions,
  countFromRegisters,
  LEAST_PRECISION,
  MOST_PRECISION,
} from "../sketches/distinct-counter.js";
import { LEAST_LG_K, MOST_LG_K, readSketch, writeSketch } from "../sketches/hll-format.js";
import { HllSketch } from "../sketches/hll-sketch.js";
import { checkSameSize, DEFAULT_LG_K } from "../sketches/hll-summaries.js";

const FROM_VALUES = "FROM VALUES (4), (7), (NULL), (4) AS t(x)";
const MAX_COUNTERS = 2 ** 24;

function sketch(accumulator: string, value: Expression, data: unknown, { aggregate }: RewriteContext): Expression {
  return aggregate(accumulator, [value], BINARY, { nullable: false, data });
}

const countOfRegisters = defineFunction({
  name: "approx_count_distinct",
  internal: true,
  summary: "The estimate of a `distinct_counter` accumulator.",
  parameters: { registers: BINARY },
  returns: BIGINT,
  failure: "none",
  evaluate: () => countFromRegisters,
});

const FRACTION: TypeFamily = { ...exactly(DOUBLE), ofOther: ({ kind }) => (kind === "decimal" ? DOUBLE : undefined) };

const approxCountDistinct = defineFunction({
  name: "approx_count_distinct",
  summary: "About how many different values there are. The standard error is 5% unless given.",
  parameters: { value: ANY, error: constant(optional(FRACTION)) },
  display: (call) => asCalled({ ...call, texts: call.texts.slice(0, 1) }),
  isAggregate: true,
  rewrite: ([given, error], context) => {
    const { settings } = context;
    const precision = Math.ceil(2 * Math.log2(1.106 / (error === undefined ? 0.05 : Number((error as Literal).value))));
    if (!(precision >= LEAST_PRECISION && precision <= MOST_PRECISION)) {
      throw new FiresteelError(
        "FAILED_FUNCTION_CALL",
        "The error of `approx_count_distinct` must be from 0.0003 to 0.39.",
      );
    }
    const value = containsKind(given.type, "map") ? coerceTo(groupable(given, settings), STRING, settings) : given;
    const options: CounterOptions = { precision, type: value.type };
    return buildCall(countOfRegisters, [sketch("distinct_counter", value, options, context)], settings);
  },
  examples: [[`approx_count_distinct(x) ${FROM_VALUES}`, "2"]],
});

const hllSketchAgg = defineFunction({
  name: "hll_sketch_agg",
  summary: "A HyperLogLog sketch of the values, with 2^`lgConfigK` registers, in Apache DataSketches' binary form.",
  parameters: {
    value: oneOf(...[INT, BIGINT, STRING, BINARY].map(exactly)),
    lgConfigK: constant(withDefault(INT, DEFAULT_LG_K)),
  },
  isAggregate: true,
  rewrite: ([value, size], context) => {
    const lgK = Number((size as Literal).value);
    if (lgK >= LEAST_LG_K && lgK <= MOST_LG_K) return sketch("hll_sketch", value, lgK, context);
    throw new FiresteelError(
      "HLL_INVALID_LG_K",
      `\`lgConfigK\` must be from ${LEAST_LG_K} to ${MOST_LG_K}, not ${lgK}.`,
    );
  },
  examples: [[`hll_sketch_estimate(hll_sketch_agg(x)) ${FROM_VALUES}`, "2"]],
});

const hllUnionAgg = defineFunction({
  name: "hll_union_agg",
  summary: "The union of HyperLogLog sketches.",
  parameters: { sketch: exactly(BINARY), allowDifferentLgConfigK: constant(withDefault(BOOLEAN, false)) },
  isAggregate: true,
  rewrite: ([value, mixesSizes], context) => sketch("hll_union", value, isLiteral(mixesSizes, true), context),
});

const hllUnion = defineFunction({
  name: "hll_union",
  summary: "The union of two HyperLogLog sketches.",
  parameters: { left: exactly(BINARY), right: exactly(BINARY), allowDifferentLgConfigK: withDefault(BOOLEAN, false) },
  returns: BINARY,
  failure: "sql",
  evaluate: () => (left: Uint8Array, right: Uint8Array, mixesSizes: boolean) => {
    const [a, b] = [readSketch(left), readSketch(right)];
    if (!mixesSizes) checkSameSize(a, b);
    const union = new HllSketch(Math.min(a.lgK, b.lgK));
    union.addAll(a);
    union.addAll(b);
    return writeSketch(union);
  },
  examples: [[`hll_sketch_estimate(hll_union(hll_sketch_agg(x), hll_sketch_agg(-x))) ${FROM_VALUES}`, "4"]],
});

const hllSketchEstimate = defineFunction({
  name: "hll_sketch_estimate",
  summary: "About how many different values went into a HyperLogLog sketch.",
  parameters: { sketch: exactly(BINARY) },
  returns: BIGINT,
  failure: "sql",
  evaluate: () => (bytes: Uint8Array) => Math.min(Math.round(readSketch(bytes).estimate()), Number.MAX_SAFE_INTEGER),
});

const countMinSketch = defineFunction({
  name: "count_min_sketch",
  summary: "A sketch of how often each value comes, in the binary form of Spark's `CountMinSketch`.",
  parameters: {
    column: oneOf(INTEGRAL, exactly(STRING), exactly(BINARY)),
    epsilon: constant(exactly(DOUBLE)),
    confidence: constant(exactly(DOUBLE)),
    seed: constant(oneOf(exactly(INT), exactly(BIGINT))),
  },
  takesNames: true,
  isAggregate: true,
  rewrite: ([value, ...rest], context) => {
    const given = rest.map((arg) => (arg as Literal).value);
    if (given.includes(null)) throw mismatch("UNEXPECTED_NULL", context.name, "only its first argument may be NULL.");
    const [epsilon, confidence, seed] = given as [number, number, Wide];
    const [depth, width] = [Math.ceil(-Math.log1p(-confidence) / Math.LN2), Math.ceil(2 / epsilon)];
    if (!(depth > 0 && width > 0 && depth * width <= MAX_COUNTERS)) {
      const detail = `\`epsilon\` must be above 0 and \`confidence\` between 0 and 1, and need at most ${MAX_COUNTERS} counters.`;
      throw mismatch("VALUE_OUT_OF_RANGE", context.name, detail);
    }
    return sketch("count_min", value, { depth, width, seed: wordsOf(seed)[1] } satisfies CountMinOptions, context);
  },
  examples: [[`length(count_min_sketch(x, 0.1D, 0.9D, 1)) ${FROM_VALUES}`, "692"]],
});

const bitmapConstructAgg = defineFunction({
  name: "bitmap_construct_agg",
  summary: "A bitmap with the bits at the positions set. They come from `bitmap_bit_position`.",
  parameters: { position: BIGINT },
  isAggregate: true,
  rewrite: ([position], context) => sketch("bitmap", position, undefined, context),
  examples: [[`bitmap_count(bitmap_construct_agg(x)) ${FROM_VALUES}`, "2"]],
});

const bitmapOrAgg = defineFunction({
  name: "bitmap_or_agg",
  summary: "A bitmap of the bits that are set in any of the bitmaps.",
  parameters: { bitmap: { ...exactly(BINARY), ofNull: undefined } },
  isAggregate: true,
  rewrite: ([bitmap], context) => sketch("bitmap", bitmap, undefined, context),
  examples: [["bitmap_count(bitmap_or_agg(x)) FROM VALUES (X'03'), (X'06') AS t(x)", "3"]],
});

export const sketchFunctions: readonly SqlFunction[] = [
  approxCountDistinct,
  hllSketchAgg,
  hllUnionAgg,
  hllUnion,
  hllSketchEstimate,
  countMinSketch,
  bitmapConstructAgg,
  bitmapOrAgg,
  countOfRegisters,
];
