import { invalidArgument } from "../core/errors.js";
import type { Row } from "../core/row.js";
import { randomSeed } from "../plan/frame-plan.js";
import { Column, type ColumnOrName, call, columnOf, operandOf } from "./column.js";
import type { DataFrame } from "./dataset.js";
import type { LiteralValue } from "./literals.js";
import type { ActionOptions } from "./start-query.js";

const MAX_ACCURACY = 2 ** 31 - 1;

const asColumn = (column: ColumnOrName): Column => new Column(columnOf(column));

export function checkFraction(what: string, fraction: number, max = 1): number {
  if (typeof fraction === "number" && fraction >= 0 && fraction <= max) return fraction;
  throw invalidArgument(`${what} is a number from 0 to ${max}, not ${fraction}.`);
}

export function checkSeed(seed: number = randomSeed()): number {
  if (Number.isSafeInteger(seed)) return seed;
  throw invalidArgument(`A seed is an integer within 2^53, not ${seed}.`);
}

/** Statistics of a DataFrame's columns. */
export class DataFrameStatFunctions {
  /** @internal */
  constructor(private readonly frame: DataFrame) {}

  /** Pearson's correlation of two columns. As in Spark, NULL counts as 0. */
  async corr(first: string, second: string, options?: ActionOptions): Promise<number> {
    const [a, b] = [first, second].map(zeroIfNull);
    const spread = call("stddev_pop", a).multiply(call("stddev_pop", b));
    return (await this.one([call("try_divide", call("covar_pop", a, b), spread)], options)).getAs(0) ?? Number.NaN;
  }

  /** The sample covariance of two columns. As in Spark, NULL counts as 0. */
  async cov(first: string, second: string, options?: ActionOptions): Promise<number> {
    return (await this.one([call("covar_samp", zeroIfNull(first), zeroIfNull(second))], options)).getAs(0) ?? 0;
  }

  /**
   * The values at these quantiles, each within `relativeError` of its rank; 0 is exact. NULL and NaN are skipped, and
   * a column with nothing else gives an empty array.
   */
  approxQuantile(
    column: string,
    probabilities: readonly number[],
    relativeError: number,
    options?: ActionOptions,
  ): Promise<number[]>;
  approxQuantile(
    columns: readonly string[],
    probabilities: readonly number[],
    relativeError: number,
    options?: ActionOptions,
  ): Promise<number[][]>;
  async approxQuantile(
    columns: string | readonly string[],
    probabilities: readonly number[],
    relativeError: number,
    options?: ActionOptions,
  ): Promise<number[] | number[][]> {
    for (const probability of probabilities) checkFraction("A quantile", probability);
    const accuracy = Math.min(MAX_ACCURACY, Math.ceil(1 / checkFraction("The relative error", relativeError)));
    const quantiles = [columns].flat().map((name) => {
      const present = call("nanvl", asColumn(name).cast("double"), null);
      return call("approx_percentile", present, call("array", ...probabilities).cast("array<double>"), accuracy);
    });
    const results = (await this.one(quantiles, options)).values.map((values) => (values ?? []) as number[]);
    return typeof columns === "string" ? results[0] : results;
  }

  /** How often each pair of values occurs: a row for each value of `first`, and a column for each value of `second`. */
  crosstab(first: string, second: string): DataFrame {
    const label = (name: string): Column => call("coalesce", asColumn(name).cast("string"), "null");
    return this.frame
      .groupBy(label(first).as(`${first}_${second}`))
      .pivot(call("replace", label(second), "`", ""))
      .count()
      .na.fill(0);
  }

  /** One row with an array for each column: its values that are in at least the share `support` of the rows. */
  freqItems(columns: readonly string[], support = 0.01): DataFrame {
    checkFraction("The support", support);
    if (columns.length === 0) throw invalidArgument("freqItems() needs at least one column.");
    const [item, count, total] = ["item", "count", "total"].map(asColumn);
    const rows = this.frame.agg(call("count", 1).as("total"));
    const lists = columns.map((name) =>
      this.frame
        .groupBy(asColumn(name).as("item"))
        .count()
        .join(rows, count.divide(total).geq(support))
        // Inside a struct, a NULL is collected too.
        .agg(call("collect_list", call("struct", item)).getField("item").as(`${name}_freqItems`)),
    );
    return lists.reduce((left, right) => left.crossJoin(right));
  }

  /** A sample that takes its own fraction of the rows with each value of `column`, and none of the others. */
  sampleBy(
    column: ColumnOrName,
    fractions: ReadonlyMap<LiteralValue, number> | Readonly<Record<string, number>>,
    seed?: number,
  ): DataFrame {
    const entries: [LiteralValue, number][] = fractions instanceof Map ? [...fractions] : Object.entries(fractions);
    if (entries.length === 0) return this.frame.limit(0);
    const branches = entries.map(
      ([value, fraction]) =>
        [operandOf(asColumn(column).eqNullSafe(value)), operandOf(checkFraction("A fraction", fraction))] as const,
    );
    const fraction = new Column({ kind: "Case", branches }).otherwise(0);
    return this.frame.where(call("rand", checkSeed(seed)).lt(fraction));
  }

  private one(aggregates: Column[], options: ActionOptions | undefined): Promise<Row> {
    return this.frame.agg(...aggregates).first(options);
  }
}

function zeroIfNull(name: string): Column {
  return call("coalesce", asColumn(name).cast("double"), 0);
}
