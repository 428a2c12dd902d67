import type { Summary } from "../accumulators/summary.js";

/** A value that was kept, how many it stands for, and by how much its rank may be higher than those counts say. */
export type Sample = readonly [value: number, weight: number, slack: number];

// Spark's sizes, on which the choice of samples depends.
const BUFFER_SIZE = 50_000;
const COMPRESS_AT = 10_000;

/** Greenwald and Khanna's summary. A quantile of it is off by at most `error` times the count in rank. */
export class Quantiles implements Summary {
  private samples: readonly Sample[] = [];
  private count = 0;
  private buffer: number[] = [];

  constructor(private readonly error: number) {}

  add(value: number): void {
    if (this.buffer.push(value) < BUFFER_SIZE) return;
    const samples = this.withBuffer();
    this.count += this.buffer.length;
    this.buffer = [];
    this.samples = samples.length < COMPRESS_AT ? samples : compressed(samples, 2 * this.error * this.count);
  }

  merge(theirs: readonly Sample[]): void {
    const [ours, theirCount] = [this.samples, countOf(theirs)];
    const [ourSlack, theirSlack] = [theirCount, this.count].map((count) => Math.floor(2 * this.error * count));
    this.count += theirCount;
    if (ours.length === 0 || theirs.length === 0) {
      this.samples = ours.length === 0 ? theirs : ours;
      return;
    }
    const merged: Sample[] = [];
    let [i, j] = [0, 0];
    while (i < ours.length && j < theirs.length) {
      const isOurs = ours[i][0] < theirs[j][0];
      const [value, weight, slack] = isOurs ? ours[i++] : theirs[j++];
      merged.push([value, weight, slack + (isOurs ? (j > 0 ? ourSlack : 0) : i > 0 ? theirSlack : 0)]);
    }
    this.samples = compressed(merged.concat(ours.slice(i), theirs.slice(j)), 2 * this.error * this.count);
  }

  save(): readonly Sample[] {
    if (this.buffer.length === 0) return this.samples;
    return compressed(this.withBuffer(), 2 * this.error * (this.count + this.buffer.length));
  }

  private withBuffer(): Sample[] {
    const { samples, buffer, count, error } = this;
    const result: Sample[] = [];
    let next = 0;
    Float64Array.from(buffer)
      .sort()
      .forEach((value, i) => {
        while (next < samples.length && samples[next][0] <= value) result.push(samples[next++]);
        const isAtEnd = result.length === 0 || (next === samples.length && i === buffer.length - 1);
        result.push([value, 1, isAtEnd ? 0 : Math.floor(2 * error * (count + i + 1))]);
      });
    return result.concat(samples.slice(next));
  }
}

function countOf(samples: readonly Sample[]): number {
  return samples.reduce((count, [, weight]) => count + weight, 0);
}

/** Folds samples into the next while that leaves its rank less than `limit` uncertain. The least is always kept. */
function compressed(samples: readonly Sample[], limit: number): readonly Sample[] {
  if (samples.length <= 2) return samples;
  const kept = [samples[samples.length - 1]];
  for (let i = samples.length - 2; i > 0; i--) {
    const [value, weight, slack] = kept[kept.length - 1];
    if (samples[i][1] + weight + slack < limit) kept[kept.length - 1] = [value, weight + samples[i][1], slack];
    else kept.push(samples[i]);
  }
  kept.push(samples[0]);
  return kept.reverse();
}

/** The value that about `fraction` of the values do not exceed. There is at least one sample. */
export function quantileOf(samples: readonly Sample[], fraction: number, error: number): number {
  if (fraction <= error) return samples[0][0];
  if (fraction < 1 - error) {
    const rank = Math.ceil(fraction * countOf(samples));
    const tolerance = Math.floor(samples.reduce((most, [, weight, slack]) => Math.max(most, weight + slack), 0) / 2);
    let least = 0;
    for (const [value, weight, slack] of samples) {
      least += weight;
      if (least + slack - tolerance <= rank && rank <= least + tolerance) return value;
    }
  }
  return samples[samples.length - 1][0];
}
