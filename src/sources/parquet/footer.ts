import { Buffer } from "node:buffer";
import { notImplemented } from "../../core/errors.js";
import { type InputFile, openInput } from "../../storage/input-file.js";
import { type LeafNode, leavesOf, parseSchema, type SchemaNode } from "./file-schema.js";
import { CHUNK, COLUMN, FILE, footerLength, MAGIC, PROPERTY, ROW_GROUP, TRAILER_SIZE } from "./metadata.js";
import { damagedFile } from "./read-errors.js";
import { type Statistics, trustedStatistics } from "./statistics.js";
import { ThriftReader, type ThriftStruct, thriftText } from "./thrift.js";

export interface Footer {
  readonly path: string;
  readonly version: string;
  readonly columns: readonly SchemaNode[];
  readonly rowGroups: readonly RowGroup[];
  readonly properties: ReadonlyMap<string, string>;
}

export interface RowGroup {
  readonly rows: number;
  /** Both are by leaf index. */
  readonly chunks: readonly Chunk[];
  readonly statistics: readonly Statistics[];
}

/** Where one leaf's pages are, in one row group. */
export interface Chunk {
  readonly start: number;
  readonly size: number;
  /** The size without compression. */
  readonly plainSize: number;
  /** The size of its dictionary page as stored, or 0 if it has none or does not say. */
  readonly dictionarySize: number;
  readonly values: number;
  readonly codec: number;
}

/** One read of this much usually holds the whole footer. */
const TAIL_SIZE = 64 * 1024;
const MAX_FOOTER_SIZE = 256 * 2 ** 20;

/** Counted in bytes as stored. Parsed, they take about ten times as much. */
const CACHE_SIZE = 8 * 2 ** 20;
const cache = new Map<string, { readonly footer: Footer; readonly size: number }>();
let cachedSize = 0;

export async function readFooter(path: string): Promise<Footer> {
  const input = await openInput(path);
  try {
    const cached = cache.get(path)?.footer;
    if (cached?.version === input.version) return cached;
    const bytes = await readFooterBytes(path, input);
    const footer = parseFooter(path, input, new ThriftReader(bytes).readStruct());
    remember(footer, bytes.length);
    return footer;
  } catch (error) {
    throw damagedFile("FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER", path, "the footer", error);
  } finally {
    await input.close();
  }
}

function remember(footer: Footer, size: number): void {
  cachedSize += size - (cache.get(footer.path)?.size ?? 0);
  cache.delete(footer.path);
  for (const [path, oldest] of cache) {
    if (cachedSize <= CACHE_SIZE) break;
    cachedSize -= oldest.size;
    cache.delete(path);
  }
  cache.set(footer.path, { footer, size });
}

async function readFooterBytes(path: string, input: InputFile): Promise<Uint8Array> {
  if (input.size < MAGIC.length + TRAILER_SIZE) throw new Error(`it has only ${input.size} bytes`);
  const tail = await input.read(Math.max(0, input.size - TAIL_SIZE), TAIL_SIZE);
  const magic = Buffer.from(tail.subarray(-MAGIC.length));
  if (magic.toString() === "PARE") throw notImplemented(`encrypted Parquet files such as ${path}`);
  if (!magic.equals(MAGIC)) throw new Error("it does not end in PAR1, so it may have been cut short");
  const length = footerLength(tail);
  const start = input.size - TRAILER_SIZE - length;
  if (start < MAGIC.length || length > MAX_FOOTER_SIZE) throw new Error(`it claims a footer of ${length} bytes`);
  if (length + TRAILER_SIZE > tail.length) return input.read(start, length);
  return tail.slice(-TRAILER_SIZE - length, -TRAILER_SIZE);
}

function parseFooter(path: string, { size, version }: InputFile, file: ThriftStruct): Footer {
  const columns = parseSchema(file[FILE.schema] as ThriftStruct[]);
  const leaves = columns.flatMap(leavesOf);
  const createdBy = thriftText(file[FILE.createdBy]);
  const orders = (file[FILE.orders] ?? []) as ThriftStruct[];
  const groups = (file[FILE.rowGroups] as ThriftStruct[]).filter((group) => countOf(group, ROW_GROUP.rows) > 0);
  const rowGroups = groups.map((group): RowGroup => {
    const rows = countOf(group, ROW_GROUP.rows);
    const stored = (group[ROW_GROUP.chunks] as ThriftStruct[]).map((chunk) => {
      if (thriftText(chunk[CHUNK.file]) === "") return chunk[CHUNK.column] as ThriftStruct;
      throw notImplemented(`summary files such as ${path}, whose data is in other files`, "Read its folder.");
    });
    if (stored.length !== leaves.length) throw new Error("a row group does not match the schema");
    const chunks = leaves.map((leaf) => parseChunk(stored[leaf.index], leaf, size));
    const isFlatAndUneven = (node: SchemaNode): boolean => node.kind === "leaf" && chunks[node.index].values !== rows;
    if (chunks.some(({ values }) => values < rows) || columns.some(isFlatAndUneven)) {
      throw new Error("a row group and its columns disagree on the number of rows");
    }
    const statistics = leaves.map((leaf, i) =>
      trustedStatistics(stored[i][COLUMN.statistics] as ThriftStruct | undefined, leaf, orders[i], createdBy),
    );
    return { rows, chunks, statistics };
  });
  const pairs = (file[FILE.properties] ?? []) as ThriftStruct[];
  const properties = new Map(pairs.map((pair) => [thriftText(pair[PROPERTY.key]), thriftText(pair[PROPERTY.value])]));
  return { path, version, columns, rowGroups, properties };
}

function parseChunk(column: ThriftStruct, leaf: LeafNode, fileSize: number): Chunk {
  // Some writers put 0 for a page that is not there.
  const offsets = [column[COLUMN.dictionaryOffset], column[COLUMN.dataOffset]].map(Number).filter((at) => at > 0);
  const start = Math.min(...offsets);
  const size = countOf(column, COLUMN.size);
  if (start + size > fileSize) throw new Error(`the data of \`${leaf.name}\` lies beyond the end of the file`);
  if (column[COLUMN.physical] !== leaf.physical) throw new Error(`\`${leaf.name}\` is given two types`);
  const [plainSize, values, codec] = [COLUMN.plainSize, COLUMN.values, COLUMN.codec].map((id) => countOf(column, id));
  return { start, size, plainSize, dictionarySize: Math.max(...offsets) - start, values, codec };
}

function countOf(struct: ThriftStruct, id: number): number {
  const count = Number(struct[id]);
  if (!Number.isSafeInteger(count) || count < 0) throw new Error("its metadata is malformed");
  return count;
}
