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

/** Replaces a step of the writer, which would state each buffer's compressed size where its plain size belongs. */
function compressWith(writer: arrow.RecordBatchWriter, compress: (bytes: Uint8Array) => Uint8Array): void {
  function compressBuffers(plain: readonly ArrayBufferView[]): object {
    const [buffers, bufferRegions]: [Uint8Array[], { offset: number; length: number }[]] = [[], []];
    let byteLength = 0;
    for (const { buffer, byteOffset, byteLength: size } of plain) {
      const prefix = new Uint8Array(size === 0 ? new ArrayBuffer(0) : BigInt64Array.of(BigInt(size)).buffer);
      const packed = size === 0 ? prefix : compress(new Uint8Array(buffer, byteOffset, size));
      buffers.push(prefix, packed);
      bufferRegions.push({ offset: byteLength, length: prefix.length + packed.length });
      byteLength += prefix.length + 8 * Math.ceil(packed.length / 8);
    }
    return { byteLength, bufferRegions, buffers };
  }
  Object.assign(writer, { _compressBodyBuffers: compressBuffers });
}

export async function createArrowWriter(path: string, request: WriteRequest): Promise<PartWriter> {
  const { codec, isStream } = planArrowWrite(request);
  const compressionType = { none: null, lz4: arrow.CompressionType.LZ4_FRAME, zstd: arrow.CompressionType.ZSTD }[codec];
  const schema = new arrow.Schema(
    arrowSchema(request.schema).fields,
    new Map([[SPARK_SCHEMA_KEY, sparkSchemaJson(request.schema)]]),
  );
  const sink = new Sink();
  const writer = new (isStream ? arrow.RecordBatchStreamWriter : arrow.RecordBatchFileWriter)({ compressionType });
  if (codec !== "none")
    compressWith(writer, codec === "lz4" ? compressLz4Frame : (await loadBlockCodec(codec)).compress);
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
