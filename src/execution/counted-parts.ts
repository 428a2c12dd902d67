import { sliceBatch } from "../columnar/slice.js";
import type { Batch } from "../columnar/vector.js";
import type { PartWriter } from "../sources/format.js";

/** How many files a write should make. With `inOrder` that is a maximum, and the files hold the rows in turn. */
export interface PartCount {
  readonly count: number;
  readonly inOrder: boolean;
  /** Whether equal keys must share a file. One file is the simplest way. */
  readonly hasKeys?: boolean;
}

/** Writes the batches, on this thread, to the files that `open` makes as they are needed. Gives their number. */
export async function writeCountedParts(
  batches: AsyncIterable<Batch>,
  parts: PartCount,
  estimatedRows: number,
  open: () => Promise<PartWriter>,
): Promise<number> {
  const { count, inOrder } = parts.hasKeys ? { count: 1, inOrder: true } : parts;
  const writers: PartWriter[] = [];
  let pieces = 0;
  let rows = 0;
  try {
    for await (const batch of batches) {
      const shares = inOrder ? 1 : Math.min(count, batch.length);
      for (let share = 0; share < shares; share++) {
        const due = inOrder ? Math.min(count - 1, Math.floor((rows * count) / (estimatedRows || 1))) : pieces++ % count;
        if (due >= writers.length) writers.push(await open());
        const [start, end] = [share, share + 1].map((edge) => Math.floor((edge * batch.length) / shares));
        await writers[Math.min(due, writers.length - 1)].write(sliceBatch(batch, start, end));
      }
      rows += batch.length;
    }
    for (const writer of writers) await writer.close();
    return writers.length;
  } catch (error) {
    for (const writer of writers) await writer.abort();
    throw error;
  }
}
