import type { Summary } from "../accumulators/summary.js";
import { JavaRandom } from "./java-random.js";

export type Bin = readonly [centre: number, height: number];

const SPARK_SEED = 31183;

/** Ben-Haim and Tom-Tov's histogram: while there are too many bins, the closest two become one. */
export class Histogram implements Summary {
  private bins: Bin[] = [];
  private readonly random = new JavaRandom(SPARK_SEED);

  constructor(private readonly size: number) {}

  add(value: number): void {
    const { bins } = this;
    let [low, high] = [0, bins.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (bins[middle][0] < value) low = middle + 1;
      else high = middle;
    }
    if (bins[low]?.[0] === value) bins[low] = [value, bins[low][1] + 1];
    else bins.splice(low, 0, [value, 1]);
    this.trim();
  }

  merge(saved: readonly Bin[]): void {
    this.bins = this.bins.concat(saved).sort((a, b) => a[0] - b[0]);
    this.trim();
  }

  save(): Bin[] {
    return [...this.bins];
  }

  private trim(): void {
    while (this.bins.length > this.size) {
      const at = this.closestPair();
      const [[a, heightA], [b, heightB]] = [this.bins[at], this.bins[at + 1]];
      const height = heightA + heightB;
      this.bins.splice(at, 2, [a * (heightA / height) + (b / height) * heightB, height]);
    }
  }

  /** A tie is drawn by lot, or evenly spaced values would all pile up at one end. */
  private closestPair(): number {
    const { bins } = this;
    let [closest, least, ties] = [0, bins[1][0] - bins[0][0], 1];
    for (let i = 1; i < bins.length - 1; i++) {
      const gap = bins[i + 1][0] - bins[i][0];
      if (gap < least) [closest, least, ties] = [i, gap, 1];
      else if (gap === least && this.random.nextDouble() <= 1 / ++ties) closest = i;
    }
    return closest;
  }
}
