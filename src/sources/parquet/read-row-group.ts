import { borrowBytes, giveBack } from "../../columnar/spares.js";
import type { Batch, Vector } from "../../columnar/vector.js";
import { FiresteelError } from "../../core/errors.js";
import { type InputFile, openInput } from "../../storage/input-file.js";
import type { ReadMonitor } from "../format.js";
import { nullVector } from "../stored/conform.js";
import type { Binding, StoredBinding } from "./binding.js";
import { loadColumnFile, MAX_COLUMN_BYTES } from "./column-file.js";
import { ColumnDecoder } from "./decode-column.js";
import { UnreadableValue } from "./decode-values.js";
import { areFlatPages, FlatDecoder } from "./flat-decoder.js";
import type { Chunk } from "./footer.js";
import { expanderOf, hasExpander } from "./page-body.js";
import { inspectPages } from "./pages.js";
import { damagedFile } from "./read-errors.js";

/** All that a thread needs to read a row group without the footer. */
export interface RowGroupSplit {
  readonly path: string;
  readonly version: string;
  readonly index: number;
  readonly rows: number;
  readonly columns: readonly SplitColumn[];
}

export interface SplitColumn {
  readonly name: string;
  readonly binding: Binding;
  /** Those of the binding's leaves, in order. */
  readonly chunks: readonly Chunk[];
}

/** Gives `rows` rows from `offset` as vectors of `batchSize`. */
type ColumnReader = (offset: number, rows: number, batchSize: number) => Vector[];

const BATCH_ROWS = 131_072;

/** A larger row group is decoded in several passes, each of which skips the pages before it. */
const PASS_BYTES = 128 * 2 ** 20;

export async function* readRowGroup(split: RowGroupSplit, monitor: ReadMonitor): AsyncGenerator<Batch> {
  const chunks = split.columns.flatMap((column) => column.chunks);
  const space = borrowBytes(split.columns.reduce((bytes, column) => bytes + flatBytesOf(column), 0));
  const readers = split.columns.length === 0 ? [] : await loadColumns(split, space);
  monitor.countBytes(chunks.reduce((bytes, { size }) => bytes + size, 0));

  const decodedBytes = chunks.reduce((bytes, { plainSize, values }) => bytes + Math.max(plainSize, 8 * values), 0);
  const fitting = Math.ceil((split.rows * PASS_BYTES) / Math.max(decodedBytes, 8 * split.rows));
  const batchSize = Math.min(BATCH_ROWS, fitting);
  const passRows = fitting >= split.rows ? split.rows : fitting - (fitting % batchSize);
  for (let offset = 0; offset < split.rows; offset += passRows) {
    const rows = Math.min(passRows, split.rows - offset);
    const vectors = readers.map((read) => read(offset, rows, batchSize));
    for (const length of batchLengths(rows, batchSize)) {
      yield { length, columns: vectors.map((pending) => pending.shift() as Vector) };
    }
  }
  giveBack(space);
}

/** The size of a column that `FlatDecoder` may be able to read, and otherwise 0. */
function flatBytesOf({ binding, chunks: [chunk] }: SplitColumn): number {
  return binding.kind === "leaf" && hasExpander(chunk.codec) && chunk.size <= MAX_COLUMN_BYTES ? chunk.size : 0;
}

function batchLengths(rows: number, batchSize: number): number[] {
  return Array.from({ length: Math.ceil(rows / batchSize) }, (_, i) => Math.min(batchSize, rows - i * batchSize));
}

/** `space` has room for the flat columns, one after another. */
async function loadColumns(split: RowGroupSplit, space: Uint8Array): Promise<ColumnReader[]> {
  const input = await openInput(split.path);
  try {
    if (input.version !== split.version) {
      throw new FiresteelError(
        "FAILED_READ_FILE.NO_HINT",
        `${split.path} changed while it was being read. Run the query again.`,
      );
    }
    let used = 0;
    const loading = split.columns.map((column) => {
      const start = used;
      used += flatBytesOf(column);
      return loadColumn(input, split, column, used > start ? space.subarray(start, used) : undefined);
    });
    return await Promise.all(loading);
  } finally {
    await input.close();
  }
}

async function loadColumn(
  input: InputFile,
  split: RowGroupSplit,
  column: SplitColumn,
  space?: Uint8Array,
): Promise<ColumnReader> {
  const { binding } = column;
  if (binding.kind === "missing") {
    return (_, rows, batchSize) => batchLengths(rows, batchSize).map((length) => nullVector(binding.type, length));
  }
  const part = `column \`${column.name}\` in row group ${split.index}`;
  const place = `${part} of ${split.path}`;
  function fail(error: unknown): never {
    if (error instanceof UnreadableValue) {
      throw new FiresteelError("FAILED_READ_FILE.NO_HINT", `Cannot read ${place}: it holds ${error.message}`);
    }
    throw damagedFile("FAILED_READ_FILE.NO_HINT", split.path, part, error);
  }

  const read = await openReader(input, binding, column.chunks, split.rows, place, space).catch(fail);
  return (offset, rows, batchSize) => {
    try {
      return read(offset, rows, batchSize);
    } catch (error) {
      return fail(error);
    }
  };
}

async function openReader(
  input: InputFile,
  binding: StoredBinding,
  chunks: readonly Chunk[],
  allRows: number,
  place: string,
  bytes?: Uint8Array,
): Promise<ColumnReader> {
  const [chunk] = chunks;
  if (binding.kind === "leaf" && bytes !== undefined) {
    await input.readInto(bytes, chunk.start);
    const pages = inspectPages(bytes, chunk);
    if (areFlatPages(binding, pages)) {
      const flat = new FlatDecoder(bytes, pages, binding, await expanderOf(chunk.codec));
      return (offset, rows, batchSize) => flat.decode(offset, rows, batchSize);
    }
  }
  const decoder = new ColumnDecoder(await loadColumnFile(input, binding, chunks, allRows, place, bytes), binding);
  return (offset, rows, batchSize) => {
    const vectors = decoder.decode(rows === allRows ? { batchSize } : { offset, limit: rows, batchSize });
    if (vectors.map(({ length }) => length).join() === batchLengths(rows, batchSize).join()) return vectors;
    throw new Error("it does not hold as many rows as the footer says");
  };
}
