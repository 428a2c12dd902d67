import { showString } from "../../api/show.js";
import { readDatum } from "../../columnar/read.js";
import { sliceBatch } from "../../columnar/slice.js";
import type { Batch } from "../../columnar/vector.js";
import type { Field } from "../../core/data-types.js";
import { LF } from "../../text/ascii.js";
import { CsvPrinter } from "../../text/csv/csv-printer.js";
import { JsonPrinter } from "../../text/json/json-printer.js";
import { OptionReader } from "../../text/options.js";
import { escapeControls } from "../../text/table.js";
import { TextBuffer } from "../../text/text-buffer.js";
import { valueStyleOf } from "../../text/value-style.js";

interface Layout {
  /** What comes before the rows. */
  readonly opening?: Uint8Array;
  /** The text of the rows in these batches. */
  print(batches: readonly Batch[]): Uint8Array | string;
}

export const LAYOUTS = {
  table: (columns: readonly Field[], timeZone: string): Layout => ({
    print: (batches) => showString(columns, batches, { rows: BLOCK_ROWS, truncate: 0, vertical: false, timeZone }),
  }),

  /** For a plan or a table's definition, whose line breaks a table would hide. */
  text: (): Layout => ({
    print: (batches) => `${String(readDatum(batches[0].columns[0], 0)).trimEnd().replace(/.+/g, escapeControls)}\n`,
  }),

  /** As RFC 4180 has it, with nothing trimmed. */
  csv(columns: readonly Field[], timeZone: string): Layout {
    const options = new OptionReader({
      escape: '"',
      ignoreleadingwhitespace: "false",
      ignoretrailingwhitespace: "false",
    });
    const style = { ...valueStyleOf(options, timeZone, "format"), printsAnyType: true };
    const printer = new CsvPrinter(
      columns.map(({ type }) => type),
      options,
      style,
    );
    const header = new TextBuffer();
    printer.printHeader(
      columns.map(({ name }) => name),
      header,
    );
    header.pushByte(LF);
    return { opening: header.take(), print: (batches) => linesOf(batches, printer) };
  },

  /** An object on each line. */
  json(columns: readonly Field[], timeZone: string): Layout {
    const options = new OptionReader({ ignorenullfields: "false" });
    const printer = new JsonPrinter(columns, options, {
      ...valueStyleOf(options, timeZone, "format"),
      printsAnyType: true,
    });
    return { print: (batches) => linesOf(batches, printer) };
  },
};

function linesOf(batches: readonly Batch[], printer: CsvPrinter | JsonPrinter): Uint8Array {
  const out = new TextBuffer();
  for (const { length, columns } of batches) {
    for (let row = 0; row < length; row++) {
      printer.printRow(columns, row, out);
      out.pushByte(LF);
    }
  }
  return out.take();
}

/** Rows are printed this many at a time, so a longer result is several tables. */
const BLOCK_ROWS = 1000;

/** Regroups the first `most` rows into blocks. There is always a block, be it empty. Gives whether rows were left. */
export async function forEachBlock(
  batches: AsyncIterable<Batch>,
  most: number,
  take: (block: readonly Batch[]) => Promise<void>,
): Promise<{ rows: number; hasMore: boolean }> {
  let block: Batch[] = [];
  let rows = 0;
  let hasMore = false;
  for await (const batch of batches) {
    hasMore = rows + batch.length > most;
    for (let start = 0; start < batch.length && rows < most; ) {
      const length = Math.min(batch.length - start, most - rows, BLOCK_ROWS - (rows % BLOCK_ROWS));
      block.push(sliceBatch(batch, start, start + length));
      start += length;
      rows += length;
      if (rows % BLOCK_ROWS !== 0) continue;
      await take(block);
      block = [];
    }
    if (hasMore) break;
  }
  if (block.length > 0 || rows === 0) await take(block);
  return { rows, hasMore };
}
