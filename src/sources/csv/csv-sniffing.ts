/** Works out what the options leave open about how a CSV file was saved, from its first rows. */
import { BACKSLASH } from "../../text/ascii.js";
import type { CsvDialect } from "../../text/csv/csv-dialect.js";
import { BARE } from "../../text/csv/csv-tokenizer.js";
import type { OptionReader } from "../../text/options.js";
import { type DecimalMark, marksOf } from "../../text/spellings.js";
import type { Head } from "../lines/text-file.js";
import { countNames, rowAfterTitle, rowWithNames } from "./csv-header.js";
import { type SampleRow, sampleRows } from "./csv-sample.js";

export const SAMPLE_ROWS = 500;
const TRIAL_ROWS = 50;

/** What is known of the table beforehand. `names` is empty if there is no schema. */
export interface Expectation {
  readonly names: readonly string[];
  /** Whether the file has to have exactly these columns. */
  readonly isComplete: boolean;
  readonly mayHaveHeader: boolean;
}

interface Trial {
  readonly delimiter: string;
  /** To be compared in order: the expected names found, whether the width is as expected, the rows of that width. */
  readonly score: readonly number[];
  readonly rows: readonly SampleRow[];
}

/** `rival` fits the rows just as well. */
export function sniffDelimiter(
  head: Head,
  dialect: CsvDialect,
  expected: Expectation,
): { delimiter: string; rival?: string } {
  const others = ["\t", ";", "|"].filter((delimiter) => head.bytes.includes(delimiter.charCodeAt(0)));
  if (others.length === 0) return { delimiter: "," };
  const compare = (a: Trial, b: Trial): number => a.score.map((n, i) => b.score[i] - n).find((n) => n !== 0) ?? 0;
  const trials = [",", ...others]
    .map((delimiter) => tryDelimiter(head, { ...dialect, delimiter }, expected))
    .sort(compare);
  const [best, next] = trials;
  if (compare(best, next) !== 0 || best.score[2] === 0) return best;
  // A decimal comma lies between digits, and a comma in prose has a space after it.
  const hasOwnCommas = next.rows.some(({ cells }) => cells.some((cell) => /(?<!\d),(?! )|,(?![\d ])/.test(cell)));
  const [winner, loser] = best.delimiter === "," && !hasOwnCommas ? [next, best] : [best, next];
  return { delimiter: winner.delimiter, rival: loser.delimiter };
}

function tryDelimiter(head: Head, dialect: CsvDialect, { names, isComplete, mayHaveHeader }: Expectation): Trial {
  const all = sampleRows(head, dialect, TRIAL_ROWS);
  const named = mayHaveHeader ? rowWithNames(all, names) : -1;
  const rows = all.slice(named >= 0 ? named : rowAfterTitle(all));
  const width = rows[0]?.cells.length ?? 0;
  const isTable = rows.filter(({ cells }) => cells.length > 1).length > rows.length / 2 && width > 1;
  const even = rows.filter((row) => row.cells.length === width && !row.hasStrayQuote).length;
  const found = named < 0 ? 0 : countNames(rows[0], names);
  const score = [found, Number(isComplete && width === names.length), isTable ? even / rows.length : 0];
  return { delimiter: dialect.delimiter, score, rows };
}

/** Fills in the habits of the program that saved the file, where no option speaks of them. */
export function sniffHabits(head: Head, given: CsvDialect, options: OptionReader): CsvDialect {
  const isUnset = (...names: string[]): boolean => options.text(...names) === undefined;
  const wide = sampleRows(head, given, TRIAL_ROWS).filter(({ cells }) => cells.length > 1);
  // A comma inside quotes that follow a space is not yet known to be one, and may have no space after it.
  const isSpaced = wide.length > 1 && wide.filter((row) => row.isSpaced).length > wide.length / 2 && wide[0].isSpaced;
  const dialect = isSpaced && isUnset("ignoreLeadingWhiteSpace") ? { ...given, trimsLeading: true } : given;
  if (!head.bytes.includes(given.quote)) return dialect;
  const rows = sampleRows(head, dialect, SAMPLE_ROWS);
  const quote = String.fromCharCode(given.quote);
  const escapesQuoteWith = (form: number): boolean =>
    rows.some(({ forms, cells }) => cells.some((cell, i) => forms[i] === form && cell.includes(quote)));
  const doublesQuotes = isUnset("escape") && escapesQuoteWith(given.quote) && !escapesQuoteWith(BACKSLASH);
  // A program that quotes everything has no other way than "" to write NULL.
  const quotesNulls = isUnset("nullValue", "emptyValue") && !rows.some(({ forms }) => forms.includes(BARE));
  return {
    ...dialect,
    escapes: doublesQuotes ? [given.quote, BACKSLASH] : given.escapes,
    nullValue: quotesNulls ? "" : given.nullValue,
  };
}

/** The mark that the columns of numbers agree on, if any of them shows one. */
export function sniffDecimalMark(rows: readonly SampleRow[], width: number): DecimalMark | undefined {
  const shown = new Set<DecimalMark>();
  for (let i = 0; i < width; i++) {
    const cells = rows.map((row) => row.cells[i]?.trim() ?? "").filter((cell) => cell !== "");
    const readings = cells.filter((cell) => /[.,]/.test(cell)).map(marksOf);
    const numbers = readings.filter((marks) => marks.length > 0);
    const fitting = ([".", ","] as const).filter((mark) => numbers.every((marks) => marks.includes(mark)));
    const isNumeric =
      numbers.length > readings.length / 2 && cells.filter((c) => /\d$/.test(c)).length > cells.length / 2;
    if (isNumeric && fitting.length === 1) shown.add(fitting[0]);
  }
  return shown.size === 1 ? [...shown][0] : undefined;
}
