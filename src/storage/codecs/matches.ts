/** What Snappy, LZ4 and LZO share: data is runs of literal bytes, and copies of bytes that came before. */
import { grown } from "../../columnar/buffers.js";
import { copyBytes } from "../../columnar/utf8.js";
import type { ByteReader } from "../byte-reader.js";
import { checkSize } from "./limits.js";

/** LZ4 wants a block to end in literals, and its last copy to start this far from the end. */
const [LAST_LITERALS, LAST_COPY] = [5, 12];
const table = new Int32Array(2 ** 14);

/**
 * Calls `emit` for each copy of four bytes or more, which follows the literals from `from` to `at`.
 * Gives where the literals after the last copy start.
 */
export function findMatches(
  bytes: Uint8Array,
  maxDistance: number,
  emit: (from: number, at: number, distance: number, length: number) => void,
): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = bytes.length - LAST_LITERALS;
  table.fill(0);
  let from = 0;
  for (let at = 1; at < bytes.length - LAST_COPY; ) {
    const word = view.getInt32(at, true);
    const slot = Math.imul(word, 0x9e3779b1) >>> 18;
    const earlier = table[slot];
    table[slot] = at;
    if (at - earlier > maxDistance || view.getInt32(earlier, true) !== word) {
      // Longer strides get through data that does not compress.
      at += 1 + ((at - from) >> 6);
      continue;
    }
    let length = 4;
    while (at + length < end && bytes[earlier + length] === bytes[at + length]) length++;
    emit(from, at, at - earlier, length);
    at += length;
    from = at;
  }
  return from;
}

/** Decompressed bytes, which never grow past a limit. */
export class Expansion {
  bytes: Uint8Array;
  length = 0;

  constructor(
    private readonly limit: number,
    expected: number,
  ) {
    this.bytes = new Uint8Array(Math.min(limit, expected));
  }

  literals(input: ByteReader, count: number): void {
    const start = input.skip(count);
    this.reserve(count);
    this.length = copyBytes(input.bytes, start, start + count, this.bytes, this.length);
  }

  copy(distance: number, count: number): void {
    if (distance === 0 || distance > this.length) throw new Error("a copy points outside the data");
    this.reserve(count);
    const { bytes, length } = this;
    if (count > 32 && distance >= count) bytes.copyWithin(length, length - distance, length - distance + count);
    else for (let i = length; i < length + count; i++) bytes[i] = bytes[i - distance];
    this.length += count;
  }

  finish(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    checkSize(this.length + count, this.limit);
    this.bytes = grown(this.bytes, this.length + count).subarray(0, this.limit);
  }
}
