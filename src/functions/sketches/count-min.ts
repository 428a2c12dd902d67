import { Buffer } from "node:buffer";
import { encodeUtf8 } from "../../columnar/utf8.js";
import type { Wide } from "../../core/wide.js";
import type { Summary } from "../accumulators/summary.js";
import { murmur3 } from "../hashes/murmur3.js";
import { JavaRandom } from "./java-random.js";

export interface CountMinOptions {
  readonly depth: number;
  readonly width: number;
  readonly seed: number;
}

const VERSION = 1;
const HEADER_BYTES = 20;
const PRIME = 2n ** 31n - 1n;

/** A count-min sketch, which saves in the form that Spark's `CountMinSketch.readFrom` reads. */
export class CountMin implements Summary {
  private total = 0;
  private readonly width: number;
  private readonly multipliers: readonly bigint[];
  private readonly counts: Float64Array;

  constructor({ depth, width, seed }: CountMinOptions) {
    const random = new JavaRandom(seed);
    this.width = width;
    this.multipliers = Array.from({ length: depth }, () => BigInt(random.bits(31)));
    this.counts = new Float64Array(depth * width);
  }

  add(value: Wide | string | Uint8Array): void {
    for (const [row, hash] of this.hashesOf(value).entries())
      this.counts[row * this.width + Math.abs(hash % this.width)]++;
    this.total++;
  }

  merge(saved: Uint8Array): void {
    const bytes = Buffer.from(saved.buffer, saved.byteOffset, saved.length);
    const first = HEADER_BYTES + 8 * this.multipliers.length;
    this.total += Number(bytes.readBigInt64BE(4));
    for (const i of this.counts.keys()) this.counts[i] += Number(bytes.readBigInt64BE(first + 8 * i));
  }

  save(): Uint8Array {
    const longs = [...this.multipliers, ...Array.from(this.counts, BigInt)];
    const view = new DataView(new ArrayBuffer(HEADER_BYTES + 8 * longs.length));
    view.setInt32(0, VERSION);
    view.setBigInt64(4, BigInt(this.total));
    view.setInt32(12, this.multipliers.length);
    view.setInt32(16, this.width);
    for (const [i, long] of longs.entries()) view.setBigInt64(HEADER_BYTES + 8 * i, long);
    return new Uint8Array(view.buffer);
  }

  private hashesOf(value: Wide | string | Uint8Array): number[] {
    if (typeof value === "string") return this.hashesOf(encodeUtf8(value));
    if (typeof value === "object") {
      const first = murmur3.bytes(value, 0);
      const second = murmur3.bytes(value, first);
      return this.multipliers.map((_, row) => (first + Math.imul(row, second)) | 0);
    }
    return this.multipliers.map((multiplier) => {
      const product = BigInt.asIntN(64, multiplier * BigInt(value));
      return Number((product + (product >> 32n)) & PRIME);
    });
  }
}
