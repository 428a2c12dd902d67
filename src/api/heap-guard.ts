import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { resourceLimits } from "node:worker_threads";
import { plainSize } from "../columnar/size.js";
import { splitBatch } from "../columnar/slice.js";
import type { Batch } from "../columnar/vector.js";
import { machineMemory } from "../core/byte-size.js";
import { FiresteelError } from "../core/errors.js";

const MIB = 2 ** 20;

/** V8 gives up when garbage collection is left with little to gain, which is well before the heap is full. */
const HEAP_SHARE = 0.75;

/** V8 ends the process if an array grows much beyond this. */
const MAX_ROWS = 100_000_000;

/** The most heap that a byte of a column, and a row, are taken to need as JavaScript values. */
const HEAP_PER_BYTE = 16;
const HEAP_PER_ROW = 128;

/** A result is not checked until it may take this much. */
const UNCHECKED_BYTES = MIB;

/** The batches, until they take more than half of the machine's memory. */
export async function* withinMemory(batches: AsyncIterable<Batch>, method: string): AsyncGenerator<Batch> {
  let [rows, bytes] = [0, 0];
  for await (const batch of batches) {
    bytes += plainSize(batch);
    if (bytes > machineMemory() / 2) throw tooLarge(method, rows, "half of the machine's memory");
    rows += batch.length;
    yield batch;
  }
}

/** The batches, in pieces whose rows the heap still has room for. A full heap would end the process. */
export async function* withinHeap(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
  let [rows, total] = [0, 0];
  for await (const batch of withinMemory(batches, "collect")) {
    const need = HEAP_PER_BYTE * plainSize(batch) + HEAP_PER_ROW * batch.length;
    total += need;
    const ceiling = total < UNCHECKED_BYTES ? Number.POSITIVE_INFINITY : HEAP_SHARE * oldSpaceLimit();
    const pieces = splitBatch(batch, Math.ceil(batch.length / Math.max(1, (16 * need) / ceiling)));
    for (const piece of pieces) {
      if (rows + piece.length > MAX_ROWS) throw tooLarge("collect", rows, "one array");
      // An array that grows is copied.
      const isFull = (spare: number): boolean =>
        getHeapStatistics().used_heap_size + need / pieces.length + 12 * rows > spare * ceiling;
      if (total >= UNCHECKED_BYTES && isFull(1.1)) {
        collectGarbage();
        if (isFull(1))
          throw tooLarge("collect", rows, `the JavaScript heap of ${Math.round(oldSpaceLimit() / MIB)} MB`);
      }
      rows += piece.length;
      yield piece;
    }
  }
}

function tooLarge(method: string, rows: number, place: string): FiresteelError {
  return new FiresteelError(
    "FIRESTEEL_RESULT_TOO_LARGE",
    `The result does not fit in ${place}: ${method}() stopped after ${rows} rows. Stream it with \`for await (const row of dataset)\`, write it to files, or aggregate it first.`,
  );
}

let oldSpace: number | undefined;

/** V8's own figure includes the space for young objects, which matters in a small heap. */
function oldSpaceLimit(): number {
  if (oldSpace === undefined) {
    const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
    const megabytes =
      Number([...flags.matchAll(/max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1]) ||
      resourceLimits.maxOldGenerationSizeMb;
    oldSpace = Math.min(getHeapStatistics().heap_size_limit, MIB * (megabytes ?? Number.POSITIVE_INFINITY));
  }
  return oldSpace;
}

let collector: (() => void) | undefined;

/** Only this tells a full heap from one that holds the garbage of an earlier result. */
function collectGarbage(): void {
  collector ??= globalThis.gc;
  if (collector === undefined) {
    setFlagsFromString("--expose-gc");
    collector = runInNewContext("gc") as () => void;
    setFlagsFromString("--no-expose-gc");
  }
  collector();
}
