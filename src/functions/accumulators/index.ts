import type { Accumulator } from "../../compile/library.js";
import { bitsAccumulator } from "./bits.js";
import { collectAccumulator } from "./collect.js";
import { countAccumulator } from "./count.js";
import { maxAccumulator, minAccumulator } from "./extreme.js";
import { extremeByAccumulator } from "./extreme-by.js";
import { firstAccumulator, lastAccumulator } from "./first-last.js";
import { Frequencies } from "./frequencies.js";
import { Histogram } from "./histogram.js";
import { comomentsAccumulator, momentsAccumulator } from "./moments.js";
import { Quantiles } from "./quantiles.js";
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
  ["bits", bitsAccumulator],
  ["moments", momentsAccumulator],
  ["comoments", comomentsAccumulator],
  ["frequencies", summarizing(() => new Frequencies())],
  ["quantiles", summarizing((error: number) => new Quantiles(error))],
  ["histogram", summarizing((size: number) => new Histogram(size))],
]);
