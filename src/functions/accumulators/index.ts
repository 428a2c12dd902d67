import type { Accumulator } from "../../compile/library.js";
import { foldAccumulator } from "../javascript/fold.js";
import { Bitmap } from "../sketches/bitmap.js";
import { CountMin, type CountMinOptions } from "../sketches/count-min.js";
import { type CounterOptions, DistinctCounter } from "../sketches/distinct-counter.js";
import { Frequencies } from "../sketches/frequencies.js";
import { Histogram } from "../sketches/histogram.js";
import { sketchOfValues, unionOfSketches } from "../sketches/hll-summaries.js";
import { Quantiles } from "../sketches/quantiles.js";
import { bitsAccumulator } from "./bits.js";
import { collectAccumulator } from "./collect.js";
import { countAccumulator } from "./count.js";
import { maxAccumulator, minAccumulator } from "./extreme.js";
import { extremeByAccumulator } from "./extreme-by.js";
import { firstAccumulator, lastAccumulator } from "./first-last.js";
import { comomentsAccumulator, momentsAccumulator } from "./moments.js";
import { sumAccumulator } from "./sum.js";
import { summarizing } from "./summary.js";

/** Every accumulator, by the name that an `AggregateCall` has. */
export const ACCUMULATORS: ReadonlyMap<string, Accumulator> = new Map([
  ["sum", sumAccumulator],
  ["count", countAccumulator],
  ["min", minAccumulator],
  ["max", maxAccumulator],
  ["extreme_by", extremeByAccumulator],
  ["first", firstAccumulator],
  ["last", lastAccumulator],
  ["collect", collectAccumulator],
  ["fold", foldAccumulator],
  ["bits", bitsAccumulator],
  ["moments", momentsAccumulator],
  ["comoments", comomentsAccumulator],
  ["frequencies", summarizing(() => new Frequencies())],
  ["quantiles", summarizing((error: number) => new Quantiles(error))],
  ["histogram", summarizing((size: number) => new Histogram(size))],
  ["distinct_counter", summarizing((options: CounterOptions) => new DistinctCounter(options))],
  ["hll_sketch", summarizing(sketchOfValues)],
  ["hll_union", summarizing(unionOfSketches)],
  ["count_min", summarizing((options: CountMinOptions) => new CountMin(options))],
  ["bitmap", summarizing(() => new Bitmap())],
]);
