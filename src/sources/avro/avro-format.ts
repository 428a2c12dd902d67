import { builderFor, type StructBuilder } from "../../columnar/builders.js";
import type { Batch, StructVector } from "../../columnar/vector.js";
import type { StructType } from "../../core/data-types.js";
import { ByteReader } from "../../storage/byte-reader.js";
import type { InputFile } from "../../storage/input-file.js";
import type { FileFormat, Scan, Split } from "../format.js";
import { projectionOf } from "../stored/conform.js";
import { inferStoredSchema } from "../stored/infer-schema.js";
import { checkItems, FileOpener, mapFiles, wantedFields } from "../stored/reading.js";
import { decompressorOf } from "./avro-codecs.js";
import { avroOptionsOf } from "./avro-options.js";
import { type AvroOf, type AvroType, recordOf } from "./avro-schema.js";
import { createAvroWriter, planAvroWrite } from "./avro-writer.js";
import { type Header, readBlocks, readHeader } from "./container.js";
import { decoderOf } from "./decode.js";
import type { Decode } from "./decode-leaves.js";

/** The blocks whose sync markers start in a range of a file. */
interface AvroSplit {
  readonly path: string;
  readonly version: string;
  readonly header: Header;
  readonly start: number;
  readonly end: number;
}

const BYTES_PER_VALUE = 4;
const BATCH_ROWS = 2 ** 16;
const BATCH_BYTES = 16 * 2 ** 20;
const opener = new FileOpener("Avro");

export function createAvroFormat(splitBytes: number): FileFormat<AvroSplit> {
  return {
    takesSchemaFromRowType: false,

    async inferSchema(fileSet) {
      const { given, parse } = avroOptionsOf(fileSet.options);
      if (given !== undefined) return [...(given.sql as StructType).fields];
      const files = fileSet.files.filter(({ size }) => size > 0);
      return inferStoredSchema("Avro", { ...fileSet, files }, ({ path }) =>
        opener.read(path, async (input) => asRecord(parse((await readHeader(input)).schema, path)).sql),
      );
    },

    async planScan({ files, schema }) {
      const filled = files.filter(({ size }) => size > 0);
      const plans = await mapFiles(filled, ({ path }) =>
        opener.read(path, async (input) => {
          const header = await readHeader(input);
          const splits: Split<AvroSplit>[] = [];
          for (let start = header.syncAt; start < input.size; start += splitBytes) {
            const end = Math.min(start + splitBytes, input.size);
            const rows = Math.ceil((end - start) / (BYTES_PER_VALUE * Math.max(1, schema.length)));
            splits.push({ rows, path, detail: { path, version: input.version, header, start, end } });
          }
          return splits;
        }),
      );
      const splits = plans.flat();
      return { splits, rows: splits.reduce((sum, { rows }) => sum + rows, 0) };
    },

    read(scan, split, monitor) {
      monitor.countBytes(split.end - split.start);
      return opener.stream(split, (input) => readSplit(input, scan, split));
    },

    planWrite(request) {
      const { codec } = planAvroWrite(request);
      return { extension: codec === "null" ? ".avro" : `.${codec}.avro` };
    },

    createWriter: createAvroWriter,
  };
}

export const avroFormat: FileFormat = createAvroFormat(4 * 2 ** 20);

/** Values that are not records have the same bytes as records of one field. */
function asRecord(type: AvroType): AvroOf<"record"> {
  return type.kind === "record" ? type : recordOf("value", [{ name: "value", aliases: [], type }]);
}

async function* readSplit(
  input: InputFile,
  scan: Scan,
  { path, header, start, end }: AvroSplit,
): AsyncGenerator<Batch> {
  const { given, parse } = avroOptionsOf(scan.options);
  const written = asRecord(parse(header.schema, path));
  const { name, fields, sql } = given ?? written;
  const { positions, apply } = projectionOf((sql as StructType).fields, wantedFields(scan), path);
  const wanted = recordOf(
    name,
    positions.map((i) => fields[i]),
  );
  const decompress = await decompressorOf(header.codec, path);

  function startBatch(): { builder: StructBuilder; decode: Decode; bytes: number } {
    const builder = builderFor(wanted.sql) as StructBuilder;
    return { builder, decode: decoderOf(written, wanted, builder, "", { path, ...header }), bytes: 0 };
  }
  let batch = startBatch();
  function takeBatch(): Batch {
    const { length, children } = batch.builder.finish() as StructVector;
    batch = startBatch();
    return { length, columns: apply(children, length) };
  }

  for await (const { rows, bytes } of readBlocks(input, header, start, end)) {
    const block = new ByteReader(await decompress(bytes));
    checkItems(rows - block.remaining);
    batch.bytes += block.remaining;
    for (let row = 0; row < rows; row++) {
      batch.decode(block);
      if (batch.builder.length === BATCH_ROWS) yield takeBatch();
    }
    if (block.remaining > 0) throw new Error("a block holds more than its records");
    if (batch.bytes >= BATCH_BYTES && batch.builder.length > 0) yield takeBatch();
  }
  if (batch.builder.length > 0) yield takeBatch();
}
