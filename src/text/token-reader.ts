import { FiresteelError, invalidArgument, notImplemented, refusePromise } from "../core/errors.js";
import type { ParsedExpression, ParsedLiteral, Span } from "../plan/parsed-expression.js";
import { scanToken, type Token } from "./sql-lexer.js";
import { errorAt, placedAt } from "./sql-place.js";

const MAX_LENGTH = 5_000_000;
const MAX_NESTING = 200;

/** What to write instead, by the token at or before an error, where it shows the habit of another language. */
const HABITS: ReadonlyMap<string, string> = new Map([
  ["==", " SQL compares with =."],
  ["$", " A parameter is :name or ?."],
  [";", " Run one statement at a time."],
  ["TOP", " For the first rows, end the query with LIMIT."],
]);

/** The value of an expression that a name is computed from, if it is constant. */
export type ConstantOf = (expression: ParsedExpression) => ParsedLiteral | undefined;

/** A cursor over SQL text for recursive-descent parsers. Keys are words in upper case, or symbols. */
export class TokenReader {
  private readonly tokens: Token[] = [];
  private index = 0;
  private nesting = 0;
  private positionalParameters = 0;

  constructor(
    readonly text: string,
    readonly constantOf?: ConstantOf,
  ) {
    refusePromise(text, "The SQL text");
    if (typeof text !== "string") throw invalidArgument(`SQL text must be a string, not ${typeof text}.`);
    if (text.length > MAX_LENGTH) {
      const detail = `The SQL text has ${text.length} characters; the limit is ${MAX_LENGTH}. Put large data in a view.`;
      throw new FiresteelError("FIRESTEEL_QUERY_TOO_LARGE", detail);
    }
  }

  peek(ahead = 0): Token {
    const { tokens } = this;
    while (tokens.length <= this.index + ahead) tokens.push(scanToken(this.text, tokens.at(-1)?.end ?? 0));
    return tokens[this.index + ahead];
  }

  next(): Token {
    const token = this.peek();
    this.index++;
    return token;
  }

  /** Whether the next tokens are `keys`, in order. */
  at(...keys: string[]): boolean {
    return keys.every((key, i) => this.peek(i).key === key);
  }

  atName(ahead = 0): boolean {
    const { kind } = this.peek(ahead);
    return kind === "word" || kind === "quoted";
  }

  accept(...keys: string[]): boolean {
    if (!this.at(...keys)) return false;
    this.index += keys.length;
    return true;
  }

  /** Takes the next token if it is one of `keys`. */
  acceptOne<Key extends string>(...keys: Key[]): Key | undefined {
    return keys.find((key) => this.accept(key));
  }

  expect(...keys: string[]): void {
    for (const key of keys) if (!this.accept(key)) throw this.unexpected(/\w/.test(key) ? key : `'${key}'`);
  }

  /** Takes one angle bracket, even if the lexer joined it to what follows, as in `ARRAY<ARRAY<INT>>`. */
  expectAngle(bracket: "<" | ">"): void {
    const token = this.peek();
    if (token.key.length > 1 && token.key.startsWith(bracket)) {
      this.tokens.length = this.index;
      this.tokens.push({ ...token, key: bracket, value: bracket, end: token.start + 1 });
    }
    this.expect(bracket);
  }

  expectEnd(): void {
    if (this.peek().kind !== "end") throw this.unexpected("the end of the text");
  }

  name(): string {
    if (!this.atName()) throw this.unexpected("a name");
    return this.next().value;
  }

  dottedName(): string[] {
    return this.list(() => this.name(), ".");
  }

  /** Strings that follow one another are one string. */
  string(): string {
    if (this.peek().kind !== "string") throw this.unexpected("a string");
    let value = "";
    while (this.peek().kind === "string") value += this.next().value;
    return value;
  }

  /** All the text that is left, as it is but for blanks and semicolons at its end. */
  takeRest(): string {
    const { text } = this;
    const token = this.peek();
    this.tokens.length = this.index++;
    this.tokens.push({ ...token, end: text.length });
    let end = text.length;
    while (end > token.start && /[\s;]/.test(text[end - 1])) end--;
    return text.slice(token.start, end);
  }

  list<T>(item: () => T, separator = ","): T[] {
    const items = [item()];
    while (this.accept(separator)) items.push(item());
    return items;
  }

  parenthesized<T>(inside: () => T): T {
    this.expect("(");
    const result = inside();
    this.expect(")");
    return result;
  }

  /** Every recursive rule goes through this, so that no text can overflow the stack. */
  nested<T>(rule: () => T): T {
    if (++this.nesting > MAX_NESTING) {
      throw this.error("FIRESTEEL_QUERY_TOO_LARGE", `SQL can nest ${MAX_NESTING} levels deep. Split this into views.`);
    }
    const result = rule();
    this.nesting--;
    return result;
  }

  /** The position, from 0, of the `?` that was just read. */
  nextParameterPosition(): number {
    return this.positionalParameters++;
  }

  /** From `first` to the last token taken, or `first` alone if it has not been taken. */
  spanFrom(first: Token): Span {
    return { text: this.text, start: first.start, end: Math.max(first.end, this.tokens[this.index - 1]?.end ?? 0) };
  }

  error(code: string, detail: string, first = this.peek()): unknown {
    return errorAt(this.spanFrom(first), code, detail);
  }

  unexpected(expected: string): unknown {
    const { kind, start, end } = this.peek();
    const found = kind === "end" ? "end of input" : `'${this.text.slice(start, Math.min(end, start + 40))}'`;
    const habit = HABITS.get(`${this.tokens[this.index - 1]?.key}`) ?? HABITS.get(this.peek().key) ?? "";
    return this.error("PARSE_SYNTAX_ERROR", `Syntax error at or near ${found}: expected ${expected}.${habit}`);
  }

  /** For syntax that Spark accepts and we do not. */
  unsupported(what: string, wayOut?: string, first = this.peek()): unknown {
    return placedAt(this.spanFrom(first), notImplemented(what, wayOut));
  }
}

/** Applies `rule` to the whole of `text`. */
export function parseWhole<T>(text: string, rule: (reader: TokenReader) => T, constantOf?: ConstantOf): T {
  const reader = new TokenReader(text, constantOf);
  const result = rule(reader);
  reader.expectEnd();
  return result;
}
