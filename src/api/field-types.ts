import type { Decimal } from "../core/decimal.js";
import type { Row } from "../core/row.js";
import type { CaseClass } from "../encoders/case-class.js";

/** Rows that have columns, but no fields of their own. */
type Fieldless =
  | Row
  | readonly unknown[]
  | Date
  | Decimal
  | Uint8Array
  | ReadonlyMap<unknown, unknown>
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined;

/** The names of a row type's fields and getters. */
export type FieldName<T> = [Extract<T, Fieldless>] extends [never]
  ? { [K in keyof T & string]-?: T[K] extends (...args: never[]) => unknown ? never : K }[keyof T & string]
  : never;

/** The names of the fields that are stored. */
export type StoredName<T> = [T] extends [CaseClass<infer Fields>] ? Extract<FieldName<T>, keyof Fields> : FieldName<T>;

/** A name that gives a DataFrame: any at all if the rows have no fields, and otherwise a path or a star. */
export type ColumnName<T> = [FieldName<T>] extends [never] ? string : FieldName<T> | "*" | `${string}.${string}`;

/** An object type as the editor should show it. */
export type Flat<T> = { [K in keyof T]: T[K] } & {};

/** The stored fields but these. `Extract` takes linear time, where `&` would pair every name with every other. */
export type FieldsBut<T, Names> = Pick<T, Exclude<Extract<StoredName<T>, keyof T>, Names>>;

/** The rows with one field added or replaced. A DataFrame stays one. */
export type WithField<T, Name extends string, V, Without = never> = [T] extends [Row]
  ? Row
  : Flat<FieldsBut<T, Name | Without> & { [K in Name]: V }>;
