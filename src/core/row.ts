import type { InspectOptionsStylized } from "node:util";
import { Decimal } from "./decimal.js";
import { FiresteelError, invalidArgument } from "./errors.js";
import { didYouMean } from "./near-matches.js";
import { sameValue } from "./same-value.js";

/** A row of a DataFrame, or a STRUCT value in one. */
export class Row {
  constructor(
    /** The names of the fields, in order. Two may be the same. */
    readonly fieldNames: readonly string[],
    /** The values of the fields, in order. NULL is `null`. */
    readonly values: readonly unknown[],
  ) {}

  /** The number of fields. */
  get length(): number {
    return this.values.length;
  }

  /** The position of a field. A name that differs only in case also matches. */
  fieldIndex(name: string): number {
    const exact = this.fieldNames.indexOf(name);
    const index = exact >= 0 ? exact : this.fieldNames.findIndex((own) => own.toLowerCase() === name.toLowerCase());
    if (index >= 0) return index;
    throw new FiresteelError(
      "FIELD_NOT_FOUND",
      `The row has no field \`${name}\`.${didYouMean(name, this.fieldNames)}`,
    );
  }

  /** The value at a position, counted from 0. */
  get(index: number): unknown {
    if (index in this.values && typeof index === "number") return this.values[index];
    throw invalidArgument(`A row of ${this.length} fields has no position ${index}. For a name, use getAs(name).`);
  }

  /** The value of a field, by name or position. `T` is not checked. */
  getAs<T = unknown>(field: string | number): T {
    return this.get(typeof field === "string" ? this.fieldIndex(field) : field) as T;
  }

  /** Whether the value at a position is NULL. */
  isNullAt(index: number): boolean {
    return this.get(index) === null;
  }

  /** The BOOLEAN at a position. Like the other typed getters, it refuses NULL and other types. */
  getBoolean(index: number): boolean {
    return typed(this, index, "a boolean", (value) => typeof value === "boolean");
  }

  /** The TINYINT, SMALLINT or INT at a position. */
  getInt(index: number): number {
    return typed(this, index, "an integer number", (value): value is number => Number.isInteger(value));
  }

  /** The BIGINT at a position. */
  getLong(index: number): bigint {
    return typed(this, index, "a bigint", (value) => typeof value === "bigint");
  }

  /** The FLOAT or DOUBLE at a position. */
  getDouble(index: number): number {
    return typed(this, index, "a number", (value) => typeof value === "number");
  }

  /** The DECIMAL at a position. */
  getDecimal(index: number): Decimal {
    return typed(this, index, "a Decimal", (value) => value instanceof Decimal);
  }

  /** The STRING at a position. */
  getString(index: number): string {
    return typed(this, index, "a string", (value) => typeof value === "string");
  }

  /** The DATE at a position, as midnight UTC. */
  getDate(index: number): Date {
    return typed(this, index, "a Date", (value) => value instanceof Date);
  }

  /** The TIMESTAMP or TIMESTAMP_NTZ at a position. */
  getTimestamp(index: number): Date {
    return this.getDate(index);
  }

  /** The ARRAY at a position. */
  getList<T = unknown>(index: number): T[] {
    return typed(this, index, "an array", Array.isArray);
  }

  /** The MAP at a position. */
  getMap<K = unknown, V = unknown>(index: number): Map<K, V> {
    return typed(this, index, "a Map", (value) => value instanceof Map);
  }

  /** The STRUCT at a position. */
  getStruct(index: number): Row {
    return typed(this, index, "a Row", (value) => value instanceof Row);
  }

  /** The values as a new array. */
  toSeq(): unknown[] {
    return [...this.values];
  }

  /** The values by name. Of two fields with one name, the last wins. */
  toObject(): Record<string, unknown> {
    return Object.fromEntries(this.fieldNames.map((name, i) => [name, this.values[i]]));
  }

  /** Whether the other row has the same values. As in Spark, names do not count. */
  equals(other: unknown): boolean {
    return other instanceof Row && sameValue(this.values, other.values);
  }

  /** The values by name. What JSON has no exact number for is text, and BINARY is base64. */
  toJSON(): Record<string, unknown> {
    return Object.fromEntries(this.fieldNames.map((name, i) => [name, toJson(this.values[i])]));
  }

  /** `[1,a,null]`, as Spark prints a row. */
  toString(): string {
    return `[${this.values.map((value) => (value instanceof Date ? value.toISOString() : String(value))).join()}]`;
  }

  [Symbol.for("nodejs.util.inspect.custom")](
    _depth: number,
    options: InspectOptionsStylized,
    inspect: (value: unknown, options: InspectOptionsStylized) => string,
  ): string {
    const isUnique = new Set(this.fieldNames).size === this.length;
    return `Row ${inspect(isUnique ? this.toObject() : this.values, options)}`;
  }
}

function typed<T>(row: Row, index: number, wanted: string, fits: (value: unknown) => value is T): T {
  const value = row.get(index);
  if (fits(value)) return value;
  const field = `Field ${index} (\`${row.fieldNames[index]}\`)`;
  if (value === null) throw new FiresteelError("ROW_VALUE_IS_NULL", `${field} is NULL. Test it with isNullAt first.`);
  throw invalidArgument(`${field} is not ${wanted}. Use get(${index}) for a value of any type.`);
}

function toJson(value: unknown): unknown {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (value instanceof Uint8Array) return Buffer.from(value).toString("base64");
  if (Array.isArray(value)) return value.map(toJson);
  if (!(value instanceof Map)) return value;
  const entries = [...value].map(([key, item]) => [key instanceof Decimal ? String(key) : toJson(key), toJson(item)]);
  return entries.every(([key]) => typeof key !== "object") ? Object.fromEntries(entries) : entries;
}
