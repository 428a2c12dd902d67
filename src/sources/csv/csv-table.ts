import { basename } from "node:path";
import { decodeUtf8 } from "../../columnar/utf8.js";
import { FiresteelError } from "../../core/errors.js";
import { type CsvDialect, csvDialectOf } from "../../text/csv/csv-dialect.js";
import { CsvTokenizer } from "../../text/csv/csv-tokenizer.js";
import type { OptionReader } from "../../text/options.js";
import type { DataFile } from "../format.js";
import { repairUtf8 } from "../lines/encodings.js";
import { countByte, recordTooLarge } from "../lines/splits.js";
import { HEAD_BYTES, type Head, inspectText, readHead, type TextFile, type Warn } from "../lines/text-file.js";
import { headerOptionOf, rowAfterTitle, rowWithNames, startsWithHeader } from "./csv-header.js";
import { linesOf, type SampleRow, sampleRows } from "./csv-sample.js";
import { type Expectation, SAMPLE_ROWS, sniffDelimiter, sniffHabits } from "./csv-sniffing.js";

/** The table in one CSV file, before it is matched to a schema. */
export interface CsvTable {
  readonly file: TextFile;
  readonly head: Head;
  readonly dialect: CsvDialect;
  /** A part file comes from Spark or from us, and is read with no guesses about what a person did to it. */
  readonly isPartFile: boolean;
  readonly keepsBlankRows: boolean;
  readonly header: readonly string[] | undefined;
  /** The fields in the header or the first row, not counting an empty one that ends every row. */
  readonly width: number;
  readonly hasTrailingDelimiter: boolean;
  /** The first rows of data. */
  readonly rows: readonly SampleRow[];
  readonly headerLine: number;
  /** Where the data starts. */
  readonly start: number;
  readonly line: number;
}

const MAX_HEAD_BYTES = 1024 * HEAD_BYTES;

/** Where the expected names need not be all of the columns, they identify the header even without the option. */
export async function findTable(
  data: DataFile,
  options: OptionReader,
  expected: Omit<Expectation, "mayHaveHeader">,
  warn: Warn,
): Promise<CsvTable> {
  const { path } = data;
  const given = csvDialectOf(options, "parse");
  const headerOption = headerOptionOf(options);
  const skipRows = options.number("skipRows", "a number of lines", (n) => Number.isInteger(n) && n >= 0);
  const isPartFile = /^part-\d{5}/.test(basename(path));
  const keepsBlankRows = options.flag("keepBlankRows") ?? isPartFile;
  const { file, head: first } = await inspectText(data, options, warn);
  const { raw, skipped, declared } = await headAfterPreamble(file, first, given, skipRows ?? 0);
  const head = { ...raw, bytes: (await repairUtf8(raw.bytes, file.isEncodingGiven))?.bytes ?? raw.bytes };

  const findsByName = headerOption !== false && !expected.isComplete && expected.names.length > 0;
  let dialect = given;
  if (!isPartFile && options.text("sep", "delimiter") === undefined) {
    const { delimiter, rival } =
      declared ?? sniffDelimiter(head, given, { ...expected, mayHaveHeader: Boolean(headerOption ?? findsByName) });
    dialect = { ...given, delimiter };
    if (rival !== undefined) {
      const [used, other] = [JSON.stringify(delimiter), JSON.stringify(rival)];
      warn("csv.delimiter", `${path} is split at ${used}, though ${other} fits too. The option sep says which.`);
    }
  }
  if (!isPartFile) dialect = sniffHabits(head, dialect, options);

  const sample = sampleRows(head, dialect, SAMPLE_ROWS, keepsBlankRows);
  const mayHaveTitle = !isPartFile && skipRows === undefined;
  const named = findsByName ? rowWithNames(mayHaveTitle ? sample : sample.slice(0, 1), expected.names) : -1;
  const top = headerOption && mayHaveTitle ? rowAfterTitle(sample) : 0;
  const hasHeader = headerOption === "auto" ? startsWithHeader(sample.slice(top), isPartFile) : headerOption;
  const headerAt = named >= 0 || !hasHeader ? named : top;
  const headerRow = sample[headerAt] as SampleRow | undefined;
  const rows = sample.slice(headerAt + 1);

  const tokenizer = new CsvTokenizer(linesOf(raw), dialect);
  for (let i = 0; i <= (headerRow?.index ?? -1); i++) tokenizer.next();
  const lineAt = (at: number): number => skipped.lines + 1 + countByte(tokenizer.bytes, at, file.lineBreak);
  const headerLine = lineAt(tokenizer.recordStart);
  if (headerAt > 0 && named < 0) {
    const found = `${path}:${headerLine} is taken for the header, and the lines above it for a title.`;
    warn("csv.title", `${found} The option skipRows says how many lines to skip.`);
  }

  const cells = (headerRow ?? rows[0])?.cells ?? [];
  const hasTrailingDelimiter =
    headerRow !== undefined &&
    !isPartFile &&
    cells.length > 1 &&
    sample.slice(headerAt).every((row) => !row.cells[cells.length - 1]?.trim());
  const width = cells.length - (hasTrailingDelimiter ? 1 : 0);
  checkWidth(width, options, `${path}:${headerLine}`);
  const keepsPadding = [options.flag("ignoreLeadingWhiteSpace"), options.flag("ignoreTrailingWhiteSpace")].includes(
    false,
  );
  const header = headerRow?.cells.slice(0, width).map((cell) => (keepsPadding ? cell : cell.trim()));
  const start = file.start + skipped.bytes + tokenizer.position;
  const line = lineAt(tokenizer.position);
  return {
    file,
    head,
    dialect,
    isPartFile,
    keepsBlankRows,
    header,
    width,
    hasTrailingDelimiter,
    rows,
    headerLine,
    start,
    line,
  };
}

