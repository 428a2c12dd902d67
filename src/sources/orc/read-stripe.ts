import type { Batch } from "../../columnar/vector.js";
import type { Field } from "../../core/data-types.js";
import { findTimeZone, machineTimeZone } from "../../core/time-zone.js";
import { loadBlockCodec } from "../../storage/codecs/blocks.js";
import type { InputFile } from "../../storage/input-file.js";
import type { ReadMonitor, Scan } from "../format.js";
import { projectionOf } from "../stored/conform.js";
import { wantedFields } from "../stored/reading.js";
import { ChunkReader } from "./chunks.js";
import { columnReader, type StripeData } from "./decode-column.js";
import { ENCODING, STREAM, STREAM_KIND, STRIPE_FOOTER } from "./metadata.js";
import { flatten, type OrcColumn, topColumns } from "./orc-schema.js";
import { type OrcFile, readMessage, type Stripe } from "./tail.js";

export interface StripeSplit {
  readonly file: OrcFile;
  readonly stripe: Stripe;
}

const BATCH_ROWS = 2 ** 15;
/** As stored. */
const BATCH_BYTES = 2 ** 21;
const MAX_STRIPE_ROWS = 2 ** 31;

/** Old versions of Hive named columns by position. Those take the table's names. */
export function namedColumns({ root }: OrcFile, schema: readonly Field[]): ReturnType<typeof topColumns> {
  const { fields, columns } = topColumns(root);
  const isUnnamed = ({ name }: Field): boolean => /^_col\d+$/.test(name);
  if (!fields.every(isUnnamed) || schema.some(isUnnamed)) return { fields, columns };
  return { fields: fields.map((field, i) => ({ ...field, name: schema[i]?.name ?? field.name })), columns };
}

export async function* readStripe(
  input: InputFile,
  scan: Scan,
  split: StripeSplit,
  monitor: ReadMonitor,
): AsyncGenerator<Batch> {
  const { file, stripe } = split;
  if (stripe.rows > MAX_STRIPE_ROWS) throw new Error(`a stripe claims ${stripe.rows} rows`);
  const { fields, columns } = namedColumns(file, scan.schema);
  const { positions, apply } = projectionOf(fields, wantedFields(scan), file.path);
  const wanted = positions.map((i) => columns[i]);
  const data = await loadStreams(input, split, wanted.flatMap(flatten));
  monitor.countBytes(data.bytes);
  const readers = wanted.map((column) => columnReader(column, data));
  const batchRows = Math.min(BATCH_ROWS, Math.ceil((BATCH_BYTES * stripe.rows) / data.bytes));
  for (let row = 0; row < stripe.rows; row += batchRows) {
    const length = Math.min(batchRows, stripe.rows - row);
    yield {
      length,
      columns: apply(
        readers.map((read) => read(length)),
        length,
      ),
    };
  }
}

async function loadStreams(
  input: InputFile,
  { file, stripe }: StripeSplit,
  columns: readonly OrcColumn[],
): Promise<StripeData & { bytes: number }> {
  const footer = await readMessage(input, stripe.footerStart, stripe.footerLength, file.codec);
  const codec = file.codec && (await loadBlockCodec(file.codec));
  const ids = new Set(columns.map(({ id }) => id));
  const streams = new Map<string, Uint8Array>();
  let [at, bytes] = [stripe.start, 0];
  for (const stream of footer.messages(STRIPE_FOOTER.streams)) {
    const [id, kind, length] = [STREAM.column, STREAM.kind, STREAM.length].map((field) => stream.count(field));
    if (at + length > stripe.footerStart) throw new Error("a stream lies outside its stripe");
    if (ids.has(id) && kind <= STREAM_KIND.secondary && length > 0) {
      streams.set(`${id} ${kind}`, await input.read(at, length));
      bytes += length;
    }
    at += length;
  }
  const encodings = footer.messages(STRIPE_FOOTER.encodings);
  return {
    file,
    bytes,
    timeZone() {
      const id = footer.texts(STRIPE_FOOTER.timeZone)[0] || machineTimeZone();
      const zone = findTimeZone(id);
      if (zone === undefined) throw new Error(`it names the unknown time zone ${JSON.stringify(id)}`);
      return zone;
    },
    encoding: ({ id }) => ({
      kind: encodings[id].count(ENCODING.kind),
      dictionarySize: encodings[id].count(ENCODING.dictionarySize),
    }),
    stream: ({ id }, kind) => new ChunkReader(streams.get(`${id} ${kind}`) ?? new Uint8Array(0), codec),
    has: ({ id }, kind) => streams.has(`${id} ${kind}`),
  };
}
