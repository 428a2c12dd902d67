// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call, type Operand } from "../column.js";
import { byName, type ColumnArgument, ifGiven } from "../function-arguments.js";

/** The number of rows in which no argument is NULL. `count(*)` counts every row. */
export function count(...values: ColumnArgument[]): Column {
  return call("count", ...values.map(byName));
}

/** The number of rows for which the condition is true. */
export function count_if(condition: ColumnArgument): Column {
  return call("count_if", byName(condition));
}

/** The sum of the values that are not NULL. */
export function sum(value: ColumnArgument): Column {
  return call("sum", byName(value));
}

/** Like `sum`, but NULL if it overflows. */
export function try_sum(value: ColumnArgument): Column {
  return call("try_sum", byName(value));
}

/** The mean of the values that are not NULL. */
export function avg(value: ColumnArgument): Column {
  return call("avg", byName(value));
}

/** The mean of the values that are not NULL. */
export function mean(value: ColumnArgument): Column {
  return call("mean", byName(value));
}

/** Like `avg`, but NULL if it overflows. */
export function try_avg(value: ColumnArgument): Column {
  return call("try_avg", byName(value));
}

/** The least value that is not NULL. */
export function min(value: ColumnArgument): Column {
  return call("min", byName(value));
}

/** The greatest value that is not NULL. */
export function max(value: ColumnArgument): Column {
  return call("max", byName(value));
}

/** The value in the row whose key is least. Rows with a NULL key are skipped. */
export function min_by(value: ColumnArgument, key: ColumnArgument): Column {
  return call("min_by", byName(value), byName(key));
}

/** The value in the row whose key is greatest. Rows with a NULL key are skipped. */
export function max_by(value: ColumnArgument, key: ColumnArgument): Column {
  return call("max_by", byName(value), byName(key));
}

/** Whether every value that is not NULL is true. */
export function bool_and(condition: ColumnArgument): Column {
  return call("bool_and", byName(condition));
}

/** Whether every value that is not NULL is true. */
export function every(condition: ColumnArgument): Column {
  return call("every", byName(condition));
}

/** Whether some value is true. */
export function bool_or(condition: ColumnArgument): Column {
  return call("bool_or", byName(condition));
}

/** Whether some value is true. */
export function some(condition: ColumnArgument): Column {
  return call("some", byName(condition));
}

/** Whether some value is true. */
export function any(condition: ColumnArgument): Column {
  return call("any", byName(condition));
}

/** The value in the first row, or with `ignoreNulls` the first that is not NULL. */
export function first(value: ColumnArgument, ignoreNulls?: Operand): Column {
  return call("first", byName(value), ...ifGiven(ignoreNulls));
}

/** The value in the first row, or with `ignoreNulls` the first that is not NULL. */
export function first_value(value: ColumnArgument, ignoreNulls?: Operand): Column {
  return call("first_value", byName(value), ...ifGiven(ignoreNulls));
}

/** The value in the first row, or with `ignoreNulls` the first that is not NULL. */
export function any_value(value: ColumnArgument, ignoreNulls?: Operand): Column {
  return call("any_value", byName(value), ...ifGiven(ignoreNulls));
}

/** The value in the last row, or with `ignoreNulls` the last that is not NULL. */
export function last(value: ColumnArgument, ignoreNulls?: Operand): Column {
  return call("last", byName(value), ...ifGiven(ignoreNulls));
}

/** The value in the last row, or with `ignoreNulls` the last that is not NULL. */
export function last_value(value: ColumnArgument, ignoreNulls?: Operand): Column {
  return call("last_value", byName(value), ...ifGiven(ignoreNulls));
}

/** An array of the values that are not NULL. */
export function collect_list(value: ColumnArgument): Column {
  return call("collect_list", byName(value));
}

/** An array of the values that are not NULL. */
export function array_agg(value: ColumnArgument): Column {
  return call("array_agg", byName(value));
}

/** An array of the different values that are not NULL. */
export function collect_set(value: ColumnArgument): Column {
  return call("collect_set", byName(value));
}

/** The strings or binary values that are not NULL, joined, in the order of WITHIN GROUP if there is one. */
export function listagg(value: ColumnArgument, delimiter?: Operand): Column {
  return call("listagg", byName(value), ...ifGiven(delimiter));
}

