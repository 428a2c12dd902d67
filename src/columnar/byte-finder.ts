import { sameBytes } from "./utf8.js";

const PAIR_HASHES = 2048;
const MAX_STEP = 31;

const hashPair = (bytes: Uint8Array, at: number): number => ((bytes[at] << 5) ^ bytes[at + 1]) & (PAIR_HASHES - 1);

/**
 * Looks for one string of bytes in many others. It tests two bytes at even steps, so that any match has one such pair.
 * No step waits for the one before it, as it would in Horspool's method.
 */
export class ByteFinder {
  private readonly step: number;
  /** For each hash, a bit for each place in the part at which such a pair starts. */
  private readonly places = new Int32Array(PAIR_HASHES);

  constructor(private readonly part: Uint8Array) {
    this.step = Math.min(part.length - 1, MAX_STEP);
    for (let i = 0; i < this.step; i++) this.places[hashPair(part, i)] |= 1 << i;
  }

  /** The position after the first match within `bytes[start..end]`, or -1. */
  endOfFirst(bytes: Uint8Array, start: number, end: number): number {
    const { part, places, step } = this;
    if (step < 0) return start;
    if (step === 0) {
      for (let at = start; at < end; at++) if (bytes[at] === part[0]) return at + 1;
      return -1;
    }
    const lastStart = end - part.length;
    for (let at = start + step - 1; at < lastStart + step; at += step) {
      for (let bits = places[hashPair(bytes, at)]; bits !== 0; ) {
        const place = 31 - Math.clz32(bits);
        if (at - place <= lastStart && sameBytes(bytes, at - place, part, 0, part.length))
          return at - place + part.length;
        bits ^= 1 << place;
      }
    }
    return -1;
  }
}
