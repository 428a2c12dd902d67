import type { Batch } from "../../columnar/vector.js";
import type { PartWriter } from "../../sources/format.js";
import { loadFormat } from "../../sources/registry.js";
import type { WriteSink } from "../job.js";
import type { Loop } from "../loop/loop.js";
import { Collector } from "./collector.js";
import type { SinkRun, TaskResult } from "./sink-run.js";

/** Writes a task's rows to one part file. Its result has the number of rows and no columns. */
export class WriteRun implements SinkRun {
  private readonly collector: Collector;
  private writer: PartWriter | undefined;
  private rows = 0;

  constructor(
    private readonly sink: WriteSink,
    private readonly path: string,
  ) {
    this.collector = new Collector(sink.columns);
  }

  emitRow(loop: Loop): void {
    this.collector.emitKeep(loop);
  }

  async afterBatch(input: Batch): Promise<boolean> {
    const batch = this.collector.flush(input);
    if (batch === undefined) return false;
    this.writer ??= await (await loadFormat(this.sink.format)).createWriter(this.path, this.sink.request);
    await this.writer.write(batch);
    this.rows += batch.length;
    return false;
  }

  async finish(): Promise<TaskResult> {
    await this.writer?.close();
    return { batches: this.rows === 0 ? [] : [{ length: this.rows, columns: [] }] };
  }

  async abort(): Promise<void> {
    await this.writer?.abort();
  }
}
