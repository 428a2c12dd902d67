import { setTimeout as sleep } from "node:timers/promises";

export const MEMORY_HEADER = ["Heap, MiB", "Buffers, MiB", "Resident, MiB"];

/** What the process holds once its garbage is gone. It needs `--expose-gc`. */
export async function memoryUse(): Promise<string[]> {
  for (let i = 0; i < 3; i++) await sleep(60, (globalThis.gc as () => void)());
  const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
  return [heapUsed, arrayBuffers, rss].map((bytes) => (bytes / 2 ** 20).toFixed(1));
}
