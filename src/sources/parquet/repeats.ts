import { readDatum } from "../../columnar/read.js";
import type { Vector } from "../../columnar/vector.js";

const SAMPLE_ROWS = 2048;

/** Fewer repeats than this in the sample suggest over 50,000 different values. */
const MIN_REPEATS = 40;

/** Whether a dictionary is worth building for a column that begins with this vector. One that is not costs a hash a row. */
export function repeatsValues(vector: Vector): boolean {
  if (vector.length < 4 * SAMPLE_ROWS || (vector.layout !== "number" && vector.layout !== "bytes")) return true;
  const step = Math.floor(vector.length / (SAMPLE_ROWS / 2));
  // Neighbours are sampled in pairs, since sorted values repeat only there.
  const sample = Array.from({ length: SAMPLE_ROWS }, (_, i) => String(readDatum(vector, (i >> 1) * step + (i & 1))));
  return SAMPLE_ROWS - new Set(sample).size >= MIN_REPEATS;
}
