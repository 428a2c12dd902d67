/**
 * How `firesteel.memory.limit` is shared out. What decides the order of rows or of float sums follows from the limit
 * and the data alone. Only where waiting rows lie, in memory or in a file, depends on what else the process is doing.
 */
import type { Settings } from "../../core/settings.js";

const MIB = 2 ** 20;

/** What a hash table or a sort needs for each row, besides the row. */
export const ROW_OVERHEAD = 24;

/** The most that one task should take in. It needs a few times that while it works. */
export function taskBytes({ memoryLimit }: Settings): number {
  return memoryLimit / 32;
}

/** The same for a task that gets whole partitions. Beyond some size, more memory makes it no faster. */
export function partitionBytes(settings: Settings): number {
  return Math.min(taskBytes(settings), 128 * MIB);
}

/** The most that the join tables of one query take at a time. */
export function tableRoom({ memoryLimit }: Settings): number {
  return memoryLimit / 4;
}

/** Each thread needs room for a task, for its results and for decoding. */
export function threadsWithin({ threads, memoryLimit }: Settings): number {
  return Math.min(threads, Math.max(2, Math.floor(memoryLimit / (512 * MIB))));
}

/** The bytes in memory, in the whole process: rows that wait between two jobs, and cached rows. */
const held = { exchange: 0, cache: 0 };
const SHARES = { exchange: 1 / 8, cache: 1 / 2 };

export type Purpose = keyof typeof held;

/** Counts `bytes` more as held, unless there is no room for them. */
export function reserve(purpose: Purpose, bytes: number, { memoryLimit }: Settings): boolean {
  if (held[purpose] + bytes > SHARES[purpose] * memoryLimit) return false;
  held[purpose] += bytes;
  return true;
}

export function unreserve(purpose: Purpose, bytes: number): void {
  held[purpose] -= bytes;
}
