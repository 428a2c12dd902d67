import { concatVectors } from "../../columnar/concat.js";
import type { Vector } from "../../columnar/vector.js";
import { ByteReader } from "../../storage/byte-reader.js";
import { loadBlockCodec } from "../../storage/codecs/blocks.js";
import { checkSize, MAX_BLOCK_BYTES } from "../../storage/codecs/limits.js";
import { decompressWhole } from "../../storage/codecs/streams.js";
import type { InputFile } from "../../storage/input-file.js";
import type { ReadMonitor } from "../format.js";
import { checkItems } from "../stored/reading.js";
import type { ArrowColumn } from "./arrow-schema.js";
import { decodeArray, type StoredArray } from "./decode-array.js";
import type { Table } from "./flatbuffers.js";
import { type Message, readMessage } from "./messages.js";

const BATCH = { rows: 0, nodes: 1, buffers: 2, compression: 3, viewBuffers: 4 } as const;
export const DICTIONARY = { id: 0, batch: 1, isDelta: 2 } as const;
const LZ4_FRAME = 0;
const MAX_BUFFER_BYTES = 2 ** 30;

export function rowsOf(batch: Table): number {
  const rows = batch.integer(BATCH.rows, 8);
  if (rows < 0) throw new RangeError();
  checkItems(rows);
  return rows;
}

/** Reads batches of one file that use the same dictionaries. */
export class BatchReader {
  private readonly dictionaries = new Map<string, Vector[]>();

  constructor(
    private readonly input: InputFile,
    /** By id, where the messages start that make up each dictionary. */
    private readonly dictionaryStarts: ReadonlyMap<number, readonly number[]>,
    private readonly monitor: ReadMonitor,
  ) {}

  /** The columns at `positions`. The buffers of the others are not read. */
  async read(
    message: Message,
    batch: Table,
    columns: readonly ArrowColumn[],
    positions: readonly number[],
  ): Promise<Vector[]> {
    const nodes = batch.structs(BATCH.nodes, 8, 8).values();
    const regions = batch.structs(BATCH.buffers, 8, 8).values();
    const viewCounts = batch.structs(BATCH.viewBuffers, 8).values();
    const next = (from: Iterator<number[]>): number[] => from.next().value;
    const load = async (column: ArrowColumn, isWanted: boolean): Promise<StoredArray> => {
      const [length, nullCount] = next(nodes);
      if (length < 0) throw new RangeError();
      if (isWanted) checkItems(length);
      const buffers: Uint8Array[] = [];
      const hasViews = column.kind === "Utf8View" || column.kind === "BinaryView";
      const extra = hasViews ? next(viewCounts)[0] : Number(column.kind === "Union" && message.hasUnionNulls);
      for (let left = column.buffers + extra; left > 0; left--) {
        const [offset, size] = next(regions);
        if (isWanted) buffers.push(await this.readBuffer(message, offset, size, batch.table(BATCH.compression)));
      }
      const children: StoredArray[] = [];
      for (const child of column.children) children.push(await load(child, isWanted));
      const dictionary = isWanted && column.dictionary ? await this.readDictionary(column.dictionary) : [];
      return { column, length, hasNulls: nullCount !== 0, buffers, children, dictionary };
    };
    const arrays: StoredArray[] = [];
    for (const [i, column] of columns.entries()) arrays.push(await load(column, positions.includes(i)));
    if (arrays.some(({ length }) => length !== rowsOf(batch)))
      throw new Error("a batch and its columns differ in length");
    return positions.map((i) => decodeArray(arrays[i]));
  }

  private async readDictionary({ id, values }: NonNullable<ArrowColumn["dictionary"]>): Promise<Vector[]> {
    const key = `${id} ${JSON.stringify(values)}`;
    const known = this.dictionaries.get(key);
    if (known !== undefined) return known;
    const parts: Vector[] = [];
    for (const start of this.dictionaryStarts.get(id) ?? []) {
      const message = (await readMessage(this.input, start)) as Message;
      parts.push(...(await this.read(message, message.header.table(DICTIONARY.batch) as Table, [values], [0])));
    }
    const joined = parts.length > 1 ? [concatVectors(parts)] : parts;
    this.dictionaries.set(key, joined);
    return joined;
  }

  /** The bytes start an ArrayBuffer of their own. */
  private async readBuffer(
    { bodyStart, end }: Message,
    offset: number,
    size: number,
    compression?: Table,
  ): Promise<Uint8Array> {
    if (offset < 0 || size < 0 || bodyStart + offset + size > end) throw new Error("a buffer lies outside its batch");
    checkSize(size, MAX_BUFFER_BYTES);
    this.monitor.countBytes(size);
    const stored = await this.input.read(bodyStart + offset, size);
    if (compression === undefined || size === 0) return stored.byteOffset === 0 ? stored : new Uint8Array(stored);
    const input = new ByteReader(stored);
    // The plain size is not relied on, since apache-arrow writes a wrong one.
    const isPlain = input.take(8).every((byte) => byte === 255);
    const packed = input.take(input.remaining);
    if (isPlain) return new Uint8Array(packed);
    if (compression.integer(0, 1) === LZ4_FRAME)
      return new Uint8Array(await decompressWhole("lz4 frame", packed, MAX_BLOCK_BYTES));
    return new Uint8Array((await loadBlockCodec("zstd")).decompress(packed, MAX_BLOCK_BYTES));
  }
}