/** The strings or binary values that are not NULL, joined, in the order of WITHIN GROUP if there is one. */
export function string_agg(value: ColumnArgument, delimiter?: Operand): Column {
  return call("string_agg", byName(value), ...ifGiven(delimiter));
}

/** The variance of a sample, or NULL with fewer than two values. */
export function var_samp(value: ColumnArgument): Column {
  return call("var_samp", byName(value));
}

/** The variance of a sample, or NULL with fewer than two values. */
export function variance(value: ColumnArgument): Column {
  return call("variance", byName(value));
}

/** The variance of a population. */
export function var_pop(value: ColumnArgument): Column {
  return call("var_pop", byName(value));
}

/** The standard deviation of a sample, or NULL with fewer than two values. */
export function stddev_samp(value: ColumnArgument): Column {
  return call("stddev_samp", byName(value));
}

/** The standard deviation of a sample, or NULL with fewer than two values. */
export function stddev(value: ColumnArgument): Column {
  return call("stddev", byName(value));
}

/** The standard deviation of a sample, or NULL with fewer than two values. */
export function std(value: ColumnArgument): Column {
  return call("std", byName(value));
}

/** The standard deviation of a population. */
export function stddev_pop(value: ColumnArgument): Column {
  return call("stddev_pop", byName(value));
}

/** How lopsided the values are about their mean, or NULL if they are all equal. */
export function skewness(value: ColumnArgument): Column {
  return call("skewness", byName(value));
}

/** How much heavier the tails are than a normal curve's, or NULL if the values are all equal. */
export function kurtosis(value: ColumnArgument): Column {
  return call("kurtosis", byName(value));
}

/** Pearson's correlation of `y` and `x`, over the rows in which neither is NULL. */
export function corr(y: ColumnArgument, x: ColumnArgument): Column {
  return call("corr", byName(y), byName(x));
}

/** The covariance of a sample of `y` and `x`, over the rows in which neither is NULL. */
export function covar_samp(y: ColumnArgument, x: ColumnArgument): Column {
  return call("covar_samp", byName(y), byName(x));
}

/** The covariance of a population of `y` and `x`, over the rows in which neither is NULL. */
export function covar_pop(y: ColumnArgument, x: ColumnArgument): Column {
  return call("covar_pop", byName(y), byName(x));
}

/** The number of pairs of `y` and `x`, over the rows in which neither is NULL. */
export function regr_count(y: ColumnArgument, x: ColumnArgument): Column {
  return call("regr_count", byName(y), byName(x));
}

/** The mean of `x` beside `y`, over the rows in which neither is NULL. */
export function regr_avgx(y: ColumnArgument, x: ColumnArgument): Column {
  return call("regr_avgx", byName(y), byName(x));
}

/** The mean of `y` beside `x`, over the rows in which neither is NULL. */
export function regr_avgy(y: ColumnArgument, x: ColumnArgument): Column {
  return call("regr_avgy", byName(y), byName(x));
}

/** The sum of squared deviations of `x` beside `y`, over the rows in which neither is NULL. */
export function regr_sxx(y: ColumnArgument, x: ColumnArgument): Column {
  return call("regr_sxx", byName(y), byName(x));
}

/** The sum of squared deviations of `y` beside `x`, over the rows in which neither is NULL. */
export function regr_syy(y: ColumnArgument, x: ColumnArgument): Column {
  return call("regr_syy", byName(y), byName(x));
}

/** The sum of products of the deviations of `y` and `x`, over the rows in which neither is NULL. */
export function regr_sxy(y: ColumnArgument, x: ColumnArgument): Column {
  return call("regr_sxy", byName(y), byName(x));
}

/** The slope of the least-squares line of `y` on `x`, over the rows in which neither is NULL. */
export function regr_slope(y: ColumnArgument, x: ColumnArgument): Column {
  return call("regr_slope", byName(y), byName(x));
}

/** The height at 0 of the least-squares line of `y` on `x`, over the rows in which neither is NULL. */
export function regr_intercept(y: ColumnArgument, x: ColumnArgument): Column {
  return call("regr_intercept", byName(y), byName(x));
}

/** The share of the variance of `y` that a line on `x` explains, over the rows in which neither is NULL. */
export function regr_r2(y: ColumnArgument, x: ColumnArgument): Column {
  return call("regr_r2", byName(y), byName(x));
}

