import { encodeUtf8 } from "../../columnar/utf8.js";
import { structVector } from "../../columnar/vector.js";
import { machineTimeZone } from "../../core/time-zone.js";
import { type BlockCodecName, loadBlockCodec } from "../../storage/codecs/blocks.js";
import { createOutput } from "../../storage/output-file.js";
import { OptionReader } from "../../text/options.js";
import type { PartWriter, WriteRequest } from "../format.js";
import { checkStorable, chooseCodec } from "../stored/writing.js";
import { CHUNK_BYTES, toChunks } from "./chunks.js";
import { ColumnWriter } from "./encode-column.js";
import { CALENDAR, CODECS, FOOTER, LIST, MAGIC, POSTSCRIPT, STREAM, STRIPE, STRIPE_FOOTER } from "./metadata.js";
import { columnsFor, encodeType, flatten } from "./orc-schema.js";
import { encodeMessage } from "./protobuf.js";
import { Statistics } from "./statistics.js";

const CODEC_NAMES = new Map<string, BlockCodecName | "none">([
  ["none", "none"],
  ["uncompressed", "none"],
  ["zlib", "deflate"],
  ...(["snappy", "zstd", "lz4", "lzo", "brotli"] as const).map((name) => [name, name] as const),
]);

const STRIPE_ROWS = 2 ** 19;
const STRIPE_BYTES = 32 * 2 ** 20;
/** The rows between looks at the stripe's size. */
const STEP_ROWS = 256;
const [FILE_VERSION, WRITER_VERSION] = [[0, 12], 9];

export function planOrcWrite(request: WriteRequest): { codec: BlockCodecName | undefined; stripeBytes: number } {
  checkStorable("ORC", request.schema);
  const options = new OptionReader(request.options);
  for (const name of ["orc.encrypt", "orc.mask"]) options.limitTo(name);
  const codec = chooseCodec("ORC", CODEC_NAMES, options.text("compression", "orc.compress") ?? "zstd");
  const stripeBytes = options.number(
    "orc.stripe.size",
    "a number of bytes up to 2^30",
    (size) => size > 0 && size <= 2 ** 30,
  );
  return { codec: codec === "none" ? undefined : codec, stripeBytes: stripeBytes ?? STRIPE_BYTES };
}

export async function createOrcWriter(path: string, request: WriteRequest): Promise<PartWriter> {
  const plan = planOrcWrite(request);
  const codec = plan.codec && (await loadBlockCodec(plan.codec));
  const columns = flatten(columnsFor(request.schema));
  const totals = columns.map(() => new Statistics());
  const [stripes, stripeStatistics]: Uint8Array[][] = [[], []];
  const withChildren = (writer: ColumnWriter): ColumnWriter[] => [writer, ...writer.children.flatMap(withChildren)];
  let writers = withChildren(new ColumnWriter(columns[0]));
  const output = await createOutput(path);
  let position = 0;

  async function put(bytes: Uint8Array, isCompressed = true): Promise<number> {
    if (position === 0) {
      await output.write(encodeUtf8(MAGIC));
      position = MAGIC.length;
    }
    const stored = isCompressed ? toChunks(bytes, codec) : bytes;
    await output.write(stored);
    position += stored.length;
    return stored.length;
  }

  async function writeStripe(): Promise<void> {
    const start = Math.max(position, MAGIC.length);
    const [streams, encodings]: Uint8Array[][] = [[], []];
    for (const [id, writer] of writers.entries()) {
      const finished = writer.finish();
      encodings.push(finished.encoding);
      totals[id].merge(writer.statistics);
      for (const [kind, bytes] of finished.streams) {
        streams.push(encodeMessage({ [STREAM.kind]: kind, [STREAM.column]: id, [STREAM.length]: await put(bytes) }));
      }
    }
    const dataLength = position - start;
    const footer = {
      [STRIPE_FOOTER.streams]: streams,
      [STRIPE_FOOTER.encodings]: encodings,
      [STRIPE_FOOTER.timeZone]: machineTimeZone(),
    };
    stripes.push(
      encodeMessage({
        [STRIPE.offset]: start,
        [STRIPE.indexLength]: 0,
        [STRIPE.dataLength]: dataLength,
        [STRIPE.footerLength]: await put(encodeMessage(footer)),
        [STRIPE.rows]: writers[0].statistics.values,
      }),
    );
    stripeStatistics.push(
      encodeMessage({ [LIST]: writers.map(({ statistics, column }) => statistics.encode(column)) }),
    );
    writers = withChildren(new ColumnWriter(columns[0]));
  }

  async function writeTail(): Promise<void> {
    const footer = encodeMessage({
      [FOOTER.headerLength]: MAGIC.length,
      [FOOTER.contentLength]: Math.max(position, MAGIC.length),
      [FOOTER.stripes]: stripes,
      [FOOTER.types]: columns.map(encodeType),
      [FOOTER.rows]: totals[0].values,
      [FOOTER.statistics]: totals.map((total, id) => total.encode(columns[id])),
      [FOOTER.rowIndexStride]: 0,
      [FOOTER.calendar]: CALENDAR.gregorian,
      [FOOTER.software]: "firesteel",
    });
    const postscript = encodeMessage({
      [POSTSCRIPT.metadataLength]: await put(encodeMessage({ [LIST]: stripeStatistics })),
      [POSTSCRIPT.footerLength]: await put(footer),
      [POSTSCRIPT.codec]: CODECS.indexOf(plan.codec),
      [POSTSCRIPT.chunkSize]: CHUNK_BYTES,
      [POSTSCRIPT.version]: FILE_VERSION,
      [POSTSCRIPT.writerVersion]: WRITER_VERSION,
      [POSTSCRIPT.magic]: MAGIC,
    });
    await put(Uint8Array.of(...postscript, postscript.length), false);
  }

  return {
    async write({ length, columns: vectors }) {
      const rows = structVector(length, vectors);
      for (let from = 0; from < length; from += STEP_ROWS) {
        writers[0].write(rows, from, Math.min(length, from + STEP_ROWS));
        const size = writers.reduce((sum, writer) => sum + writer.size, 0);
        if (size >= plan.stripeBytes || writers[0].statistics.values >= STRIPE_ROWS) await writeStripe();
      }
    },
    async close() {
      if (writers[0].statistics.values > 0) await writeStripe();
      await writeTail();
      await output.close();
    },
    abort: () => output.abort(),
  };
}
