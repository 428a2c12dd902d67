import { BIGINT, DOUBLE, type StructType } from "../../core/data-types.js";
import { getField } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { COMOMENTS, type Comoments, FOURTH_MOMENTS, type Moments, SECOND_MOMENTS } from "../accumulators/moments.js";
import { buildCall, defineFunction, type RewriteContext, type SqlFunction } from "../define.js";
import { ANY, NUMERIC, repeated } from "../parameters.js";
import { unlessNull } from "./null-rows.js";
import { averageOf } from "./totals.js";

const FROM_VALUES = "FROM VALUES (1), (3), (NULL), (8) AS t(x)";
const FROM_POINTS = "FROM VALUES (1, 0), (5, 2), (9, 4), (7, NULL) AS t(y, x)";

/** What each statistic is, given the states of its accumulators. */
const FORMULAS = {
  var_samp: ([n, , m2]: Moments) => (n < 2 ? null : m2 / (n - 1)),
  var_pop: ([n, , m2]: Moments) => (n < 1 ? null : m2 / n),
  stddev_samp: ([n, , m2]: Moments) => (n < 2 ? null : Math.sqrt(m2 / (n - 1))),
  stddev_pop: ([n, , m2]: Moments) => (n < 1 ? null : Math.sqrt(m2 / n)),
  skewness: ([n, , m2, m3]: Moments) => (m2 === 0 ? null : (Math.sqrt(n) * m3) / Math.sqrt(m2 * m2 * m2)),
  kurtosis: ([n, , m2, , m4]: Moments) => (m2 === 0 ? null : (n * m4) / (m2 * m2) - 3),
  squares: ([n, , m2]: Moments) => (n < 1 ? null : m2),
  covar_samp: ([n, , , xy]: Comoments) => (n < 2 ? null : xy / (n - 1)),
  covar_pop: ([n, , , xy]: Comoments) => (n < 1 ? null : xy / n),
  products: ([n, , , xy]: Comoments) => (n < 1 ? null : xy),
  spread: ([n, , , , xx, yy]: Comoments) => (n < 2 ? null : Math.sqrt(xx * yy)),
  r2: ([, , , xy, yy, xx]: Comoments) => (xx === 0 ? null : yy === 0 ? 1 : (xy / Math.sqrt(xx * yy)) ** 2),
  slope: ([, , , xy]: Comoments, [, , xx]: Moments) => (xx === 0 ? null : xy / xx),
  intercept: ([, meanX, meanY, xy]: Comoments, [, , xx]: Moments) => (xx === 0 ? null : meanY - (xy / xx) * meanX),
};

type Formula = keyof typeof FORMULAS;

const statistic = defineFunction({
  name: "statistic",
  internal: true,
  summary: "The formula that `data` names, of accumulated moments.",
  parameters: { states: repeated(ANY) },
  returns: DOUBLE,
  failure: "none",
  nullable: true,
  evaluate: ({ data }) => FORMULAS[data as Formula],
});

function computed(formula: Formula, states: readonly Expression[], { settings }: RewriteContext): Expression {
  return buildCall(statistic, states, settings, { data: formula });
}

function moments(value: Expression, { aggregate }: RewriteContext, type: StructType = SECOND_MOMENTS): Expression {
  return aggregate("moments", [value], type, { nullable: false });
}

function comoments(pair: readonly Expression[], { aggregate }: RewriteContext): Expression {
  return aggregate("comoments", pair, COMOMENTS, { nullable: false });
}

/** The moments of `value`, in the rows where all of the pair is there. DISTINCT is of pairs, so they must be kept. */
function momentsInPairs(value: Expression, pair: readonly Expression[], context: RewriteContext): Expression {
  const { aggregate, distinct } = context;
  if (!distinct) return moments(unlessNull(pair, value), context);
  return aggregate("moments", [value, ...pair], SECOND_MOMENTS, { nullable: false });
}

