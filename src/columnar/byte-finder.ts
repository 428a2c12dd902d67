import { sameBytes } from "./utf8.js";

/** Looks for one string of bytes in many others, by Horspool's method. */
export class ByteFinder {
  /** How far a match must at least lie ahead, by the byte under the last place. 0 for the last byte itself. */
  private readonly skips: Int32Array;

  constructor(private readonly part: Uint8Array) {
    this.skips = new Int32Array(256).fill(part.length);
    for (const [i, byte] of part.entries()) this.skips[byte] = part.length - 1 - i;
  }

  /** The position after the first match within `bytes[start..end]`, or -1. */
  endOfFirst(bytes: Uint8Array, start: number, end: number): number {
    const { part, skips } = this;
    const last = part.length - 1;
    if (last < 0) return start;
    for (let at = start + last; at < end; ) {
      const skip = skips[bytes[at]];
      if (skip === 0 && sameBytes(bytes, at - last, part, 0, last)) return at + 1;
      at += skip || 1;
    }
    return -1;
  }
}
