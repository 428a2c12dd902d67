import { encodeUtf8 } from "../../columnar/utf8.js";
import { formatDouble } from "../numbers.js";
import { JsonFault, type JsonKind, JsonScanner, NON_FINITE } from "./json-scanner.js";
import type { JsonSyntax } from "./json-syntax.js";

/** Reads one JSON value after another from strings, with one scanner. Whatever follows a value is ignored. */
export class JsonText {
  readonly scanner: JsonScanner;

  constructor(syntax: JsonSyntax) {
    this.scanner = new JsonScanner(new Uint8Array(), { ...syntax, multiLine: true });
  }

  /** `finish` reads the rest of the value that `text` starts with. */
  read<T>(text: string, finish: (kind: JsonKind) => T): T | JsonFault {
    const { scanner } = this;
    scanner.bytes = encodeUtf8(`${text}\n`);
    scanner.at = 0;
    scanner.depth = 0;
    try {
      return finish(scanner.nextValue());
    } catch (thrown) {
      if (thrown instanceof JsonFault) return thrown;
      throw thrown;
    }
  }
}

/** A JSON string, with the capital hexadecimal digits that Spark writes. */
export function quoteJson(text: string): string {
  const quoted = JSON.stringify(text);
  if (!quoted.includes("\\u")) return quoted;
  return quoted.replace(/\\(?:u(.{4})|.)/g, (sequence, code?: string) =>
    code ? `\\u${code.toUpperCase()}` : sequence,
  );
}

/** Finishes reading a value, and writes it again as Spark does: with no white space, and fractions as doubles. */
export function compactJson(scanner: JsonScanner, kind: JsonKind): string {
  const items: string[] = [];
  switch (kind) {
    case "object":
      while (scanner.hasMember(items.length === 0)) {
        scanner.readName();
        items.push(`${quoteJson(scanner.text())}:${compactJson(scanner, scanner.nextValue())}`);
      }
      return `{${items.join()}}`;
    case "array":
      while (scanner.hasElement(items.length === 0)) items.push(compactJson(scanner, scanner.nextValue()));
      return `[${items.join()}]`;
    case "string":
      return quoteJson(scanner.text());
    case "integer":
      return scanner.text().replace(/^(-?)0+(?=[1-9])|^-?0+(?=0$)|^-(?=0$)/, "$1");
    case "fraction":
    case "nonFinite": {
      const value = NON_FINITE.get(scanner.text()) ?? Number(scanner.text());
      return Number.isFinite(value) ? formatDouble(value) : `"${value}"`;
    }
    default:
      return scanner.text();
  }
}
