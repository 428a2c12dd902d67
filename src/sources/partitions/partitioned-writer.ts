import { mkdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { concatBatches } from "../../columnar/concat.js";
import { readDatums } from "../../columnar/read.js";
import { takeBatch } from "../../columnar/take.js";
import type { Batch } from "../../columnar/vector.js";
import { datumKey } from "../../core/datum.js";
import { onFile } from "../../storage/file-errors.js";
import type { FileFormat, PartWriter, WriteRequest } from "../format.js";
import { partitionNamer } from "./folder-names.js";

/** About how many values are held before they are written. */
const MAX_HELD_VALUES = 16_000_000;
const BATCH_ROWS = 65_536;

/**
 * Writes rows that end in the request's partition columns, to files named like `path` in the partitions' folders beside
 * it. Rows are gathered by partition first, so that one file is open at a time however many partitions there are.
 */
export class PartitionedWriter implements PartWriter {
  private readonly held = new Map<string, Batch[]>();
  private readonly nameOf: ReturnType<typeof partitionNamer>;
  private heldValues = 0;
  private flushes = 0;
  private open: PartWriter | undefined;

  constructor(
    private readonly format: FileFormat,
    private readonly path: string,
    private readonly request: WriteRequest,
  ) {
    this.nameOf = partitionNamer(request.partitionColumns ?? [], request.settings.timeZone);
  }

  async write({ length, columns }: Batch): Promise<void> {
    const width = this.request.schema.length;
    const stored = { length, columns: columns.slice(0, width) };
    const keys = columns.slice(width).map(readDatums);
    const rowsByKey = new Map<unknown, number[]>();
    for (let row = 0; row < length; row++) {
      const isPlain = keys.length === 1 && typeof keys[0][row] !== "object";
      const key = isPlain ? keys[0][row] : `\ud800${datumKey(keys.map((column) => column[row]))}`;
      if (rowsByKey.get(key)?.push(row) === undefined) rowsByKey.set(key, [row]);
    }
    for (const rows of rowsByKey.values()) {
      const folder = this.nameOf(keys.map((column) => column[rows[0]]));
      const batch = takeBatch(stored, Int32Array.from(rows));
      if (this.held.get(folder)?.push(batch) === undefined) this.held.set(folder, [batch]);
    }
    this.heldValues += length * width;
    if (this.heldValues >= MAX_HELD_VALUES) await this.close();
  }

  async close(): Promise<void> {
    const name = basename(this.path).replace(/-c000(?=\.)/, `-c${String(this.flushes++).padStart(3, "0")}`);
    for (const [partition, batches] of this.held) {
      const folder = join(dirname(this.path), partition);
      await onFile("write", folder, () => mkdir(folder, { recursive: true }));
      this.open = await this.format.createWriter(join(folder, name), this.request);
      while (batches.length > 0) await this.open.write(nextBatch(batches));
      await this.open.close();
    }
    this.held.clear();
    this.heldValues = 0;
  }

  async abort(): Promise<void> {
    await this.open?.abort();
  }
}

/** Takes the first of `pieces`, joined with those after it if it is small. */
function nextBatch(pieces: Batch[]): Batch {
  let count = 0;
  for (let rows = 0; count < pieces.length && rows < BATCH_ROWS; count++) rows += pieces[count].length;
  return concatBatches(pieces.splice(0, count));
}
