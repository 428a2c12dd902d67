import { wordsOf } from "../arithmetic/words.js";
import type { Hasher } from "./hasher.js";

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

function mix(hash: number, word: number): number {
  const scrambled = Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
  return (Math.imul(rotate(hash ^ scrambled, 13), 5) + 0xe6546b64) | 0;
}

function finish(hash: number, length: number): number {
  const a = hash ^ length;
  const b = Math.imul(a ^ (a >>> 16), 0x85ebca6b);
  const c = Math.imul(b ^ (b >>> 13), 0xc2b2ae35);
  return c ^ (c >>> 16);
}

/** 32-bit MurmurHash3, except that Spark mixes in each of the last bytes as a word of its own. */
export const murmur3: Hasher<number> = {
  int: (value, seed) => finish(mix(seed, value), 4),
  long: (value, seed) => {
    const [high, low] = wordsOf(value);
    return finish(mix(mix(seed, low), high), 8);
  },
  bytes: (bytes, seed) => {
    let [hash, i] = [seed, 0];
    for (; i + 4 <= bytes.length; i += 4) {
      hash = mix(hash, bytes[i] | (bytes[i + 1] << 8) | (bytes[i + 2] << 16) | (bytes[i + 3] << 24));
    }
    for (; i < bytes.length; i++) hash = mix(hash, (bytes[i] << 24) >> 24);
    return finish(hash, bytes.length);
  },
};
