import { Buffer } from "node:buffer";
import { type RecordBatch, RecordBatchStreamWriter, type Schema } from "apache-arrow";
import { arrowSchema } from "../../columnar/arrow/arrow-types.js";
import { arrowSize, toRecordBatch } from "../../columnar/arrow/to-arrow.js";
import { sliceBatch } from "../../columnar/slice.js";
import type { Batch } from "../../columnar/vector.js";
import { FiresteelError, messageOf } from "../../core/errors.js";
import { createOutput, type OutputFile } from "../../storage/output-file.js";
import type { PartWriter, WriteRequest } from "../format.js";
import {
  CHUNK,
  COLUMN,
  encodeFooter,
  FILE,
  footerLength,
  MAGIC,
  PROPERTY,
  ROW_GROUP,
  TRAILER_SIZE,
} from "./metadata.js";
import { codecOf } from "./plan-write.js";
import { repeatsValues } from "./repeats.js";
import { SPARK_SCHEMA_KEY, sparkSchemaJson } from "./spark-properties.js";
import { ThriftReader, type ThriftStruct } from "./thrift.js";
import { withWasm } from "./wasm.js";

/** A row group ends at either limit. The second bounds the writer's memory. */
const GROUP_ROWS = 2 ** 19;
const GROUP_BYTES = 16 * 2 ** 20;

export async function createParquetWriter(path: string, request: WriteRequest): Promise<PartWriter> {
  return new ParquetWriter(path, request, await createOutput(path));
}

/** parquet-wasm encodes each row group as a file of its own. This joins their pages under one footer. */
class ParquetWriter implements PartWriter {
  private readonly schema: Schema;
  private pending: RecordBatch[] = [];
  private pendingRows = 0;
  private pendingBytes = 0;
  /** The columns of the pending rows that get no dictionary. */
  private plainColumns: readonly string[] = [];
  private position = 0;
  private metadata: ThriftStruct | undefined;
  private readonly rowGroups: ThriftStruct[] = [];

  constructor(
    private readonly path: string,
    private readonly request: WriteRequest,
    private readonly output: OutputFile,
  ) {
    this.schema = arrowSchema(request.schema);
  }

  async write(batch: Batch): Promise<void> {
    if (batch.length === 0) return;
    const bytes = arrowSize(batch);
    const room = GROUP_ROWS - this.pendingRows;
    if (batch.length > room || (bytes > GROUP_BYTES && batch.length > 1)) {
      const cut = batch.length > room ? room : batch.length >> 1;
      await this.write(sliceBatch(batch, 0, cut));
      return this.write(sliceBatch(batch, cut, batch.length));
    }
    if (this.pending.length === 0) {
      this.plainColumns = this.request.schema
        .filter((_, i) => !repeatsValues(batch.columns[i]))
        .map(({ name }) => name);
    }
    this.pending.push(toRecordBatch(batch, this.schema));
    this.pendingRows += batch.length;
    // Each array has a cost of its own, which is most of a very small batch's.
    this.pendingBytes += bytes + 512 * batch.columns.length;
    if (this.pendingRows === GROUP_ROWS || this.pendingBytes >= GROUP_BYTES) await this.flush();
  }

  async close(): Promise<void> {
    if (this.pendingRows > 0 || this.metadata === undefined) await this.flush();
    const schemaProperty = {
      [PROPERTY.key]: Buffer.from(SPARK_SCHEMA_KEY),
      [PROPERTY.value]: Buffer.from(sparkSchemaJson(this.request.schema)),
    };
    const footer = encodeFooter({
      ...this.metadata,
      [FILE.rows]: this.rowGroups.reduce((rows, group) => rows + (group[ROW_GROUP.rows] as bigint), 0n),
      [FILE.rowGroups]: this.rowGroups,
      [FILE.properties]: [schemaProperty],
    });
    await this.output.write(footer);
    await this.output.close();
  }

  abort(): Promise<void> {
    this.pending = [];
    return this.output.abort();
  }

  private async flush(): Promise<void> {
    const file = this.encodePending();
    this.pending = [];
    this.pendingRows = this.pendingBytes = 0;
    // A copy, so that the statistics do not keep the pages in memory.
    this.metadata = new ThriftReader(file.slice(-TRAILER_SIZE - footerLength(file))).readStruct();
    const groups = this.metadata[FILE.rowGroups] as ThriftStruct[];
    const start = this.position === 0 ? 0 : MAGIC.length;
    const end = groups.reduce((at, group) => at + Number(group[ROW_GROUP.size]), MAGIC.length);
    for (const group of groups) this.rowGroups.push(movedRowGroup(group, BigInt(this.position - start)));
    this.position += end - start;
    await this.output.write(file.subarray(start, end));
  }

  private encodePending(): Uint8Array {
    const codec = codecOf(this.request.options).name;
    const stream = new RecordBatchStreamWriter().reset(undefined, this.schema);
    for (const batch of this.pending) stream.write(batch);
    try {
      return withWasm((wasm) => {
        const table = wasm.Table.fromIPCStream(stream.finish().toUint8Array(true));
        const properties = new wasm.WriterPropertiesBuilder()
          .setCompression(wasm.Compression[codec])
          .setStatisticsEnabled(wasm.EnabledStatistics.Chunk);
        const chosen = this.plainColumns.reduce(
          (builder, name) => builder.setColumnDictionaryEnabled(name, false),
          properties,
        );
        return wasm.writeParquet(table, chosen.build());
      });
    } catch (cause) {
      throw new FiresteelError("TASK_WRITE_FAILED", `Cannot encode ${this.path}: ${messageOf(cause)}`, { cause });
    }
  }
}

/** The row group's metadata with its pages `distance` bytes further on, and without the page index. */
function movedRowGroup(group: ThriftStruct, distance: bigint): ThriftStruct {
  const moved = (struct: ThriftStruct, id: number): ThriftStruct =>
    struct[id] === undefined ? {} : { [id]: (struct[id] as bigint) + distance };
  const chunks = (group[ROW_GROUP.chunks] as ThriftStruct[]).map((chunk) => {
    const column = chunk[CHUNK.column] as ThriftStruct;
    const offsets = { ...moved(column, COLUMN.dataOffset), ...moved(column, COLUMN.dictionaryOffset) };
    return { [CHUNK.offset]: 0n, [CHUNK.column]: { ...column, ...offsets } };
  });
  return { ...group, ...moved(group, ROW_GROUP.offset), [ROW_GROUP.chunks]: chunks, [ROW_GROUP.ordinal]: undefined };
}
