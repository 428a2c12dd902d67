import { sliceBatch } from "../../columnar/slice.js";
import type { Batch } from "../../columnar/vector.js";
import type { PartWriter } from "../format.js";

/**
 * The name of the nth file, from 0, of the task whose first is `path`. Spark finds a file's bucket by the `_00007` in
 * its name.
 */
export function nthPart(path: string, n: number, bucket?: number): string {
  const mark = bucket === undefined ? "-" : `_${String(bucket).padStart(5, "0")}.`;
  return path.replace(/-c000(?=(\.[^/\\]*)?$)/, `${mark}c${String(n).padStart(3, "0")}`);
}

/** Starts another file whenever one has `maxRows` rows. */
export class RollingWriter implements PartWriter {
  private current: PartWriter | undefined;
  private rows = 0;

  constructor(
    private readonly openNext: () => Promise<PartWriter>,
    private readonly maxRows = Number.POSITIVE_INFINITY,
  ) {}

  async write(batch: Batch): Promise<void> {
    for (let start = 0; start < batch.length; ) {
      if (this.rows === this.maxRows) {
        await this.current?.close();
        [this.current, this.rows] = [undefined, 0];
      }
      this.current ??= await this.openNext();
      const count = Math.min(batch.length - start, this.maxRows - this.rows);
      await this.current.write(count === batch.length ? batch : sliceBatch(batch, start, start + count));
      this.rows += count;
      start += count;
    }
  }

  async close(): Promise<void> {
    this.current ??= await this.openNext();
    await this.current.close();
  }

  async abort(): Promise<void> {
    await this.current?.abort();
  }
}
