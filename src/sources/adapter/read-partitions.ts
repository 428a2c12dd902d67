import { Readable } from "node:stream";
import type { Batch } from "../../columnar/vector.js";
import type { SourcePage, SourcePartition } from "../data-source.js";

/** How many batches of a partition may wait for their turn. */
const BATCHES_AHEAD = 64;

/** The partitions' rows in order, with up to `width` partitions being read at once. */
export async function* readPartitions(
  partitions: readonly SourcePartition[],
  encode: (page: SourcePage) => Batch[],
  width: number,
  actionSignal: AbortSignal | undefined,
): AsyncGenerator<Batch> {
  actionSignal?.throwIfAborted();
  const controller = new AbortController();
  const stop = (): void => controller.abort(actionSignal?.reason);
  actionSignal?.addEventListener("abort", stop);
  async function* batchesOf(partition: SourcePartition): AsyncGenerator<Batch> {
    for await (const page of partition(controller.signal)) {
      controller.signal.throwIfAborted();
      yield* encode(page);
    }
  }
  const started: Readable[] = [];
  try {
    for (let next = 0; next < partitions.length || started.length > 0; started.shift()) {
      while (next < partitions.length && started.length < width) {
        const highWaterMark = partitions.length > 1 ? BATCHES_AHEAD : 1;
        const stream = Readable.from(batchesOf(partitions[next++]), { highWaterMark });
        // Its error is thrown when its turn comes.
        stream.on("error", () => undefined).read(0);
        started.push(stream);
      }
      yield* started[0];
    }
  } catch (error) {
    actionSignal?.throwIfAborted();
    throw error;
  } finally {
    actionSignal?.removeEventListener("abort", stop);
    stop();
    for (const stream of started) stream.destroy();
  }
}
