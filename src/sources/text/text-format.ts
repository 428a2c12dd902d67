import { Buffer } from "node:buffer";
import { BytesBuilder } from "../../columnar/bytes-builder.js";
import type { BytesVector, DictionaryVector } from "../../columnar/vector.js";
import { type Field, field, STRING, typeSql } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { afterLastLine, CR, LF } from "../../text/ascii.js";
import { OptionReader } from "../../text/options.js";
import { valueStyleOf } from "../../text/value-style.js";
import type { FileFormat } from "../format.js";
import { type Chunk, SPLIT_BYTES, Splitter, type TextLayout, type TextSplit } from "../lines/splits.js";
import { inspectText } from "../lines/text-file.js";
import { codecEndingOf, createTextWriter, type RowPrinter } from "../lines/text-writer.js";

interface LineLayout extends TextLayout {
  readonly isWhole: boolean;
  /** Without one, a line ends in LF, CR or both. */
  readonly separator: string | undefined;
}

const BYTES_PER_LINE = 80;

export function createTextFormat(splitBytes: number): FileFormat<TextSplit<LineLayout>> {
  const splitter = new Splitter<LineLayout>(wholeLines, splitBytes);
  return {
    takesSchemaFromRowType: false,
    inferSchema: async () => [field("value", STRING)],

    async planScan(scan, monitor) {
      checkOneString(scan.schema);
      const options = new OptionReader(scan.options);
      const [isWhole, separator] = [options.flag("wholetext") ?? false, separatorOf(options)];
      const style = valueStyleOf(options, scan.settings.timeZone, "parse");
      return splitter.plan(scan.files, async (stored) => {
        const { file } = await inspectText(stored, options, (topic, message) => monitor.warn(topic, message));
        const bytesPerRow = isWhole ? file.size : BYTES_PER_LINE;
        return { file, start: file.start, line: 1, bytesPerRow, style, corruptColumn: -1, isWhole, separator };
      });
    },

    async *read(scan, split, monitor) {
      for await (const chunk of splitter.chunks(split, monitor)) {
        const lines = linesOf(chunk, split.layout).finish();
        yield { length: lines.length, columns: scan.columns.map(() => lines) };
      }
    },

    planWrite(request) {
      checkOneString(request.schema);
      const options = new OptionReader(request.options);
      separatorOf(options);
      return { extension: `.txt${codecEndingOf(options)}` };
    },

    createWriter: (path, request) => createTextWriter(path, new OptionReader(request.options), LINE_PRINTER),
  };
}

export const textFormat: FileFormat = createTextFormat(SPLIT_BYTES);

function separatorOf(options: OptionReader): string | undefined {
  return options.text("lineSep") === "" ? options.refuse("lineSep", "one character or more") : options.text("lineSep");
}

function checkOneString(schema: readonly Field[]): void {
  if (schema.length === 1 && schema[0].type.kind === "string") return;
  const columns = schema.map(({ name, type }) => `\`${name}\` ${typeSql(type)}`).join(", ");
  throw new FiresteelError(
    "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
    `A text file has one STRING column, and cannot have (${columns}). Make the columns one string, or use CSV.`,
  );
}

/** Calls `found` for each line that `separator` ends, and gives the position after the last. */
function eachLine(bytes: Uint8Array, separator: string, found?: (start: number, end: number) => void): number {
  const [text, mark] = [Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), Buffer.from(separator)];
  let start = 0;
  for (let end = text.indexOf(mark); end >= 0; end = text.indexOf(mark, start)) {
    found?.(start, end);
    start = end + mark.length;
  }
  return start;
}

function wholeLines(bytes: Uint8Array, { isWhole, separator }: LineLayout): number {
  if (isWhole) return 0;
  return separator === undefined ? afterLastLine(bytes) : eachLine(bytes, separator);
}

function linesOf({ bytes, isPadded }: Chunk, { isWhole, separator }: LineLayout): BytesBuilder {
  const lines = new BytesBuilder(true, 1024);
  if (isWhole || separator !== undefined) {
    const text = isPadded ? bytes.subarray(0, -1) : bytes;
    const rest = isWhole ? 0 : eachLine(text, separator as string, (start, end) => lines.pushBytes(text, start, end));
    if (rest < text.length) lines.pushBytes(text, rest, text.length);
    return lines;
  }
  for (let at = 0, start = 0; at < bytes.length; at++) {
    if (bytes[at] !== LF && bytes[at] !== CR) continue;
    lines.pushBytes(bytes, start, at);
    if (bytes[at] === CR && bytes[at + 1] === LF) at++;
    start = at + 1;
  }
  return lines;
}

/** NULL is an empty line. */
const LINE_PRINTER: RowPrinter = {
  printRow(columns, row, out) {
    const vector = columns[0] as BytesVector | DictionaryVector;
    if (vector.nulls?.[row]) return;
    const { bytes, offsets } = vector.layout === "dictionary" ? vector.dictionary : vector;
    const entry = vector.layout === "dictionary" ? vector.codes[row] : row;
    out.pushBytes(bytes, offsets[entry], offsets[entry + 1]);
  },
};