/** The exact percentile at a fraction from 0 to 1, or at each of an array of them, between values if need be. Each row counts `frequency` times. */
export function percentile(value: ColumnArgument, fraction: Operand, frequency?: ColumnArgument): Column {
  return call("percentile", byName(value), fraction, ...ifGiven(frequency).map(byName));
}

/** The middle value, or the mean of the two in the middle. */
export function median(value: ColumnArgument): Column {
  return call("median", byName(value));
}

/** The value at a fraction from 0 to 1 of the sorted values, or at each of an array of them. Its rank is off by at most 1/`accuracy` of the count. */
export function approx_percentile(value: ColumnArgument, fraction: Operand, accuracy?: Operand): Column {
  return call("approx_percentile", byName(value), fraction, ...ifGiven(accuracy));
}

/** The value at a fraction from 0 to 1 of the sorted values, or at each of an array of them. Its rank is off by at most 1/`accuracy` of the count. */
export function percentile_approx(value: ColumnArgument, fraction: Operand, accuracy?: Operand): Column {
  return call("percentile_approx", byName(value), fraction, ...ifGiven(accuracy));
}

/** A histogram with at most `bins` bins of uneven width: an array of centres `x` and heights `y`. */
export function histogram_numeric(value: ColumnArgument, bins: Operand): Column {
  return call("histogram_numeric", byName(value), bins);
}

/** The commonest value that is not NULL, and of several the least. `mode() WITHIN GROUP (ORDER BY x DESC)` gives the greatest. */
export function mode(value?: ColumnArgument, deterministic?: Operand): Column {
  return call("mode", ...ifGiven(value).map(byName), ...ifGiven(deterministic));
}

/** The bits that are set in every value that is not NULL. */
export function bit_and(value: ColumnArgument): Column {
  return call("bit_and", byName(value));
}

/** The bits that are set in some value. */
export function bit_or(value: ColumnArgument): Column {
  return call("bit_or", byName(value));
}

/** The bits that are set in an odd number of the values. */
export function bit_xor(value: ColumnArgument): Column {
  return call("bit_xor", byName(value));
}

/** About how many different values there are. The standard error is 5% unless given. */
export function approx_count_distinct(value: ColumnArgument, error?: Operand): Column {
  return call("approx_count_distinct", byName(value), ...ifGiven(error));
}

/** A HyperLogLog sketch of the values, with 2^`lgConfigK` registers, in Apache DataSketches' binary form. */
export function hll_sketch_agg(value: ColumnArgument, lgConfigK?: Operand): Column {
  return call("hll_sketch_agg", byName(value), ...ifGiven(lgConfigK));
}

/** The union of HyperLogLog sketches. */
export function hll_union_agg(sketch: ColumnArgument, allowDifferentLgConfigK?: Operand): Column {
  return call("hll_union_agg", byName(sketch), ...ifGiven(allowDifferentLgConfigK));
}

/** The union of two HyperLogLog sketches. */
export function hll_union(left: ColumnArgument, right: ColumnArgument, allowDifferentLgConfigK?: ColumnArgument): Column {
  return call("hll_union", byName(left), byName(right), ...ifGiven(allowDifferentLgConfigK).map(byName));
}

/** About how many different values went into a HyperLogLog sketch. */
export function hll_sketch_estimate(sketch: ColumnArgument): Column {
  return call("hll_sketch_estimate", byName(sketch));
}

/** A sketch of how often each value comes, in the binary form of Spark's `CountMinSketch`. */
export function count_min_sketch(column: ColumnArgument, epsilon: Operand, confidence: Operand, seed: Operand): Column {
  return call("count_min_sketch", byName(column), epsilon, confidence, seed);
}

/** A bitmap with the bits at the positions set. They come from `bitmap_bit_position`. */
export function bitmap_construct_agg(position: ColumnArgument): Column {
  return call("bitmap_construct_agg", byName(position));
}

/** A bitmap of the bits that are set in any of the bitmaps. */
export function bitmap_or_agg(bitmap: ColumnArgument): Column {
  return call("bitmap_or_agg", byName(bitmap));
}

/** 1 in a row of `ROLLUP`, `CUBE` or `GROUPING SETS` that is not grouped by the key, and otherwise 0. */
export function grouping(key: ColumnArgument): Column {
  return call("grouping", byName(key));
}

/** The `grouping` of every key, as the bits of one number. The keys, if given, must be all of them, in order. */
export function grouping_id(...keys: ColumnArgument[]): Column {
  return call("grouping_id", ...keys.map(byName));
}
