import * as ascii from "../ascii.js";
import { JsonFault, JsonScanner } from "./json-scanner.js";
import type { JsonSyntax } from "./json-syntax.js";

const { APOSTROPHE, BACKSLASH, CLOSE_BRACE, CLOSE_BRACKET, COMMA, OPEN_BRACE, OPEN_BRACKET } = ascii;
const { afterLastLine, endOfLine, isLineBreak, QUOTE, SLASH, SPACE } = ascii;

/**
 * Finds the records in JSON text: its objects, whether one to a line, one after another, or in arrays. Brackets and
 * commas between them only separate, so text can be cut after any record and each piece read by itself.
 */
export class JsonRecords {
  readonly scanner: JsonScanner;
  /** Where the current record starts. Once it has been read or skipped, it ends at `scanner.at`. */
  start = 0;
  /** Whether a record came after the last closing bracket, other than one that the end of the text cut short. */
  endsInRecord = false;
  /** For text with a record to a line: the start of the current line, and whether an array opened on it. */
  private lineStart = 0;
  private isInArray = false;

  constructor(bytes: Uint8Array, syntax: JsonSyntax) {
    this.scanner = new JsonScanner(bytes, syntax);
  }

  next(): boolean {
    const { scanner } = this;
    const { bytes } = scanner;
    for (let at = scanner.at; at < bytes.length; ) {
      const after = bytes[at] === OPEN_BRACE ? -1 : this.afterSeparator(at);
      if (after < 0) {
        this.start = at;
        this.endsInRecord = true;
        scanner.at = at;
        scanner.depth = 0;
        return true;
      }
      at = after;
    }
    return false;
  }

  /** Reads the record's opening brace. */
  open(): void {
    const kind = this.scanner.nextValue();
    if (kind === "object") return;
    this.scanner.skipRest(kind);
    throw new JsonFault(this.start, "a record has to be an object");
  }

  /** Passes over a record that need not be valid: its whole line, or in `multiLine` text as far as its braces go. */
  skip(): void {
    const { scanner } = this;
    scanner.at = scanner.syntax.multiLine ? this.endOfRecord() : endOfLine(scanner.bytes, this.start);
    this.endsInRecord = scanner.at < scanner.bytes.length;
    if (!scanner.syntax.multiLine) this.start = this.lineStart;
  }

  private afterSeparator(at: number): number {
    const { bytes, syntax } = this.scanner;
    const byte = bytes[at];
    if (isLineBreak(byte)) {
      this.lineStart = at + 1;
      this.isInArray = false;
    } else if (byte === OPEN_BRACKET) {
      if (!syntax.multiLine && !this.isInArray && !endsInBracket(bytes, at)) return -1;
      this.isInArray = true;
    } else if (byte === CLOSE_BRACKET) {
      if (!syntax.multiLine && !this.isInArray) return -1;
      this.endsInRecord = false;
    } else if (byte > SPACE && byte !== COMMA) {
      return this.scanner.afterComment(at);
    }
    return at + 1;
  }

  private endOfRecord(): number {
    const { scanner, start } = this;
    const { bytes, syntax } = scanner;
    const spansLines = syntax.controlCharacters;
    let depth = 0;
    for (let at = start; at < bytes.length; at++) {
      const byte = bytes[at];
      if (
        depth === 0 &&
        at > start &&
        (byte === COMMA || byte === OPEN_BRACE || byte === CLOSE_BRACKET || byte < SPACE)
      ) {
        return at;
      }
      if (byte === QUOTE || (byte === APOSTROPHE && syntax.singleQuotes)) {
        for (at++; at < bytes.length && bytes[at] !== byte && (spansLines || !isLineBreak(bytes[at])); at++) {
          if (bytes[at] === BACKSLASH) at++;
        }
      } else if (byte === OPEN_BRACE) {
        depth++;
      } else if (byte === CLOSE_BRACE && --depth <= 0) {
        return at + 1;
      } else if (byte === SLASH) {
        at = Math.max(at, scanner.afterComment(at) - 1);
      }
    }
    return bytes.length;
  }
}

function endsInBracket(bytes: Uint8Array, at: number): boolean {
  let last = endOfLine(bytes, at);
  while (bytes[last] <= SPACE || bytes[last] === COMMA) last--;
  return bytes[last] === CLOSE_BRACKET;
}

/** The length of the whole records at the start of `bytes`, whatever follows them. */
export function wholeJsonRecords(bytes: Uint8Array, syntax: JsonSyntax): number {
  if (!syntax.multiLine) return afterLastLine(bytes);
  const records = new JsonRecords(bytes, syntax);
  let length = 0;
  while (records.next()) {
    records.skip();
    if (records.scanner.at < bytes.length) length = records.scanner.at;
  }
  return length;
}
