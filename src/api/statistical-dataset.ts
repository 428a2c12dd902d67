import { invalidArgument } from "../core/errors.js";
import type { Row } from "../core/row.js";
import { DataFrameNaFunctions } from "./data-frame-na-functions.js";
import { checkFraction, checkSeed, DataFrameStatFunctions } from "./data-frame-stat-functions.js";
import type { DataFrame, Dataset } from "./dataset.js";
import { PartitionedDataset } from "./partitioned-dataset.js";

const DESCRIBED = ["count", "mean", "stddev", "min", "max"];
const SUMMARIZED = ["count", "mean", "stddev", "min", "25%", "50%", "75%", "max"];
const MAX_MEAN_COPIES = 10_000;

/** The methods of a Dataset that clean, summarize and sample its rows. */
export abstract class StatisticalDataset<T> extends PartitionedDataset<T> {
  /** Drops, fills and replaces missing values. */
  get na(): DataFrameNaFunctions {
    return new DataFrameNaFunctions(this.plan, (plan) => this.derive<Row>(plan));
  }

  /** Correlations, quantiles, frequencies and stratified samples. */
  get stat(): DataFrameStatFunctions {
    return new DataFrameStatFunctions(this.toDF());
  }

  /** The count, mean, standard deviation, least and greatest value of these columns, or of all, as strings. */
  describe(...columns: string[]): DataFrame {
    return (columns.length > 0 ? this.toDF().select(...columns) : this).summary(...DESCRIBED);
  }

  /**
   * Statistics of the numeric and string columns, as strings: `count`, `count_distinct`, `approx_count_distinct`,
   * `mean`, `stddev`, `min`, `max` and percentiles such as `75%`. The default is those of `describe` and the quartiles.
   */
  summary(...statistics: string[]): DataFrame {
    return this.derive({
      kind: "Summary",
      child: this.plan,
      statistics: statistics.length > 0 ? statistics : SUMMARIZED,
    });
  }

  /** Each row with the chance `fraction`. With replacement, that is the mean number of copies, and may exceed 1. */
  sample(fraction: number, seed?: number): Dataset<T>;
  sample(withReplacement: boolean, fraction: number, seed?: number): Dataset<T>;
  sample(first: number | boolean, second?: number, third?: number): Dataset<T> {
    if (typeof first !== "boolean") return this.sample(false, first, second);
    const upper = checkFraction("The fraction of a sample", second as number, first ? MAX_MEAN_COPIES : 1);
    const seed = checkSeed(third);
    return this.derive({ kind: "Sample", child: this.plan, lower: 0, upper, seed, withReplacement: first });
  }

  /** Deals each row at random to one of several Datasets, whose sizes are about in proportion to the weights. */
  randomSplit(weights: readonly number[], seed?: number): Dataset<T>[] {
    const bounds = [0];
    for (const weight of weights) bounds.push(bounds[bounds.length - 1] + weight);
    const total = bounds[weights.length];
    if (!weights.every((weight) => weight >= 0) || !Number.isFinite(total) || total === 0) {
      throw invalidArgument(`randomSplit() takes weights from 0 up that are not all 0, unlike [${weights}].`);
    }
    const draw = { kind: "Sample", child: this.plan, seed: checkSeed(seed) } as const;
    return weights.map((_, i) => this.derive({ ...draw, lower: bounds[i] / total, upper: bounds[i + 1] / total }));
  }
}
