import { decodeUtf8 } from "../../columnar/utf8.js";
import * as ascii from "../ascii.js";
import { TextBuffer } from "../text-buffer.js";
import type { JsonSyntax } from "./json-syntax.js";

const { APOSTROPHE, BACKSLASH, CLOSE_BRACE, CLOSE_BRACKET, COLON, COMMA, MINUS, OPEN_BRACE, OPEN_BRACKET } = ascii;
const { isDigit, isLineBreak, PLUS, POINT, QUOTE, SLASH, SPACE, TAB, ZERO } = ascii;

/** The kinds of value. `fraction` is a number with a point or an exponent. */
export type JsonKind = "null" | "boolean" | "integer" | "fraction" | "nonFinite" | "string" | "object" | "array";

/** Thrown for text that is not JSON. It is no `Error`, since a stack trace for each bad record would be slow. */
export class JsonFault {
  constructor(
    readonly at: number,
    readonly reason: string,
  ) {}
}

const MAX_DEPTH = 1000;
const LETTER_E = 0x65;
const LETTER_U = 0x75;
const ASTERISK = 0x2a;
export const NON_FINITE: ReadonlyMap<string, number> = new Map(
  ["NaN", "Infinity", "+Infinity", "-Infinity", "+INF", "-INF"].map((word) => [
    word,
    Number(word.replace("INF", "Infinity")),
  ]),
);
const ESCAPES: ReadonlyMap<number, number> = new Map(
  ['""', "\\\\", "//", "b\b", "f\f", "n\n", "r\r", "t\t"].map((pair) => [pair.charCodeAt(0), pair.charCodeAt(1)]),
);

/** A pull parser over UTF-8 that ends in a line break. It checks all that it passes, and copies nothing. */
export class JsonScanner {
  at = 0;
  depth = 0;
  /** Where the last value began. */
  valueStart = 0;
  /** The text of the last scalar or name, without its quotes. */
  start = 0;
  end = 0;
  hasEscapes = false;
  private readonly unescaped = new TextBuffer();

  constructor(
    public bytes: Uint8Array,
    readonly syntax: JsonSyntax,
  ) {}

  /** Passes over white space, and gives the next byte. A line break is white space only in `multiLine` text. */
  peek(): number {
    const byte = this.bytes[this.at];
    return byte > SPACE && byte !== SLASH ? byte : this.peekPastBlanks();
  }

  /** Reads a scalar whole, or the opening of an object or array. */
  nextValue(): JsonKind {
    const byte = this.peek();
    this.valueStart = this.at;
    if (byte === QUOTE) return this.readString(byte);
    if (isDigit(byte) || (byte === MINUS && isDigit(this.bytes[this.at + 1]))) return this.readNumber();
    if (byte !== OPEN_BRACE && byte !== OPEN_BRACKET) return this.readWord(byte);
    if (++this.depth > MAX_DEPTH) throw new JsonFault(this.at, `it is nested more than ${MAX_DEPTH} deep`);
    this.at++;
    return byte === OPEN_BRACE ? "object" : "array";
  }

  /** Whether the open object has another member, whose name comes next. If not, this closes it. */
  hasMember(isFirst: boolean): boolean {
    return this.hasItem(isFirst, CLOSE_BRACE);
  }

  hasElement(isFirst: boolean): boolean {
    return this.hasItem(isFirst, CLOSE_BRACKET);
  }

  /** Reads a member's name and the colon after it. */
  readName(): void {
    const byte = this.peek();
    if (byte === QUOTE || (byte === APOSTROPHE && this.syntax.singleQuotes)) {
      this.readString(byte);
    } else {
      let end = this.at;
      while (/[\w$\x80-\xff]/.test(String.fromCharCode(this.bytes[end]))) end++;
      if (end === this.at) throw this.expected("a name");
      if (!this.syntax.unquotedNames) throw this.needs("a name has no quotes", "allowUnquotedFieldNames");
      this.setText(this.at, end, false, end);
    }
    if (this.peek() !== COLON) throw this.expected("a colon");
    this.at++;
  }

  /** Passes over what is left of a value that `nextValue` began. */
  skipRest(kind: JsonKind): void {
    if (kind === "object") {
      for (let isFirst = true; this.hasMember(isFirst); isFirst = false) {
        this.readName();
        this.skipRest(this.nextValue());
      }
    } else if (kind === "array") {
      for (let isFirst = true; this.hasElement(isFirst); isFirst = false) this.skipRest(this.nextValue());
    }
  }

  /** The last scalar or name, with its escapes undone. The bytes are valid until the next call. */
  textBytes(): Uint8Array {
    const { bytes, unescaped, end } = this;
    if (!this.hasEscapes) return bytes.subarray(this.start, end);
    for (let at = this.start; at < end; ) {
      let units = "";
      for (; at < end && bytes[at] === BACKSLASH && bytes[at + 1] === LETTER_U; at += 6) {
        units += String.fromCharCode(Number.parseInt(decodeUtf8(bytes, at + 2, at + 6), 16));
      }
      if (units !== "") unescaped.pushText(units);
      else if (bytes[at] !== BACKSLASH) unescaped.pushByte(bytes[at++]);
      else {
        unescaped.pushByte(ESCAPES.get(bytes[at + 1]) ?? bytes[at + 1]);
        at += 2;
      }
    }
    return unescaped.take();
  }

  text(): string {
    if (!this.hasEscapes) return decodeUtf8(this.bytes, this.start, this.end);
    const bytes = this.textBytes();
    return decodeUtf8(bytes, 0, bytes.length);
  }

