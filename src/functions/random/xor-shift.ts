import { Buffer } from "node:buffer";
import type { Wide } from "../../core/wide.js";
import { murmur3 } from "../hashes/murmur3.js";

const SCRAMBLE_SEED = 0x3c074a61;

/** Draws the numbers that Spark draws from a seed in one partition. The 64 bits of state are held as two words. */
export class XorShiftRandom {
  private high: number;
  private low: number;
  private spareGaussian: number | undefined;

  constructor(seed: Wide, partition: number) {
    const bytes = Buffer.alloc(8);
    bytes.writeBigInt64BE(BigInt.asIntN(64, BigInt(seed) + BigInt(partition)));
    this.low = murmur3.bytes(bytes, SCRAMBLE_SEED);
    this.high = murmur3.bytes(bytes, this.low);
  }

  /** Any signed 32-bit integer. */
  nextInt(): number {
    let { high, low } = this;
    high ^= (high << 21) | (low >>> 11);
    low ^= low << 21;
    low ^= high >>> 3;
    this.high = high ^ ((high << 4) | (low >>> 28));
    this.low = low ^ (low << 4);
    return this.low;
  }

  /** From 0 up to, but not including, 1. */
  nextDouble(): number {
    return ((this.nextInt() & (2 ** 26 - 1)) * 2 ** 27 + (this.nextInt() & (2 ** 27 - 1))) / 2 ** 53;
  }

  /** Marsaglia's polar method, which gives two at a time. */
  nextGaussian(): number {
    const spare = this.spareGaussian;
    this.spareGaussian = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const [x, y] = [2 * this.nextDouble() - 1, 2 * this.nextDouble() - 1];
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareGaussian = y * factor;
      return x * factor;
    }
  }
}
