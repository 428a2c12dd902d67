import { arrayType, type DataType, DOUBLE, INT } from "../../core/data-types.js";
import { compareDatums, type Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import type { Wide } from "../../core/wide.js";
import { literal, makeStruct } from "../../plan/build-expression.js";
import type { Expression, Literal } from "../../plan/expression.js";
import { implicitCast } from "../coerce-arguments.js";
import { buildCall, defineFunction, type RewriteContext, type SqlFunction } from "../define.js";
import { asCalled } from "../display.js";
import { ANSI_INTERVAL, ANY, INTEGRAL, isAnsiInterval, NUMERIC, oneOf, withDefault } from "../parameters.js";
import { atFractions, checkFractions, FRACTIONS, typeAtFractions } from "./fractions.js";
import { fromMeasure, measureOf } from "./measures.js";
import { unlessNull } from "./null-rows.js";
import { refuseDistinct, soleKey, withinGroupText } from "./within-group.js";

const FROM_VALUES = "FROM VALUES (10), (20), (NULL), (40), (80) AS t(x)";

interface Method {
  /** Whether the result is always one of the values. */
  readonly isDiscrete?: boolean;
  readonly descending?: boolean;
  /** Whether each value comes in a struct with its frequency. */
  readonly isWeighted?: boolean;
}

/** Values in ascending order. */
interface Ranking {
  readonly count: number;
  at(rank: number): number;
}

function plainRanking(values: readonly number[]): Ranking {
  const sorted = Float64Array.from(values).sort();
  return { count: sorted.length, at: (rank) => sorted[rank] };
}

function weightedRanking(pairs: readonly (readonly [value: number, frequency: Wide])[]): Ranking {
  const sorted = pairs.toSorted((a, b) => compareDatums(a[0], b[0]));
  let count = 0;
  const ends = sorted.map(([, frequency]) => {
    count += Number(frequency);
    if (frequency >= 0) return count;
    const detail = `A frequency of \`percentile\` is ${frequency}. Filter out those below 0.`;
    throw new FiresteelError("NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION", detail);
  });
  return { count, at: (rank) => sorted[ends.findIndex((end) => end > rank)][0] };
}

function percentileOf({ count, at }: Ranking, fraction: number, { isDiscrete, descending }: Method): number {
  const valueAt = (rank: number): number => at(descending ? count - 1 - rank : rank);
  if (isDiscrete) return valueAt(Math.max(Math.ceil(fraction * count) - 1, 0));
  const position = (count - 1) * fraction;
  const [low, high] = [Math.floor(position), Math.ceil(position)];
  const [below, above] = [valueAt(low), valueAt(high)];
  return below === above || low === high ? below : (high - position) * below + (position - low) * above;
}

const percentileOfArray = defineFunction({
  name: "percentile",
  internal: true,
  summary: "Percentiles of an array of measures, by the `Method` in `data`.",
  parameters: { values: ANY, fractions: ANY },
  returns: DOUBLE,
  failure: ({ data }) => ((data as Method).isWeighted ? "sql" : "none"),
  nullable: true,
  evaluate: ({ type, data, settings }) => {
    const method = data as Method;
    const toResult = fromMeasure(type.kind === "array" ? type.element : type, settings);
    return (values: never[], fractions: number | number[]): Datum => {
      const ranking = method.isWeighted ? weightedRanking(values) : plainRanking(values);
      if (ranking.count === 0) return null;
      return atFractions(fractions, (fraction) => toResult(percentileOf(ranking, fraction, method)));
    };
  },
});

function resultType(type: DataType): DataType {
  if (!isAnsiInterval(type)) return DOUBLE;
  return type.kind === "year_month_interval"
    ? { kind: type.kind, start: "year", end: "month" }
    : { kind: "day_time_interval", start: "day", end: "second" };
}

function exactPercentile(
  [value, fractions, frequency]: readonly Expression[],
  { name, settings, aggregate }: RewriteContext,
  method: Method = {},
): Expression {
  checkFractions(name, fractions as Literal);
  const measure = measureOf(value, settings);
  const isWeighted = frequency !== undefined && !(frequency.kind === "Literal" && frequency.value === 1);
  const item = isWeighted
    ? unlessNull([measure, frequency], makeStruct(["value", "frequency"], [measure, frequency]))
    : measure;
  const values = aggregate("collect", [item], arrayType(item.type, false), { nullable: false });
  return buildCall(percentileOfArray, [values, fractions], settings, {
    data: { ...method, isWeighted },
    type: typeAtFractions(fractions, resultType(value.type)),
  });
}

const percentile = defineFunction({
  name: "percentile",
  summary:
    "The exact percentile at a fraction from 0 to 1, or at each of an array of them, between values if need be. Each row counts `frequency` times.",
  parameters: {
    value: oneOf(NUMERIC, ANSI_INTERVAL),
    fraction: FRACTIONS,
    frequency: { ...withDefault(INT, 1), accepts: [INTEGRAL] },
  },
  isAggregate: true,
  rewrite: exactPercentile,
  examples: [[`percentile(x, array(0, 0.5)) ${FROM_VALUES}`, "[10.0, 30.0]"]],
});

const median = defineFunction({
  name: "median",
  summary: "The middle value, or the mean of the two in the middle.",
  parameters: { value: oneOf(NUMERIC, ANSI_INTERVAL) },
  isAggregate: true,
  rewrite: ([value], context) => exactPercentile([value, literal(0.5, DOUBLE)], context),
  examples: [[`median(x) ${FROM_VALUES}`, "30.0"]],
});

function ofOrderedValues(name: string, summary: string, result: string): SqlFunction {
  return defineFunction({
    name,
    sqlOnly: [name],
    summary,
    parameters: { fraction: FRACTIONS },
    takesOrder: true,
    display: (call) =>
      asCalled(call) + withinGroupText(`${call.order?.[0].text()}${call.order?.[0].descending ? " DESC" : ""}`),
    isAggregate: true,
    rewrite: ([fractions], context) => {
      refuseDistinct(context);
      const { expression, descending } = soleKey(context);
      const value = implicitCast(expression, [NUMERIC, ANSI_INTERVAL], context.settings, name, 0);
      return exactPercentile([value, fractions], context, { descending, isDiscrete: name === "percentile_disc" });
    },
    examples: [[`${name}(0.5) WITHIN GROUP (ORDER BY x) ${FROM_VALUES}`, result]],
  });
}

export const percentileFunctions: readonly SqlFunction[] = [
  percentile,
  median,
  ofOrderedValues("percentile_cont", "Like `percentile`, of the key of WITHIN GROUP.", "30.0"),
  ofOrderedValues("percentile_disc", "The first key of WITHIN GROUP by which the fraction of rows is reached.", "20.0"),
  percentileOfArray,
];
