import * as arrow from "apache-arrow";
import { arrowSchema } from "../../columnar/arrow/arrow-types.js";
import { toRecordBatch } from "../../columnar/arrow/to-arrow.js";
import { ByteWriter } from "../../storage/byte-writer.js";
import { loadBlockCodec } from "../../storage/codecs/blocks.js";
import { compressLz4Frame } from "../../storage/codecs/lz4.js";
import { createOutput } from "../../storage/output-file.js";
import type { PartWriter, WriteRequest } from "../format.js";
import { SPARK_SCHEMA_KEY, sparkSchemaJson } from "../parquet/spark-properties.js";
import { planArrowWrite } from "./plan-write.js";

/** Takes what apache-arrow writes at once, where its own queue would hold it for a reader. */
class Sink extends arrow.AsyncByteQueue {
  readonly out = new ByteWriter();

  override write(bytes: Uint8Array): void {
    this.out.pushBytes(bytes);
  }
}

export async function createArrowWriter(path: string, request: WriteRequest): Promise<PartWriter> {
  const { codec, isStream } = planArrowWrite(request);
  const compressionType = { none: null, lz4: arrow.CompressionType.LZ4_FRAME, zstd: arrow.CompressionType.ZSTD }[codec];
  if (compressionType !== null && !arrow.compressionRegistry.get(compressionType)?.encode) {
    const encode = codec === "lz4" ? compressLz4Frame : (await loadBlockCodec("zstd")).compress;
    // The registry belongs to the process, so a codec that the user put there is kept.
    arrow.compressionRegistry.set(compressionType, { ...arrow.compressionRegistry.get(compressionType), encode });
  }
  const schema = new arrow.Schema(
    arrowSchema(request.schema).fields,
    new Map([[SPARK_SCHEMA_KEY, sparkSchemaJson(request.schema)]]),
  );
  const sink = new Sink();
  const writer = new (isStream ? arrow.RecordBatchStreamWriter : arrow.RecordBatchFileWriter)({ compressionType });
  writer.reset(sink, schema);
  const output = await createOutput(path);
  return {
    async write(batch) {
      if (batch.length > 0) writer.write(toRecordBatch(batch, schema));
      await output.write(sink.out.take());
    },
    async close() {
      writer.close();
      await output.write(sink.out.take());
      await output.close();
    },
    abort: () => output.abort(),
  };
}
