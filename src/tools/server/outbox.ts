import { Buffer } from "node:buffer";

/** The bytes of one message. Numbers are big-endian. */
export class Outbox {
  private buffer = Buffer.allocUnsafe(256);
  private length = 0;

  get bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  /** A signed integer of up to 4 bytes. */
  integer(value: number, width: number): void {
    this.reserve(width);
    this.length = this.buffer.writeIntBE(value, this.length, width);
  }

  long(value: number | bigint): void {
    this.reserve(8);
    this.length = this.buffer.writeBigInt64BE(BigInt(value), this.length);
  }

  double(value: number): void {
    this.reserve(8);
    this.length = this.buffer.writeDoubleBE(value, this.length);
  }

  /** Text or bytes, after their length. */
  sized(value: string | Uint8Array): void {
    const size = Buffer.byteLength(value);
    this.integer(size, 4);
    this.reserve(size);
    if (typeof value === "string") this.buffer.write(value, this.length);
    else this.buffer.set(value, this.length);
    this.length += size;
  }

  private reserve(size: number): void {
    if (this.length + size <= this.buffer.length) return;
    const larger = Buffer.allocUnsafe(Math.max(2 * this.buffer.length, this.length + size));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }
}
