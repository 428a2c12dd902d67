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

/** HyperLogLog++ registers, filled as Spark fills them. */
export class DistinctCounter implements Summary {
  private readonly registers: Uint8Array;
  private readonly precision: number;
  private readonly hash: (value: Datum, seed: bigint) => bigint;

  constructor({ precision, type }: CounterOptions) {
    this.registers = new Uint8Array(1 << precision);
    this.precision = precision;
    this.hash = hashStep(xxhash64, type);
  }

  add(value: Datum): void {
    const { registers, precision } = this;
    const hash = this.hash(value, 42n);
    const high = Number(hash >> 32n);
    const rest = high << precision;
    const zeros = rest !== 0 ? Math.clz32(rest) : 32 - precision + Math.clz32(Number(hash & 0xffffffffn));
    const index = high >>> (32 - precision);
    registers[index] = Math.max(registers[index], zeros + 1);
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
