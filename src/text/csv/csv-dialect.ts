import { BACKSLASH, QUOTE } from "../ascii.js";
import type { OptionReader } from "../options.js";

/** How CSV text is cut into fields. Plain data. A character is its ASCII code, or -1 for none. */
export interface CsvDialect {
  readonly delimiter: string;
  readonly quote: number;
  /** What may escape a quote inside quotes, in the order tried. The quote itself stands for doubling. */
  readonly escapes: readonly number[];
  readonly comment: number;
  readonly trimsLeading: boolean;
  readonly trimsTrailing: boolean;
  /** Whether quotes may hold line breaks. Unset, they may if they are closed before long. */
  readonly multiLine: boolean | undefined;
  readonly nullValue: string | undefined;
  readonly emptyValue: string | undefined;
}

const ESCAPED: Readonly<Record<string, string>> = { t: "\t", b: "\b", f: "\f", '"': '"', "'": "'", "\\": "\\" };

/** Spark trims values by default when it writes, and not when it reads. */
export function csvDialectOf(options: OptionReader, use: "format" | "parse"): CsvDialect {
  const quote = options.byte("quote") ?? QUOTE;
  const escapeByte = options.byte("escape");
  options.limitTo("charToEscapeQuoteEscaping", String.fromCharCode(escapeByte ?? BACKSLASH));
  options.limitTo("unescapedQuoteHandling", "STOP_AT_DELIMITER");
  options.limitTo("maxCharsPerColumn", "-1");
  return {
    delimiter: delimiterOf(options, quote),
    quote,
    escapes: escapeByte === undefined ? [BACKSLASH, quote, BACKSLASH] : [escapeByte],
    comment: options.byte("comment") ?? -1,
    trimsLeading: options.flag("ignoreLeadingWhiteSpace") ?? use === "format",
    trimsTrailing: options.flag("ignoreTrailingWhiteSpace") ?? use === "format",
    multiLine: options.flag("multiLine"),
    nullValue: options.text("nullValue"),
    emptyValue: options.text("emptyValue"),
  };
}

function delimiterOf(options: OptionReader, quote: number): string {
  const name = options.text("sep") === undefined ? "delimiter" : "sep";
  const refuse = (): never => options.refuse(name, "text without quotes or line breaks; write a backslash twice");
  const delimiter = (options.text(name) ?? ",").replace(/\\(u0000|.?)/gs, (_, letter: string) =>
    letter === "u0000" ? "\0" : (ESCAPED[letter] ?? refuse()),
  );
  return /^[^\r\n]+$/.test(delimiter) && !delimiter.includes(String.fromCharCode(quote)) ? delimiter : refuse();
}
