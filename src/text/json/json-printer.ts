import { Buffer } from "node:buffer";
import { readDatum } from "../../columnar/read.js";
import { decodeUtf8, encodeUtf8 } from "../../columnar/utf8.js";
import type { BytesVector, ListVector, NumberVector, StructVector, Vector } from "../../columnar/vector.js";
import { childTypes, type DataType, type Field, isFloating, isIntegral, isNumeric } from "../../core/data-types.js";
import * as ascii from "../ascii.js";
import type { OptionReader } from "../options.js";
import type { TextBuffer } from "../text-buffer.js";
import { type ValuePrinter, valuePrinter } from "../value-printers.js";
import type { ValueStyle } from "../value-style.js";
import { valueFormatter } from "../values.js";
import { quoteJson } from "./json-text.js";

const { BACKSLASH, CLOSE_BRACE, CLOSE_BRACKET, COMMA, OPEN_BRACE, OPEN_BRACKET, QUOTE, SPACE } = ascii;

type Printer<Source> = (source: Source, row: number, out: TextBuffer) => void;

/** Prints rows as JSON objects, as Spark does, without the line break. */
export class JsonPrinter {
  readonly printRow: Printer<readonly Vector[]>;
  private readonly skipsNulls: boolean;
  private readonly isPretty: boolean;
  private readonly isAscii: boolean;

  constructor(
    fields: readonly Field[],
    options: OptionReader,
    private readonly style: ValueStyle,
  ) {
    this.skipsNulls = options.flag("ignoreNullFields") ?? true;
    this.isPretty = options.flag("pretty") ?? false;
    this.isAscii = options.flag("writeNonAsciiCharacterAsCodePoint") ?? false;
    this.printRow = this.objectPrinter(fields, 0);
  }

  private objectPrinter(fields: readonly Field[], depth: number): Printer<readonly Vector[]> {
    const names = fields.map(({ name }) => encodeUtf8(this.label(name, depth)));
    const printers = fields.map(({ type }) => this.printerOf(type, depth + 1));
    return (columns, row, out) => {
      let count = 0;
      out.pushByte(OPEN_BRACE);
      for (let i = 0; i < columns.length; i++) {
        if (this.skipsNulls && isNull(columns[i], row)) continue;
        if (count++ > 0) out.pushByte(COMMA);
        out.pushBytes(names[i]);
        printOrNull(printers[i], columns[i], row, out);
      }
      this.closeObject(count, depth, out);
    };
  }

  /** The printer is for values that are not NULL. */
  printerOf(type: DataType, depth: number): Printer<Vector> {
    switch (type.kind) {
      case "string":
        return (vector, row, out) => {
          if (vector.layout === "dictionary") this.printString(vector.dictionary, vector.codes[row], out);
          else this.printString(vector as BytesVector, row, out);
        };
      case "binary":
        return (vector, row, out) => {
          out.pushText(`"${Buffer.from(readDatum(vector, row) as Uint8Array).toString("base64")}"`);
        };
      case "struct": {
        const print = this.objectPrinter(type.fields, depth);
        return (vector, row, out) => print((vector as StructVector).children, row, out);
      }
      case "array":
        return this.arrayPrinter(type.element, depth) as Printer<Vector>;
      case "map":
        return this.mapPrinter(type.key, type.value, depth) as Printer<Vector>;
      default:
        return this.scalarPrinter(type);
    }
  }

  private scalarPrinter(type: DataType): Printer<Vector> {
    const print = valuePrinter(type, this.style);
    const [isInteger, isFloat] = [isIntegral(type), isFloating(type)];
    const isQuoted = !isNumeric(type) && type.kind !== "boolean";
    return (vector, row, out) => {
      if (isInteger && (vector as NumberVector).values instanceof Int32Array) {
        out.pushInt32((vector as NumberVector).values[row]);
      } else {
        const datum = readDatum(vector, row);
        out.pushText(isQuoted || (isFloat && !Number.isFinite(datum)) ? this.quote(print(datum)) : print(datum));
      }
    };
  }

  private arrayPrinter(element: DataType, depth: number): Printer<ListVector> {
    const print = this.printerOf(element, depth);
    return ({ offsets, items }, row, out) => {
      out.pushByte(OPEN_BRACKET);
      for (let i = offsets[row]; i < offsets[row + 1]; i++) {
        if (i > offsets[row]) out.pushByte(COMMA);
        if (this.isPretty) out.pushByte(SPACE);
        printOrNull(print, items, i, out);
      }
      if (this.isPretty) out.pushByte(SPACE);
      out.pushByte(CLOSE_BRACKET);
    };
  }

  private mapPrinter(key: DataType, value: DataType, depth: number): Printer<ListVector> {
    const printKey = this.style.isExact ? storedText(key) : valuePrinter(key, this.style);
    const print = this.printerOf(value, depth + 1);
    return ({ offsets, items }, row, out) => {
      const [keys, values] = (items as StructVector).children;
      out.pushByte(OPEN_BRACE);
      for (let i = offsets[row]; i < offsets[row + 1]; i++) {
        if (i > offsets[row]) out.pushByte(COMMA);
        out.pushText(this.label(printKey(readDatum(keys, i)), depth));
        printOrNull(print, values, i, out);
      }
      this.closeObject(offsets[row + 1] - offsets[row], depth, out);
    };
  }

  private label(name: string, depth: number): string {
    return this.isPretty ? `\n${"  ".repeat(depth + 1)}${this.quote(name)} : ` : `${this.quote(name)}:`;
  }

  private closeObject(members: number, depth: number, out: TextBuffer): void {
    if (this.isPretty) out.pushText(members === 0 ? " " : `\n${"  ".repeat(depth)}`);
    out.pushByte(CLOSE_BRACE);
  }

  private printString({ bytes, offsets }: BytesVector, row: number, out: TextBuffer): void {
    const end = offsets[row + 1];
    const highest = this.isAscii ? 0x7f : 0xff;
    let at = offsets[row];
    while (at < end && bytes[at] >= SPACE && bytes[at] <= highest && bytes[at] !== QUOTE && bytes[at] !== BACKSLASH)
      at++;
    if (at < end) {
      out.pushText(this.quote(decodeUtf8(bytes, offsets[row], end)));
    } else {
      out.pushByte(QUOTE);
      out.pushBytes(bytes, offsets[row], end);
      out.pushByte(QUOTE);
    }
  }

  private quote(text: string): string {
    const quoted = quoteJson(text);
    const codeOf = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
    return this.isAscii ? quoted.replace(/[\x80-\uffff]/g, codeOf) : quoted;
  }
}

/** Spark names a member by the value that it stores for the key: a date's day number, or a struct's `[1,a]`. */
function storedText(type: DataType): ValuePrinter {
  const parts = childTypes(type).map(storedText);
  const print = isNumeric(type) ? valueFormatter(type, "Z", "cast") : String;
  return (datum) =>
    Array.isArray(datum) ? `[${datum.map((part, i) => (parts[i] ?? parts[0])(part)).join()}]` : print(datum);
}

function isNull({ nulls }: Vector, row: number): boolean {
  return nulls !== null && nulls[row] === 1;
}

function printOrNull(print: Printer<Vector>, vector: Vector, row: number, out: TextBuffer): void {
  if (isNull(vector, row)) out.pushText("null");
  else print(vector, row, out);
}
