/**
 * For nested columns, and the codecs and encodings that `FlatDecoder` lacks, parquet-wasm is the decoder.
 * It is given one column of one row group at a time, as a small Parquet file made in memory. So it sees no
 * other column's bytes, no legacy list layout and no logical type, and hands back the values as they were stored.
 */
import { Buffer } from "node:buffer";
import { notImplemented } from "../../core/errors.js";
import type { InputFile } from "../../storage/input-file.js";
import { boundLeaves, type StoredBinding, storedChildren } from "./binding.js";
import type { LeafNode } from "./file-schema.js";
import type { Chunk } from "./footer.js";
import { HADOOP_LZ4, withWholeBlocks } from "./hadoop-lz4.js";
import {
  CHUNK,
  COLUMN,
  CONVERTED,
  ELEMENT,
  encodeFooter,
  FILE,
  MAGIC,
  PHYSICAL,
  PROPERTY,
  REPETITION,
  ROW_GROUP,
} from "./metadata.js";
import { inspectPages } from "./pages.js";
import type { ThriftStruct } from "./thrift.js";

/** An Arrow schema of one dictionary of byte strings with 32-bit codes. It makes the decoder keep the codes. */
const DICTIONARY_HINT: ThriftStruct = {
  [PROPERTY.key]: Buffer.from("ARROW:schema"),
  [PROPERTY.value]: Buffer.from(
    "/////5gAAAAQAAAAAAAKABAADgAHAAgACgAAAAAAAAEIAAAAAAAEALD///8EAAAAAQAAABQAAAAQABwACAAPABcAGAAEABAAEAAAADQAAAAU" +
      "AAAAAAAAARQAAAAAAAAEFAAAAAEAAABjAAAAAAAAAAQABAAEAAAACAAIAAAABAAIAAAADAAAAAgADAAIAAcACAAAAAAAAAEgAAAAAAAAAA==",
  ),
};

const NAME = Buffer.from("c");
const LZO = 3;
export const MAX_COLUMN_BYTES = 2 ** 30;

/** `stored` are the chunks of the binding's leaves, in order. `loaded` is the first one's bytes, if they have been read. */
export async function loadColumnFile(
  input: InputFile,
  binding: StoredBinding,
  stored: readonly Chunk[],
  rows: number,
  place: string,
  loaded?: Uint8Array,
): Promise<Uint8Array> {
  if (stored.some(({ codec }) => codec === LZO)) {
    throw notImplemented(`LZO compression, in ${place}`, "Rewrite the file with snappy or zstd.");
  }
  if (stored.reduce((sum, { size }) => sum + size, 0) > MAX_COLUMN_BYTES) {
    throw notImplemented(`over 1 GiB in ${place}`, "Rewrite the file with smaller row groups.");
  }
  const reframed = await Promise.all(
    stored.map((chunk) => (chunk.codec === HADOOP_LZ4 ? reframe(input, chunk) : loaded)),
  );
  const chunks = stored.map((chunk, i) => ({ ...chunk, size: reframed[i]?.length ?? chunk.size }));
  const starts = [MAGIC.length];
  for (const [i, { size }] of chunks.entries()) starts.push(starts[i] + size);
  const end = starts[chunks.length];

  const columns = boundLeaves(binding).map((leaf, i) => chunkMetadata(leaf, chunks[i], starts[i]));
  const metadata: ThriftStruct = {
    [FILE.version]: 1,
    [FILE.schema]: [{ [ELEMENT.name]: NAME, [ELEMENT.children]: 1 }, ...schemaElements(binding, NAME)],
    [FILE.rows]: BigInt(rows),
    [FILE.rowGroups]: [{ [ROW_GROUP.chunks]: columns, [ROW_GROUP.plainSize]: 0n, [ROW_GROUP.rows]: BigInt(rows) }],
  };
  const plainFooter = encodeFooter(metadata);
  const isText = binding.kind === "leaf" && binding.type.kind === "string" && binding.leaf.width === undefined;
  const codedFooter = isText ? encodeFooter({ ...metadata, [FILE.properties]: [DICTIONARY_HINT] }) : plainFooter;

  const file = Buffer.allocUnsafeSlow(end + codedFooter.length);
  const pages = chunks.map((_, i) => file.subarray(starts[i], starts[i + 1]));
  await Promise.all(
    chunks.map(({ start }, i) => (reframed[i] ? pages[i].set(reframed[i]) : input.readInto(pages[i], start))),
  );
  const [{ isDictionary }] = chunks.map((chunk, i) => inspectPages(pages[i], chunk));
  const footer = isDictionary ? codedFooter : plainFooter;
  file.set(MAGIC);
  file.set(footer, end);
  return file.subarray(0, end + footer.length);
}

async function reframe(input: InputFile, chunk: Chunk): Promise<Uint8Array> {
  const pages = await input.read(chunk.start, chunk.size);
  inspectPages(pages, chunk);
  return withWholeBlocks(pages);
}

/** INT96 is encoded just as 12-byte strings are. Left to the decoder, it would overflow outside 1677 to 2262. */
function physicalTypeOf({ physical, width }: LeafNode): number {
  return width === undefined ? physical : PHYSICAL.fixed;
}

function chunkMetadata(leaf: LeafNode, chunk: Chunk, start: number): ThriftStruct {
  const column = {
    [COLUMN.physical]: physicalTypeOf(leaf),
    [COLUMN.encodings]: [0],
    [COLUMN.path]: [NAME],
    [COLUMN.codec]: chunk.codec,
    [COLUMN.values]: BigInt(chunk.values),
    [COLUMN.plainSize]: BigInt(chunk.plainSize),
    [COLUMN.size]: BigInt(chunk.size),
    [COLUMN.dataOffset]: BigInt(start),
  };
  return { [CHUNK.offset]: 0n, [CHUNK.column]: column };
}

/** A standard schema with the same repetition and definition levels as the file's own. */
function schemaElements(binding: StoredBinding, name: Uint8Array): ThriftStruct[] {
  const base = { [ELEMENT.name]: name, [ELEMENT.repetition]: REPETITION[binding.optional ? "optional" : "required"] };
  if (binding.kind === "leaf") {
    return [{ ...base, [ELEMENT.physical]: physicalTypeOf(binding.leaf), [ELEMENT.length]: binding.leaf.width }];
  }
  const children = storedChildren(binding);
  const nested = children.flatMap((child, i) => schemaElements(child, Buffer.from(String(i))));
  if (binding.kind === "struct") return [{ ...base, [ELEMENT.children]: children.length }, ...nested];
  return [
    { ...base, [ELEMENT.children]: 1, [ELEMENT.converted]: CONVERTED.list },
    { [ELEMENT.name]: NAME, [ELEMENT.repetition]: REPETITION.repeated, [ELEMENT.children]: 1 },
    ...nested,
  ];
}
