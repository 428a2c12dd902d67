import { Buffer } from "node:buffer";
import { decodeUtf8 } from "../../columnar/utf8.js";
import { MICROS_PER_SECOND } from "../../core/calendar.js";
import {
  type ArrayType,
  type DataType,
  type Field,
  isFloating,
  isNumeric,
  type MapType,
  type StructType,
} from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { multiplyWide, type Wide } from "../../core/wide.js";
import { timestampInRange } from "../datetimes.js";
import { parseInteger } from "../numbers.js";
import { foldName } from "../spellings.js";
import { valueParser } from "../value-parsers.js";
import type { ValueStyle } from "../value-style.js";
import { JsonNames } from "./json-names.js";
import { type JsonKind, type JsonScanner, NON_FINITE } from "./json-scanner.js";
import { compactJson } from "./json-text.js";

/** A value that is not of its type. */
export interface Misfit {
  /** The column, or the dotted path of a field inside it. */
  readonly path: string;
  readonly type: DataType;
  /** As the JSON spells it; `undefined` for a value that may not be NULL, and is. */
  readonly text: string | undefined;
  readonly at: number;
}

/** Finishes reading a value that `nextValue` began. Gives `undefined` if it does not fit. */
export type DatumReader = (kind: JsonKind) => Datum | undefined;

/** The field that a member's name stands for, or -1. A name that differs in case yields to one that does not. */
export interface Binding {
  readonly field: number;
  readonly isExact: boolean;
}

/**
 * Reads JSON values as datums by Spark's rules: a STRING takes any value as its text, and a struct keeps the fields
 * that fit, but an array or map is lost with any one of its items.
 */
export class JsonValues {
  /** The first since this was last cleared. */
  misfit: Misfit | undefined;

  constructor(
    private readonly scanner: JsonScanner,
    private readonly style: ValueStyle,
    private readonly ignoresCase: boolean,
  ) {}

  namesOf(fields: readonly Field[]): JsonNames<Binding> {
    const exact = new Map(fields.map(({ name }, i) => [name, i]));
    const folded = new Map(this.ignoresCase ? fields.map(({ name }, i) => [foldName(name), i]) : []);
    return new JsonNames((name) => ({
      field: exact.get(name) ?? folded.get(foldName(name)) ?? -1,
      isExact: exact.has(name),
    }));
  }

  readerOf(type: DataType, path: string): DatumReader {
    const { scanner } = this;
    const read = this.presentReader(type, path);
    return (kind) => {
      if (kind === "null") return null;
      const { valueStart, depth } = scanner;
      const datum = read(kind);
      if (datum !== undefined) return datum;
      if (scanner.depth === depth) scanner.skipRest(kind);
      this.misfit ??= { path, type, text: decodeUtf8(scanner.bytes, valueStart, scanner.at), at: valueStart };
      return undefined;
    };
  }

  /** These leave an object or array of the wrong kind unread. */
  private presentReader(type: DataType, path: string): DatumReader {
    const { scanner } = this;
    switch (type.kind) {
      case "struct":
        return this.structReader(type, path);
      case "array":
        return this.arrayReader(type, path);
      case "map":
        return this.mapReader(type, path);
      case "string":
        return (kind) => {
          if (kind === "string") return scanner.text();
          if (this.style.isExact) return compactJson(scanner, kind);
          const { valueStart } = scanner;
          scanner.skipRest(kind);
          return decodeUtf8(scanner.bytes, valueStart, scanner.at);
        };
      case "binary":
        return (kind) => (kind === "string" ? decodeBase64(scanner.text()) : undefined);
      default:
        return this.scalarReader(type);
    }
  }

  private scalarReader(type: DataType): DatumReader {
    const { scanner, style } = this;
    const parseString = valueParser(type, style);
    const parseBare = valueParser(type, { ...style, decimalMark: "." });
    const isNumber = isNumeric(type);
    return (kind) => {
      if (kind === "object" || kind === "array") return undefined;
      const text = scanner.text();
      if (kind === "string") {
        if (isFloating(type) && style.isExact) return scanner.syntax.nonFinite ? NON_FINITE.get(text) : undefined;
        const mayBeQuoted = isFloating(type) ? !/\d/.test(text) : !isNumber && type.kind !== "boolean";
        return mayBeQuoted || type.kind === "decimal" ? parseString(text) : undefined;
      }
      if (kind === "nonFinite") return isFloating(type) ? NON_FINITE.get(text) : undefined;
      if (kind === "integer" && type.kind === "timestamp") {
        return timestampInRange(multiplyWide(parseInteger(text) as Wide, MICROS_PER_SECOND));
      }
      return (kind === "boolean" ? type.kind === "boolean" : isNumber) ? parseBare(text) : undefined;
    };
  }

  private structReader({ fields }: StructType, path: string): DatumReader {
    const { scanner } = this;
    const names = this.namesOf(fields);
    const readers = fields.map(({ name, type }) => this.readerOf(type, `${path}.${name}`));
    const required = fields.flatMap(({ nullable }, i) => (nullable ? [] : [i]));
    return (kind) => {
      if (kind !== "object") return undefined;
      const values = new Array<Datum>(fields.length).fill(null);
      for (let isFirst = true; scanner.hasMember(isFirst); isFirst = false) {
        const { field, isExact } = names.read(scanner, isFirst);
        if (field < 0 || (!isExact && values[field] !== null)) scanner.skipRest(scanner.nextValue());
        else values[field] = readers[field](scanner.nextValue()) ?? null;
      }
      const missing = required.find((i) => values[i] === null);
      return missing === undefined ? values : this.refuseNull(fields[missing].type, `${path}.${fields[missing].name}`);
    };
  }

  private arrayReader({ element, containsNull }: ArrayType, path: string): DatumReader {
    const { scanner } = this;
    const readItem = this.itemReader(element, containsNull, `${path}.element`);
    return (kind) => {
      if (kind !== "array") return undefined;
      const items: (Datum | undefined)[] = [];
      for (let isFirst = true; scanner.hasElement(isFirst); isFirst = false) items.push(readItem());
      return items.includes(undefined) ? undefined : (items as Datum[]);
    };
  }

  private mapReader({ key, value, valueContainsNull }: MapType, path: string): DatumReader {
    const { scanner } = this;
    const parseKey = valueParser(key, this.style);
    const readItem = this.itemReader(value, valueContainsNull, `${path}.value`);
    return (kind) => {
      if (kind !== "object") return undefined;
      const entries = new Map<Datum | undefined, Datum | undefined>();
      for (let isFirst = true; scanner.hasMember(isFirst); isFirst = false) {
        scanner.readName();
        entries.set(parseKey(scanner.text()), readItem());
      }
      const pairs = [...entries];
      return pairs.some((pair) => pair.includes(undefined)) ? undefined : (pairs as Datum);
    };
  }

  private itemReader(type: DataType, nullable: boolean, path: string): () => Datum | undefined {
    const read = this.readerOf(type, path);
    return () => {
      const item = read(this.scanner.nextValue());
      return item === null && !nullable ? this.refuseNull(type, path) : item;
    };
  }

  private refuseNull(type: DataType, path: string): undefined {
    this.misfit ??= { path, type, text: undefined, at: this.scanner.at - 1 };
    return undefined;
  }
}

function decodeBase64(text: string): Uint8Array | undefined {
  const digits = text.replace(/\s/g, "");
  const isValid = digits.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(digits);
  return isValid ? new Uint8Array(Buffer.from(digits, "base64")) : undefined;
}
