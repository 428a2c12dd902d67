import type { Summary } from "../accumulators/summary.js";

/**
 * Three numbers for each value that was kept, in ascending order: the value, its weight (how many it stands for), and
 * its slack (by how much its rank may be higher than the weights say).
 */
export type Samples = ArrayLike<number>;

const [WEIGHT, SLACK, WIDTH] = [1, 2, 3];

// Spark's sizes, on which the choice of samples depends.
const BUFFER_SIZE = 50_000;
const COMPRESS_AT = 10_000;

/** Greenwald and Khanna's summary. A quantile of it is off by at most `error` times the count in rank. */
export class Quantiles implements Summary {
  private samples: Samples = [];
  private count = 0;
  private buffer: number[] = [];

  constructor(private readonly error: number) {}

  add(value: number): void {
    if (this.buffer.push(value) < BUFFER_SIZE) return;
    const samples = this.withBuffer();
    this.count += this.buffer.length;
    this.buffer = [];
    this.samples = samples.length < COMPRESS_AT * WIDTH ? samples : compressed(samples, 2 * this.error * this.count);
  }

  merge(theirs: Samples): void {
    const [ours, theirCount] = [this.samples, countOf(theirs)];
    const [ourSlack, theirSlack] = [theirCount, this.count].map((count) => Math.floor(2 * this.error * count));
    this.count += theirCount;
    if (ours.length === 0 || theirs.length === 0) {
      this.samples = ours.length === 0 ? theirs : ours;
      return;
    }
    const merged = new Float64Array(ours.length + theirs.length);
    for (let i = 0, j = 0; i + j < merged.length; ) {
      if (j === theirs.length || ours[i] < theirs[j]) {
        copySample(ours, i, merged, i + j, j > 0 && j < theirs.length ? ourSlack : 0);
        i += WIDTH;
      } else {
        copySample(theirs, j, merged, i + j, i > 0 && i < ours.length ? theirSlack : 0);
        j += WIDTH;
      }
    }
    this.samples = compressed(merged, 2 * this.error * this.count);
  }

  save(): number[] {
    const { samples, buffer, count, error } = this;
    return Array.from(
      buffer.length === 0 ? samples : compressed(this.withBuffer(), 2 * error * (count + buffer.length)),
    );
  }

  private withBuffer(): Float64Array {
    const { samples, count, error } = this;
    const values = new Float64Array(this.buffer).sort();
    const result = new Float64Array(samples.length + values.length * WIDTH);
    let [next, at] = [0, 0];
    for (let i = 0; i < values.length; i++, at += WIDTH) {
      for (; next < samples.length && samples[next] <= values[i]; next += WIDTH, at += WIDTH) {
        copySample(samples, next, result, at);
      }
      const isAtEnd = at === 0 || at + WIDTH === result.length;
      result[at] = values[i];
      result[at + WEIGHT] = 1;
      result[at + SLACK] = isAtEnd ? 0 : Math.floor(2 * error * (count + i + 1));
    }
    for (; next < samples.length; next += WIDTH, at += WIDTH) copySample(samples, next, result, at);
    return result;
  }
}

function copySample(source: Samples, from: number, target: Float64Array, to: number, moreSlack = 0): void {
  target[to] = source[from];
  target[to + WEIGHT] = source[from + WEIGHT];
  target[to + SLACK] = source[from + SLACK] + moreSlack;
}

function countOf(samples: Samples): number {
  let count = 0;
  for (let i = 0; i < samples.length; i += WIDTH) count += samples[i + WEIGHT];
  return count;
}

/**
 * Folds samples into the next while that leaves its rank less than `limit` uncertain. The least is always kept.
 * It overwrites `samples`.
 */
function compressed(samples: Float64Array, limit: number): Samples {
  let kept = samples.length - WIDTH;
  for (let i = kept - WIDTH; i >= 0; i -= WIDTH) {
    if (i > 0 && samples[i + WEIGHT] + samples[kept + WEIGHT] + samples[kept + SLACK] < limit) {
      samples[kept + WEIGHT] += samples[i + WEIGHT];
    } else {
      kept -= WIDTH;
      copySample(samples, i, samples, kept);
    }
  }
  return samples.slice(kept);
}

/** The value that about `fraction` of the values do not exceed. There is at least one sample. */
export function quantileOf(samples: Samples, fraction: number, error: number): number {
  if (fraction <= error) return samples[0];
  if (fraction < 1 - error) {
    const rank = Math.ceil(fraction * countOf(samples));
    let tolerance = 0;
    for (let i = 0; i < samples.length; i += WIDTH) {
      tolerance = Math.max(tolerance, Math.floor((samples[i + WEIGHT] + samples[i + SLACK]) / 2));
    }
    for (let i = 0, least = 0; i < samples.length; i += WIDTH) {
      least += samples[i + WEIGHT];
      if (least + samples[i + SLACK] - tolerance <= rank && rank <= least + tolerance) return samples[i];
    }
  }
  return samples[samples.length - WIDTH];
}
