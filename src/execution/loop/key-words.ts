import type { Interner } from "../../columnar/interner.js";
import type { Code } from "../../compile/code.js";
import { entrySlot } from "../../compile/dictionary-memo.js";
import { INT32_MAGNITUDE, type Value } from "../../compile/value.js";
import type { DataType } from "../../core/data-types.js";
import { datumKey, representationOf } from "../../core/datum.js";
import { internalError } from "../../core/errors.js";

/** A column of a hash table's key. */
export interface KeyColumn {
  readonly type: DataType;
  /** Whether NULL is a key like any other. If not, the loop deals with NULLs before it asks for words. */
  readonly hasNulls: boolean;
}

// High words that no safe integer has, and that among doubles only NaNs have.
const NULL_WORD = 0x7ffffffe;
const INTERNED_WORD = 0x7fffffff;

const DOUBLE = new Float64Array(1);
const DOUBLE_WORDS = new Int32Array(DOUBLE.buffer);

function wordCount({ type, hasNulls }: KeyColumn): number {
  const representation = representationOf(type);
  return representation === "float64" || representation === "wide" || (representation === "int32" && hasNulls) ? 2 : 1;
}

export function keyWidth(columns: readonly KeyColumn[]): number {
  return columns.reduce((width, column) => width + wordCount(column), 0);
}

/**
 * Writes the code that turns a value into 32-bit words which are equal exactly when the values are, however their
 * vectors store them. A string that `strings` lacks is added if `adds`, and otherwise gets a word that no key has.
 */
export function emitKeyWords(code: Code, column: KeyColumn, value: Value, strings: Interner, adds: boolean): string[] {
  const count = wordCount(column);
  const sources = (): string[] =>
    wordSources(code, column.type, value, code.bind(strings, "strings"), adds).slice(0, count);
  if (!column.hasNulls || value.isNull === "false") return sources().map((source) => code.constant("word", source));
  const words = Array.from({ length: count }, () => code.variable("word", String(NULL_WORD)));
  code.unlessNull([value], () => {
    for (const [i, source] of sources().entries()) code.line(`${words[i]} = ${source};`);
  });
  return words;
}

function wordSources(code: Code, type: DataType, value: Value, strings: string, adds: boolean): string[] {
  switch (representationOf(type)) {
    case "boolean":
      return [`${value.datum} ? 1 : 0`];
    case "int32":
      return [`${value.datum} | 0`, "0"];
    case "float64": {
      const number = code.hold(value);
      const words = code.bind(DOUBLE_WORDS, "doubleWords");
      code.line(`${code.bind(DOUBLE, "double")}[0] = ${number} + 0;`);
      return [`${number} === ${number} ? ${words}[0] : 0`, `${number} === ${number} ? ${words}[1] : ${INTERNED_WORD}`];
    }
    case "wide": {
      const n = code.hold(value);
      if (value.magnitude !== undefined && value.magnitude < INT32_MAGNITUDE) return [`${n} | 0`, "0"];
      const words = [`${n} | 0`, `(${n} | 0) === ${n} ? 0 : ((${n} - (${n} | 0)) / ${2 ** 32}) | 0`];
      if (value.magnitude !== undefined) return words;
      const large = [`${strings}.idOfText(String(${n}), ${adds})`, INTERNED_WORD];
      return words.map((word, i) => `typeof ${n} === "number" ? (${word}) : ${large[i]}`);
    }
    case "string":
    case "binary":
      return [stringId(code, type, value, strings, adds)];
    case "nested":
      return [`${strings}.idOfText(${code.bind(datumKey)}(${value.datum}), ${adds})`];
    case "object":
      throw internalError("A value with no encoding cannot be a key.");
  }
}

function stringId(code: Code, type: DataType, value: Value, strings: string, adds: boolean): string {
  const lookUp = (): string => {
    const { bytes } = value;
    if (bytes !== undefined) return `${strings}.idOfBytes(${bytes.array}, ${bytes.start}, ${bytes.end}, ${adds})`;
    if (type.kind === "string") return `${strings}.idOfText(${value.datum}, ${adds})`;
    return `${strings}.idOfBytes(${value.datum}, 0, ${value.datum}.length, ${adds})`;
  };
  // The memo holds the id plus two, as 0 means "not yet known" and the id may be -1.
  return value.entry === undefined ? lookUp() : `(${entrySlot(code, value.entry, Int32Array)} ||= ${lookUp()} + 2) - 2`;
}
