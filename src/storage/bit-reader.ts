import type { ByteReader } from "./byte-reader.js";

/** Reads bits, highest first. It takes a byte from `input` only when it needs one. */
export class BitReader {
  private held = 0;
  private count = 0;

  constructor(public input: ByteReader) {}

  /** Up to 32 bits, which are then a signed integer. */
  read(width: number): number {
    if (width > 24) return (this.read(width - 16) << 16) | this.read(16);
    for (; this.count < width; this.count += 8) this.held = (this.held << 8) | this.input.byte();
    this.count -= width;
    return (this.held >>> this.count) & ((1 << width) - 1);
  }

  /** Drops what is left of the current byte. */
  align(): void {
    this.count = 0;
  }
}
