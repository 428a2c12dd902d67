import { errorAt } from "./sql-place.js";

export interface Token {
  /** A `word` is a keyword or a bare name; a `quoted` name was in backticks. */
  readonly kind: "word" | "quoted" | "string" | "number" | "symbol" | "end";
  /** The text, without its quotes and escapes. */
  readonly value: string;
  /** What a grammar matches: a word in upper case, or a symbol. Empty for the other kinds. */
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

const BLANKS = /\s+/y;
const LINE_END = /(?<!\\)\n|\r/g;
const COMMENT_EDGE = /\/\*(?!\+)|\*\//g;
const NUMBER = /(?:(?:\d+\.\d*|\.\d+|\d+)(?:E[+-]?\d+)?(?:BD|D|F)?|\d+[LSY])(?!\w)/iy;
const INTEGER_BEFORE_DOT = /\d+(?=\.)/y;
const WORD = /[\p{L}\d_]+/uy;
const SYMBOL = /<=>|>>>|<>|!=|<=|>=|==|!<|!>|<<|>>|\|\||\|>|::|->|=>|./suy;
const ESCAPE = /\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8})|([01][0-7]{2})|(.))/gs;

/** `\%` and `\_` keep their backslash, for LIKE. */
const ESCAPED: Readonly<Record<string, string>> = {
  0: "\0",
  b: "\b",
  n: "\n",
  r: "\r",
  t: "\t",
  Z: "\x1a",
  "%": "\\%",
  _: "\\_",
};

/** The tokens from `offset` on. The last is the `end` token, unless a string, name or comment is left open. */
export function* readableTokens(text: string, offset = 0): Generator<Token> {
  for (let token: Token | undefined; token?.kind !== "end"; yield token) {
    try {
      token = scanToken(text, token?.end ?? offset);
    } catch {
      return;
    }
  }
}

/** The first token at or after `offset`. Hints are passed over like comments: SELECT looks back for them. */
export function scanToken(text: string, offset: number): Token {
  const start = skipBlanks(text, offset);
  if (start >= text.length) return { kind: "end", value: "", key: "", start: text.length, end: text.length };
  const first = text[start];
  if (first === "`") return scanQuotedName(text, start);
  if (isQuote(first) || ((first === "r" || first === "R") && isQuote(text[start + 1]))) return scanString(text, start);
  const token = (kind: Token["kind"], value: string, key: string): Token => ({
    kind,
    value,
    key,
    start,
    end: start + value.length,
  });
  const number = matchAt(NUMBER, text, start) ?? matchAt(INTEGER_BEFORE_DOT, text, start);
  if (number !== undefined) return token("number", number, "");
  const word = matchAt(WORD, text, start);
  if (word !== undefined) return token("word", word, word.toUpperCase());
  const symbol = matchAt(SYMBOL, text, start) as string;
  return token("symbol", symbol, symbol);
}

function isQuote(character: string): boolean {
  return character === "'" || character === '"';
}

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

function skipBlanks(text: string, offset: number): number {
  let at = offset;
  for (;;) {
    at += matchAt(BLANKS, text, at)?.length ?? 0;
    if (text.startsWith("/*", at)) at = endOfComment(text, at);
    else if (!text.startsWith("--", at)) return at;
    else at = matchAt(LINE_END, text, at) === undefined ? text.length : LINE_END.lastIndex;
  }
}

/** Bracketed comments nest. */
function endOfComment(text: string, start: number): number {
  let at = start + 2;
  for (let depth = 1; depth > 0; at = COMMENT_EDGE.lastIndex) {
    const edge = matchAt(COMMENT_EDGE, text, at);
    if (edge === undefined) {
      throw errorAt({ text, start, end: start + 2 }, "UNCLOSED_BRACKETED_COMMENT", "This comment needs a closing */.");
    }
    depth += edge === "*/" ? -1 : 1;
  }
  return at;
}

function unclosed(text: string, start: number, quote: string): unknown {
  return errorAt({ text, start, end: start + 1 }, "PARSE_SYNTAX_ERROR", `Syntax error: this ${quote} is never closed.`);
}

function scanQuotedName(text: string, start: number): Token {
  let close = text.indexOf("`", start + 1);
  while (close >= 0 && text[close + 1] === "`") close = text.indexOf("`", close + 2);
  if (close < 0) throw unclosed(text, start, "`");
  return { kind: "quoted", value: text.slice(start + 1, close).replaceAll("``", "`"), key: "", start, end: close + 1 };
}

function scanString(text: string, start: number): Token {
  const isRaw = !isQuote(text[start]);
  const open = isRaw ? start + 1 : start;
  let close = open + 1;
  while (close < text.length && text[close] !== text[open]) close += !isRaw && text[close] === "\\" ? 2 : 1;
  if (close >= text.length) throw unclosed(text, open, text[open]);
  const body = text.slice(open + 1, close);
  const value = isRaw ? body : body.replace(ESCAPE, unescaped);
  // Java writes half a surrogate pair as a question mark.
  return { kind: "string", value: value.replace(/\p{Surrogate}/gu, "?"), key: "", start, end: close + 1 };
}

function unescaped(_: string, unit?: string, point?: string, octal?: string, other = ""): string {
  const code = octal === undefined ? Number.parseInt(unit ?? point ?? "", 16) : Number.parseInt(octal, 8);
  if (Number.isNaN(code)) return ESCAPED[other] ?? other;
  return code > 0x10ffff ? "?" : String.fromCodePoint(code);
}