  /** The position after the comment that starts at `at`, or -1 if none does. A line comment leaves its line break. */
  afterComment(at: number): number {
    const { bytes, syntax } = this;
    if (!syntax.comments || bytes[at] !== SLASH || (bytes[at + 1] !== SLASH && bytes[at + 1] !== ASTERISK)) return -1;
    const isBlock = bytes[at + 1] === ASTERISK;
    for (let end = at + 2; end < bytes.length; end++) {
      if (isBlock && bytes[end] === ASTERISK && bytes[end + 1] === SLASH) return end + 2;
      if (isLineBreak(bytes[end]) && !(isBlock && syntax.multiLine)) return end;
    }
    return bytes.length;
  }

  private peekPastBlanks(): number {
    const { bytes } = this;
    while (this.at < bytes.length) {
      const byte = bytes[this.at];
      const isBlank = byte === SPACE || byte === TAB || (this.syntax.multiLine && isLineBreak(byte));
      const next = isBlank ? this.at + 1 : byte === SLASH ? this.afterComment(this.at) : -1;
      if (next < 0) return byte;
      this.at = next;
    }
    throw new JsonFault(this.at - 1, "the text ends in the middle of a record");
  }

  private hasItem(isFirst: boolean, closer: number): boolean {
    const byte = this.peek();
    if (byte === closer) this.depth--;
    else if (isFirst) return true;
    else if (byte !== COMMA) throw this.expected(`a comma or ${String.fromCharCode(closer)}`);
    this.at++;
    if (byte === closer) return false;
    if (this.peek() === closer) throw new JsonFault(this.at, "a comma follows the last item");
    return true;
  }

  private readString(quote: number): "string" {
    const { bytes } = this;
    let hasEscapes = false;
    let at = this.at + 1;
    for (let byte = bytes[at]; byte !== quote; byte = bytes[++at]) {
      if (byte === BACKSLASH) {
        hasEscapes = true;
        this.checkEscape(++at);
      } else if (byte < SPACE) {
        this.checkControl(at);
      }
    }
    this.setText(this.at + 1, at, hasEscapes, at + 1);
    return "string";
  }

  private checkEscape(at: number): void {
    const { bytes, syntax } = this;
    if (bytes[at] === LETTER_U) {
      const digits = decodeUtf8(bytes, at + 1, Math.min(at + 5, bytes.length));
      if (!/^[\da-f]{4}$/i.test(digits)) throw new JsonFault(at, "\\u is not followed by four hexadecimal digits");
    } else if (bytes[at] < SPACE) {
      this.checkControl(at);
    } else if (!ESCAPES.has(bytes[at]) && !syntax.anyEscape && !(bytes[at] === APOSTROPHE && syntax.singleQuotes)) {
      throw this.needs("a backslash starts no escape", "allowBackslashEscapingAnyCharacter");
    }
  }

  private checkControl(at: number): void {
    const { bytes, syntax } = this;
    const mayGoOn = syntax.multiLine && syntax.controlCharacters && at + 1 < bytes.length;
    if (isLineBreak(bytes[at]) && !mayGoOn) throw new JsonFault(at, "a string is not closed by the end of the line");
    if (!syntax.controlCharacters) throw this.needs("a string holds a control character", "allowUnquotedControlChars");
  }

  private readNumber(): "integer" | "fraction" {
    const { bytes } = this;
    const first = bytes[this.at] === MINUS ? this.at + 1 : this.at;
    const whole = this.afterDigits(first);
    if (bytes[first] === ZERO && whole > first + 1 && !this.syntax.leadingZeros) {
      throw this.needs("a number starts with a zero", "allowNumericLeadingZeros");
    }
    let at = bytes[whole] === POINT ? this.afterDigits(whole + 1) : whole;
    if ((bytes[at] | 0x20) === LETTER_E) {
      at = this.afterDigits(bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? at + 2 : at + 1);
    }
    this.setText(this.at, at, false, at);
    return at === whole ? "integer" : "fraction";
  }

  private afterDigits(start: number): number {
    const { bytes } = this;
    let at = start;
    while (isDigit(bytes[at])) at++;
    if (at === start) throw new JsonFault(at, "a number lacks a digit");
    return at;
  }

  private readWord(byte: number): JsonKind {
    if (this.takes("null")) return "null";
    if (this.takes("true") || this.takes("false")) return "boolean";
    if (byte === APOSTROPHE && this.syntax.singleQuotes) return this.readString(byte);
    if (this.syntax.nonFinite && [...NON_FINITE.keys()].some((word) => this.takes(word))) return "nonFinite";
    throw this.expected("a value");
  }

  private takes(word: string): boolean {
    const { bytes, at } = this;
    for (let i = 0; i < word.length; i++) if (bytes[at + i] !== word.charCodeAt(i)) return false;
    this.setText(at, at + word.length, false, at + word.length);
    return true;
  }

  private setText(start: number, end: number, hasEscapes: boolean, after: number): void {
    this.start = start;
    this.end = end;
    this.hasEscapes = hasEscapes;
    this.at = after;
  }

  private needs(fault: string, option: string): JsonFault {
    return new JsonFault(this.at, `${fault}, which the option ${option} allows`);
  }

  private expected(what: string): JsonFault {
    const { bytes, at } = this;
    if (bytes[at] === SLASH) return this.needs("it holds a comment", "allowComments");
    if (isLineBreak(bytes[at])) return this.needs("the line ends in the middle of a record", "multiLine");
    const found = decodeUtf8(bytes, at, Math.min(ascii.endOfLine(bytes, at), at + 20));
    return new JsonFault(at, `${what} should come where \`${found}\` does`);
  }
}
