import { type ArrayType, arrayType, DOUBLE, field, INT, type StructType, structType } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import type { Literal } from "../../plan/expression.js";
import { buildCall, defineFunction, type SqlFunction } from "../define.js";
import { constantInRange } from "../mismatch.js";
import { ANY, constant, INTEGRAL, withDefault } from "../parameters.js";
import type { Bin } from "../sketches/histogram.js";
import { quantileOf, type Samples } from "../sketches/quantiles.js";
import { atFractions, checkFractions, FRACTIONS, typeAtFractions } from "./fractions.js";
import { fromMeasure, MEASURABLE, measureOf, unitCount } from "./measures.js";

const MAX_INT = 2 ** 31 - 1;

const BINS = arrayType(structType([field("x", DOUBLE, false), field("y", DOUBLE, false)]), false);

const quantile = defineFunction({
  name: "quantile",
  internal: true,
  summary: "Percentiles of the samples of a `quantiles` accumulator, whose relative error is `data`.",
  parameters: { samples: ANY, fractions: ANY },
  returns: DOUBLE,
  failure: "none",
  nullable: true,
  evaluate: ({ type, data, settings }) => {
    const toResult = fromMeasure(type.kind === "array" ? type.element : type, settings);
    return (samples: Samples, fractions: number | number[]): Datum =>
      samples.length === 0 ? null : atFractions(fractions, (at) => toResult(quantileOf(samples, at, data as number)));
  },
});

const approxPercentile = defineFunction({
  name: "approx_percentile",
  aliases: ["percentile_approx"],
  summary:
    "The value at a fraction from 0 to 1 of the sorted values, or at each of an array of them. Its rank is off by at most 1/`accuracy` of the count.",
  parameters: {
    value: MEASURABLE,
    fraction: FRACTIONS,
    accuracy: constant({ ...withDefault(INT, 10_000), accepts: [INTEGRAL] }),
  },
  isAggregate: true,
  rewrite: ([value, fractions, accuracy], { name, settings, aggregate }) => {
    const data = 1 / constantInRange(name, "accuracy", accuracy, 1, MAX_INT);
    checkFractions(name, fractions as Literal);
    const type = arrayType(DOUBLE, false);
    const samples = aggregate("quantiles", [measureOf(value, settings)], type, { nullable: false, data });
    return buildCall(quantile, [samples, fractions], settings, { data, type: typeAtFractions(fractions, value.type) });
  },
  examples: [["approx_percentile(id, array(0.1, 0.5)) FROM range(1, 101)", "[10, 50]"]],
});

const typedBins = defineFunction({
  name: "histogram_bins",
  internal: true,
  summary: "The bins of a `histogram` accumulator, with centres of the values' type.",
  parameters: { bins: ANY },
  returns: DOUBLE,
  failure: "none",
  nullable: true,
  evaluate: ({ type, settings }) => {
    const toCentre = fromMeasure(((type as ArrayType).element as StructType).fields[0].type, settings);
    return (bins: readonly Bin[]): Datum =>
      bins.length === 0 ? null : bins.map(([centre, height]) => [toCentre(centre), height]);
  },
});

const histogramNumeric = defineFunction({
  name: "histogram_numeric",
  summary: "A histogram with at most `bins` bins of uneven width: an array of centres `x` and heights `y`.",
  parameters: { value: MEASURABLE, bins: constant(INT) },
  isAggregate: true,
  rewrite: ([value, size], { name, settings, aggregate }) => {
    const data = constantInRange(name, "bins", size, 2, MAX_INT);
    const bins = aggregate("histogram", [measureOf(value, settings)], BINS, {
      nullable: false,
      data,
    });
    const type = arrayType(structType([field("x", value.type), field("y", DOUBLE)]));
    return buildCall(typedBins, [bins], settings, { type });
  },
  examples: [["histogram_numeric(x, 2) FROM VALUES (2), (4), (30) AS t(x)", "[{3, 2.0}, {30, 1.0}]"]],
});

export const distributionFunctions: readonly SqlFunction[] = [
  approxPercentile,
  histogramNumeric,
  quantile,
  typedBins,
  unitCount,
];
