import type { DataType } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import type { Summary } from "../accumulators/summary.js";
import { hashStep } from "../hashes/hasher.js";
import { xxhash64 } from "../hashes/xxhash64.js";
import { countZeros, estimateFromRegisters, inverseSum, mergeRegisters } from "./registers.js";

export interface CounterOptions {
  /** There are two to this power of registers. */
  readonly precision: number;
  readonly type: DataType;
}

export const LEAST_PRECISION = 4;
export const MOST_PRECISION = 24;

/** From the HyperLogLog++ paper: for each precision, the count up to which linear counting is the better estimate. */
const LINEAR_LIMITS = [10, 20, 40, 80, 220, 400, 900, 1800, 3100, 6500, 15_500, 20_000, 50_000, 120_000, 350_000];
const SMALL_ALPHAS: Readonly<Record<number, number>> = { 16: 0.673, 32: 0.697, 64: 0.709 };

const RANK_BITS = 6;
const REMEMBERED_VALUES = 8192;

/** Gives a value's register, with its rank in the lowest bits. */
type Placer = (value: Datum) => number;

/** Hashing is slow, so the first values are remembered, for all the groups of a call. */
function placerOf({ precision, type }: CounterOptions): Placer {
  const step = hashStep(xxhash64, type);
  const known = new Map<Datum, number>();
  return (value) => {
    const remembered = known.get(value);
    if (remembered !== undefined) return remembered;
    const hash = step(value, 42n);
    const high = Number(hash >> 32n);
    const rest = high << precision;
    const zeros = rest !== 0 ? Math.clz32(rest) : 32 - precision + Math.clz32(Number(hash & 0xffffffffn));
    const place = ((high >>> (32 - precision)) << RANK_BITS) | (zeros + 1);
    if (known.size < REMEMBERED_VALUES && typeof value !== "object") known.set(value, place);
    return place;
  };
}

const placers = new WeakMap<CounterOptions, Placer>();

/** HyperLogLog++ registers, filled as Spark fills them. */
export class DistinctCounter implements Summary {
  private readonly registers: Uint8Array;
  private readonly placeOf: Placer;

  constructor(options: CounterOptions) {
    this.registers = new Uint8Array(1 << options.precision);
    this.placeOf = placers.get(options) ?? placerOf(options);
    placers.set(options, this.placeOf);
  }

  add(value: Datum): void {
    const place = this.placeOf(value);
    const index = place >> RANK_BITS;
    this.registers[index] = Math.max(this.registers[index], place & ((1 << RANK_BITS) - 1));
  }

  merge(saved: Uint8Array): void {
    mergeRegisters(this.registers, saved);
  }

  save(): Uint8Array {
    return this.registers.slice();
  }
}

/** Spark's estimate for few values and for many. Between them Spark looks up a correction, and this computes one. */
export function countFromRegisters(registers: Uint8Array): number {
  const size = registers.length;
  const linear = size * Math.log(size / countZeros(registers));
  if (linear <= (LINEAR_LIMITS[Math.log2(size) - LEAST_PRECISION] ?? 2.5 * size)) return Math.round(linear);
  const raw = ((SMALL_ALPHAS[size] ?? 0.7213 / (1 + 1.079 / size)) * size * size) / inverseSum(registers);
  return Math.round(raw < 5 * size ? estimateFromRegisters(registers) : raw);
}
