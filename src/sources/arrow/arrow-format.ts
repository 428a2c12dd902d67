import type { Batch } from "../../columnar/vector.js";
import { field, structType, VOID } from "../../core/data-types.js";
import type { InputFile } from "../../storage/input-file.js";
import type { FileFormat, ReadMonitor, Scan, Split } from "../format.js";
import { findByName, projectionOf } from "../stored/conform.js";
import { inferStoredSchema } from "../stored/infer-schema.js";
import { FileOpener, mapFiles, wantedFields } from "../stored/reading.js";
import { type ArrowColumn, typeOfColumn } from "./arrow-schema.js";
import { MESSAGE_KIND, type Message, readContents, readMessage } from "./messages.js";
import { planArrowWrite } from "./plan-write.js";
import { BatchReader, DICTIONARY, rowsOf } from "./read-batch.js";

/** Batches that follow each other and use the same dictionaries, by where their messages start. */
interface ArrowSplit {
  readonly path: string;
  readonly version: string;
  readonly columns: readonly ArrowColumn[];
  readonly dictionaries: ReadonlyMap<number, readonly number[]>;
  readonly batches: number[];
}

const SPLIT_BYTES = 4 * 2 ** 20;
const opener = new FileOpener("Arrow");

export const arrowFormat: FileFormat<ArrowSplit> = {
  takesSchemaFromRowType: false,

  inferSchema: (files) =>
    inferStoredSchema("Arrow", files, ({ path }) =>
      opener.read(path, async (input) => {
        const { columns } = await readContents(input, path);
        return structType(columns.map((column) => field(column.name, typeOfColumn(column, path))));
      }),
    ),

  async planScan({ files }) {
    const splits = (await mapFiles(files, ({ path }) => opener.read(path, (input) => splitsOf(input, path)))).flat();
    return { splits, rows: splits.reduce((sum, { rows }) => sum + rows, 0) };
  },

  read: (scan, split, monitor) => opener.stream(split, (input) => readSplit(input, scan, split, monitor)),
  planWrite: planArrowWrite,
  // The writer brings in apache-arrow, which reading does without.
  createWriter: async (path, request) => (await import("./arrow-writer.js")).createArrowWriter(path, request),
};

async function splitsOf(input: InputFile, path: string): Promise<Split<ArrowSplit>[]> {
  const { columns, messages } = await readContents(input, path);
  const splits: { rows: number; path: string; detail: ArrowSplit }[] = [];
  let dictionaries = new Map<number, readonly number[]>();
  for await (const { kind, header, start } of messages()) {
    if (kind === MESSAGE_KIND.dictionary) {
      const id = header.integer(DICTIONARY.id, 8);
      const earlier = header.integer(DICTIONARY.isDelta, 1) === 0 ? [] : (dictionaries.get(id) ?? []);
      dictionaries = new Map(dictionaries).set(id, [...earlier, start]);
      continue;
    }
    if (kind !== MESSAGE_KIND.batch) throw new Error("it holds a message that is not a batch");
    const last = splits.at(-1)?.detail;
    if (last?.dictionaries !== dictionaries || start - last.batches[0] >= SPLIT_BYTES) {
      splits.push({ rows: 0, path, detail: { path, version: input.version, columns, dictionaries, batches: [] } });
    }
    splits[splits.length - 1].rows += rowsOf(header);
    splits[splits.length - 1].detail.batches.push(start);
  }
  return splits;
}

async function* readSplit(
  input: InputFile,
  scan: Scan,
  split: ArrowSplit,
  monitor: ReadMonitor,
): AsyncGenerator<Batch> {
  const { path, columns } = split;
  const wanted = wantedFields(scan);
  const needed = new Set(wanted.map(({ name }) => findByName(columns, name, name, path)));
  const fields = columns.map((column) => field(column.name, needed.has(column) ? typeOfColumn(column, path) : VOID));
  const { positions, apply } = projectionOf(fields, wanted, path);
  const reader = new BatchReader(input, split.dictionaries, monitor);
  for (const start of split.batches) {
    const message = (await readMessage(input, start)) as Message;
    const length = rowsOf(message.header);
    if (length > 0)
      yield { length, columns: apply(await reader.read(message, message.header, columns, positions), length) };
  }
}
