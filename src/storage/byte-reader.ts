import { toWide, type Wide } from "../core/wide.js";

/** What a parser throws for bytes that stop in the middle of something. */
export function endsTooSoon(): Error {
  return new Error("it ends too soon");
}

/** Reads binary data from start to end. Fixed-width numbers are little-endian. It never reads past the end. */
export class ByteReader {
  at = 0;
  private view: DataView | undefined;

  constructor(public bytes: Uint8Array) {}

  get remaining(): number {
    return this.bytes.length - this.at;
  }

  byte(): number {
    if (this.at === this.bytes.length) this.refill(1);
    return this.bytes[this.at++];
  }

  /** Passes over `count` bytes, and gives where they start in `bytes`, which may be another array by then. */
  skip(count: number): number {
    if (!(count >= 0)) throw new Error("it holds a negative length");
    if (count > this.remaining) this.refill(count);
    this.at += count;
    return this.at - count;
  }

  take(count: number): Uint8Array {
    const start = this.skip(count);
    return this.bytes.subarray(start, this.at);
  }

  /** An unsigned integer of up to six bytes. */
  unsigned(width: number): number {
    const start = this.skip(width);
    let value = 0;
    for (let i = width - 1; i >= 0; i--) value = value * 256 + this.bytes[start + i];
    return value;
  }

  float(width: 4 | 8): number {
    const start = this.skip(width);
    this.view ??= new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    return width === 4 ? this.view.getFloat32(start, true) : this.view.getFloat64(start, true);
  }

  /** An unsigned integer in groups of seven bits, of up to 133 bits. */
  varint(): Wide {
    let byte = this.byte();
    let value = byte & 127;
    for (let weight = 128; byte > 127; weight *= 128) {
      if (weight === 2 ** 49) return this.longVarint(BigInt(value));
      byte = this.byte();
      value += (byte & 127) * weight;
    }
    return value;
  }

  /** A varint whose lowest bit is the sign. */
  zigzag(): Wide {
    const value = this.varint();
    if (typeof value === "bigint") return toWide((value >> 1n) ^ -(value & 1n));
    if (value < 2 ** 31) return (value >>> 1) ^ -(value & 1);
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }

  /** Makes `count` bytes available, by calling `replace`, or throws. */
  protected refill(_count: number): void {
    throw endsTooSoon();
  }

  protected replace(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.at = 0;
    this.view = undefined;
  }

  private longVarint(low: bigint): Wide {
    let value = low;
    for (let shift = 49n; shift < 133n; shift += 7n) {
      const byte = this.byte();
      value |= BigInt(byte & 127) << shift;
      if (byte < 128) return toWide(value);
    }
    throw new Error("it holds a number that is too long");
  }
}
