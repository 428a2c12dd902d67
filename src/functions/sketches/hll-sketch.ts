import { encodeUtf8 } from "../../columnar/utf8.js";
import type { Wide } from "../../core/wide.js";
import { murmur128 } from "./murmur128.js";
import { estimateFromRegisters, inverseSum, mergeRegisters } from "./registers.js";

const SEED = 9001n;

/** A coupon is a register's value above this many bits of its address. */
export const ADDRESS_BITS = 26;
export const LIST_SIZE = 8;

/** The state of a sketch that has outgrown its coupons. */
export interface Dense {
  readonly registers: Uint8Array;
  /** The sum of 2^-register. */
  inverseSum: number;
  /** A running estimate, which is the more exact one. Merging two dense sketches loses it. */
  running: number | undefined;
}

/** Apache DataSketches' HyperLogLog: a set of coupons while that is small, and then 2^lgK registers. */
export class HllSketch {
  constructor(
    public lgK: number,
    public state: Set<number> | Dense = new Set(),
  ) {}

  /** An empty string or binary value is not counted. */
  add(value: Wide | string | Uint8Array): void {
    const bytes = typeof value === "string" ? encodeUtf8(value) : typeof value === "object" ? value : longBytes(value);
    if (bytes.length === 0) return;
    const [address, rank] = murmur128(bytes, SEED);
    const zeros = Math.min(64 - rank.toString(2).length, 62);
    this.addCoupon(((zeros + 1) << ADDRESS_BITS) | Number(BigInt.asUintN(ADDRESS_BITS, address)));
  }

  /** Afterwards it has the coarser of the two sketches' registers. */
  addAll({ lgK, state: theirs }: HllSketch): void {
    const ours = this.state;
    if (theirs instanceof Set) {
      for (const coupon of theirs) this.addCoupon(coupon);
      return;
    }
    this.lgK = Math.min(this.lgK, lgK);
    const registers = new Uint8Array(1 << this.lgK);
    mergeRegisters(registers, theirs.registers);
    if (!(ours instanceof Set)) mergeRegisters(registers, ours.registers);
    this.state = {
      registers,
      inverseSum: inverseSum(registers),
      running: ours instanceof Set ? theirs.running : undefined,
    };
    if (ours instanceof Set) for (const coupon of ours) this.addCoupon(coupon);
  }

  estimate(): number {
    const { state } = this;
    if (!(state instanceof Set)) return state.running ?? estimateFromRegisters(state.registers);
    // Two values have one coupon if their addresses agree, and their ranks, which they do one time in three.
    return state.size + (state.size * (state.size - 1)) / (6 * 2 ** ADDRESS_BITS);
  }

  private addCoupon(coupon: number): void {
    const { state, lgK } = this;
    if (!(state instanceof Set)) {
      raise(state, coupon);
      return;
    }
    if (state.add(coupon).size <= (lgK < 8 ? LIST_SIZE - 1 : 3 << (lgK - 5))) return;
    const dense: Dense = { registers: new Uint8Array(1 << lgK), inverseSum: 1 << lgK, running: undefined };
    for (const earlier of state) raise(dense, earlier);
    this.state = { ...dense, running: this.estimate() };
  }
}

function raise(dense: Dense, coupon: number): void {
  const { registers } = dense;
  const [slot, value] = [coupon & (registers.length - 1), coupon >>> ADDRESS_BITS];
  if (value <= registers[slot]) return;
  if (dense.running !== undefined) dense.running += registers.length / dense.inverseSum;
  dense.inverseSum += 2 ** -value - 2 ** -registers[slot];
  registers[slot] = value;
}

function longBytes(value: Wide): Uint8Array {
  const bytes = new Uint8Array(8);
  new DataView(bytes.buffer).setBigInt64(0, BigInt(value), true);
  return bytes;
}
