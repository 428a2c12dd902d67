import { type Datum, datumIdentity } from "../../core/datum.js";
import type { Summary } from "../accumulators/summary.js";

export type Frequency = readonly [value: Datum, count: number];

/** How often each value comes, in the order in which they were first met. */
export class Frequencies implements Summary {
  private readonly entries = new Map<unknown, [value: Datum, count: number]>();

  add(value: Datum, count = 1): void {
    const key = datumIdentity(value);
    const entry = this.entries.get(key);
    if (entry === undefined) this.entries.set(key, [value, count]);
    else entry[1] += count;
  }

  merge(saved: readonly Frequency[]): void {
    for (const [value, count] of saved) this.add(value, count);
  }

  save(): Frequency[] {
    return Array.from(this.entries.values(), ([value, count]) => [value, count]);
  }
}
