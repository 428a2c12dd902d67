import type { Wide } from "../../core/wide.js";

/** The two halves of a 64-bit integer, each as a signed 32-bit one. */
export function wordsOf(value: Wide): [high: number, low: number] {
  if (typeof value === "number") return [Math.floor(value / 2 ** 32) | 0, value | 0];
  return [Number(BigInt.asIntN(32, value >> 32n)), Number(BigInt.asIntN(32, value))];
}

export function countBits(word: number): number {
  let count = 0;
  for (let rest = word; rest !== 0; rest &= rest - 1) count++;
  return count;
}