interface Preamble {
  /** What follows the preamble. */
  readonly raw: Head;
  readonly skipped: { readonly bytes: number; readonly lines: number };
  /** From a first line such as `sep=;`, which Excel obeys. */
  readonly declared: { readonly delimiter: string; readonly rival?: undefined } | undefined;
}

/** Reads more of the file until the head holds two records after the lines to skip. */
async function headAfterPreamble(
  file: TextFile,
  first: Head,
  dialect: CsvDialect,
  skipRows: number,
): Promise<Preamble> {
  const opening = decodeUtf8(first.bytes, 0, Math.min(first.bytes.length, 8));
  const delimiter = /^"?sep=([^\r\n"])"?[\r\n]/i.exec(opening)?.[1];
  const lines = Math.max(skipRows, delimiter === undefined ? 0 : 1);
  for (let head = first, length = HEAD_BYTES; ; head = await readHead(file, length)) {
    const skipper = new CsvTokenizer(linesOf(head), { ...dialect, quote: -1, comment: -1 });
    for (let i = 0; i < lines && skipper.next(); ) i++;
    const raw = { bytes: head.bytes.subarray(skipper.position), isWhole: head.isWhole };
    const records = sampleRows(raw, dialect, 2).length;
    if (head.isWhole || records === 2 || (length === MAX_HEAD_BYTES && records === 1)) {
      return { raw, skipped: { bytes: skipper.position, lines }, declared: delimiter ? { delimiter } : undefined };
    }
    if (length === MAX_HEAD_BYTES) throw recordTooLarge(`${file.path}:${lines + 1}`);
    length *= 4;
  }
}

function checkWidth(width: number, options: OptionReader, place: string): void {
  const most = options.number("maxColumns", "a positive integer", (n) => Number.isInteger(n) && n > 0) ?? 20_480;
  if (width <= most) return;
  const detail = `${place}: there are ${width} columns, and the option maxColumns allows ${most}.`;
  throw new FiresteelError("MALFORMED_CSV_RECORD", `${detail} Raise it, if the file is CSV.`);
}