function ofOne(name: Formula, aliases: string[], summary: string, result: string): SqlFunction {
  const type = name === "skewness" || name === "kurtosis" ? FOURTH_MOMENTS : SECOND_MOMENTS;
  return defineFunction({
    name,
    aliases,
    summary,
    parameters: { value: DOUBLE },
    isAggregate: true,
    rewrite: ([value], context) => computed(name, [moments(value, context, type)], context),
    examples: [[`round(${name}(x), 2) ${FROM_VALUES}`, result]],
  });
}

type Rewrite = (pair: readonly Expression[], context: RewriteContext) => Expression;

function ofPairs(name: string, summary: string, result: string, rewrite: Rewrite): SqlFunction {
  const type = /^regr_(avg|count)/.test(name) ? NUMERIC : DOUBLE;
  return defineFunction({
    name,
    summary: `${summary}, over the rows in which neither is NULL.`,
    parameters: { y: type, x: type },
    isAggregate: true,
    rewrite,
    examples: [[`round(${name}(y, x), 2) ${FROM_POINTS}`, result]],
  });
}

function ofComoments(formula: Formula): Rewrite {
  return (pair, context) => computed(formula, [comoments(pair, context)], context);
}

function ofLine(formula: Formula): Rewrite {
  return ([y, x], context) =>
    computed(formula, [comoments([x, y], context), momentsInPairs(x, [y, x], context)], context);
}

function squaresOf(side: 0 | 1): Rewrite {
  return (pair, context) => computed("squares", [moments(unlessNull(pair, pair[side]), context)], context);
}

function meanOf(side: 0 | 1): Rewrite {
  return (pair, context) => averageOf([unlessNull(pair, pair[side])], context);
}

/** As in Spark, a column that never varies makes this a division by zero. */
const correlation: Rewrite = (pair, context) => {
  const state = comoments(pair, context);
  return context.apply("/", getField(state, 3), computed("spread", [state], context));
};

export const statisticFunctions: readonly SqlFunction[] = [
  ofOne("var_samp", ["variance"], "The variance of a sample, or NULL with fewer than two values.", "13.0"),
  ofOne("var_pop", [], "The variance of a population.", "8.67"),
  ofOne(
    "stddev_samp",
    ["stddev", "std"],
    "The standard deviation of a sample, or NULL with fewer than two values.",
    "3.61",
  ),
  ofOne("stddev_pop", [], "The standard deviation of a population.", "2.94"),
  ofOne("skewness", [], "How lopsided the values are about their mean, or NULL if they are all equal.", "0.47"),
  ofOne(
    "kurtosis",
    [],
    "How much heavier the tails are than a normal curve's, or NULL if the values are all equal.",
    "-1.5",
  ),
  ofPairs("corr", "Pearson's correlation of `y` and `x`", "1.0", correlation),
  ofPairs("covar_samp", "The covariance of a sample of `y` and `x`", "8.0", ofComoments("covar_samp")),
  ofPairs("covar_pop", "The covariance of a population of `y` and `x`", "5.33", ofComoments("covar_pop")),
  ofPairs("regr_count", "The number of pairs of `y` and `x`", "3", (pair, { aggregate }) =>
    aggregate("count", pair, BIGINT, { nullable: false }),
  ),
  ofPairs("regr_avgx", "The mean of `x` beside `y`", "2.0", meanOf(1)),
  ofPairs("regr_avgy", "The mean of `y` beside `x`", "5.0", meanOf(0)),
  ofPairs("regr_sxx", "The sum of squared deviations of `x` beside `y`", "8.0", squaresOf(1)),
  ofPairs("regr_syy", "The sum of squared deviations of `y` beside `x`", "32.0", squaresOf(0)),
  ofPairs("regr_sxy", "The sum of products of the deviations of `y` and `x`", "16.0", ofComoments("products")),
  ofPairs("regr_slope", "The slope of the least-squares line of `y` on `x`", "2.0", ofLine("slope")),
  ofPairs("regr_intercept", "The height at 0 of the least-squares line of `y` on `x`", "1.0", ofLine("intercept")),
  ofPairs("regr_r2", "The share of the variance of `y` that a line on `x` explains", "1.0", ofComoments("r2")),
  statistic,
];
