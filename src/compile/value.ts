import type { DataType } from "../core/data-types.js";
import { representationOf } from "../core/datum.js";

/** One value in generated code. Each string here is JavaScript source with no side effects. */
export interface Value {
  /** A variable, or `false` or `true` where that is known. */
  readonly isNull: string;
  /** The datum; meaningless if the value is NULL. It may decode a string, so `Code.hold` it before using it twice. */
  readonly datum: string;
  /** If present, the datum is a `number` (never a bigint or NaN) whose absolute value is at most this. */
  readonly magnitude?: number;
  /** A string or binary value as bytes, which can be read without decoding. */
  readonly bytes?: ByteRange;
  /** If present, the value depends only on a dictionary's entry, so work on it can be remembered by entry. */
  readonly entry?: DictionaryEntry;
}

export interface ByteRange {
  readonly array: string;
  readonly start: string;
  readonly end: string;
}

export interface DictionaryEntry {
  readonly dictionary: string;
  /** The code, or the dictionary's length where the column is NULL. */
  readonly index: string;
}

export const INT32_MAGNITUDE = 2 ** 31;

/** A value that is not NULL. */
export function present(datum: string, magnitude?: number): Value {
  return { isNull: "false", datum, magnitude };
}

/** What a variable holds while its value is NULL, chosen so that it never changes its JavaScript type. */
export function placeholderOf(type: DataType): string {
  switch (representationOf(type)) {
    case "boolean":
      return "false";
    case "int32":
    case "float64":
    case "wide":
      return "0";
    case "string":
      return '""';
    case "binary":
    case "nested":
    case "object":
      return "null";
  }
}

export function nullValue(type: DataType): Value {
  return { isNull: "true", datum: placeholderOf(type) };
}

/** The source of a test for any of the values being NULL. */
export function anyNull(values: readonly Value[]): string {
  const tests = [...new Set(values.map((value) => value.isNull))].filter((test) => test !== "false");
  return tests.includes("true") ? "true" : tests.join(" || ") || "false";
}

/** The source of a test for a BOOLEAN being true: neither false nor NULL. */
export function isTrue({ isNull, datum }: Value): string {
  return isNull === "false" ? datum : `(!${isNull} && ${datum})`;
}

/** The source of the datum, or of `null`. */
export function datumOrNull({ isNull, datum }: Value): string {
  return isNull === "false" ? datum : `(${isNull} ? null : ${datum})`;
}
