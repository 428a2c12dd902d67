import { afterLastLine, SPACE, withFinalLineBreak } from "../../text/ascii.js";
import type { CsvDialect } from "../../text/csv/csv-dialect.js";
import { BARE, CsvTokenizer } from "../../text/csv/csv-tokenizer.js";
import type { Head } from "../lines/text-file.js";

/** One of a file's first records, for working out how the file was saved. */
export interface SampleRow {
  /** Its number among all the records, blank ones included. */
  readonly index: number;
  readonly cells: readonly string[];
  /** The tokenizer's form of each field. */
  readonly forms: readonly number[];
  /** How many cells hold more than white space. */
  readonly filled: number;
  readonly followsBlank: boolean;
  /** Whether a space follows the delimiter before each field that has no quotes, and there is such a field. */
  readonly isSpaced: boolean;
  /** Whether a quote stands where this dialect has no use for one. */
  readonly hasStrayQuote: boolean;
}

/** The head up to its last complete line. */
export function linesOf({ bytes, isWhole }: Head): Uint8Array {
  return isWhole ? withFinalLineBreak(bytes) : bytes.subarray(0, afterLastLine(bytes));
}

/** The first `count` records that are not blank. With `keepsBlankRows`, bare delimiters count as a record. */
export function sampleRows(head: Head, dialect: CsvDialect, count: number, keepsBlankRows = false): SampleRow[] {
  const tokenizer = new CsvTokenizer(linesOf(head), dialect);
  const quote = String.fromCharCode(dialect.quote);
  const rows: SampleRow[] = [];
  for (let index = 0; rows.length < count && tokenizer.next(); index++) {
    if (tokenizer.hasOpenQuote && tokenizer.ranOut && !head.isWhole && rows.length > 0) break;
    if (keepsBlankRows ? tokenizer.isBlankLine() : tokenizer.isBlankRow()) continue;
    const forms = [...tokenizer.forms.subarray(0, tokenizer.count)];
    const cells = forms.map((_, i) => tokenizer.textOf(i));
    rows.push({
      index,
      cells,
      forms,
      filled: cells.filter((cell) => cell.trim() !== "").length,
      followsBlank: index > (rows.at(-1)?.index ?? -1) + 1,
      isSpaced:
        forms.every((form, i) => i === 0 || form !== BARE || tokenizer.bytes[tokenizer.starts[i]] === SPACE) &&
        forms.lastIndexOf(BARE) > 0,
      hasStrayQuote: tokenizer.hasOpenQuote || cells.some((cell, i) => forms[i] === BARE && isHalfQuoted(cell, quote)),
    });
  }
  return rows;
}

function isHalfQuoted(cell: string, quote: string): boolean {
  return cell.startsWith(quote) || (cell.endsWith(quote) && !/^\s|\d.$/.test(cell));
}
