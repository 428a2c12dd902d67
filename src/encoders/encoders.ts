import { z } from "zod";
import type { Decimal } from "../core/decimal.js";
import { once } from "../core/once.js";
import { decimal, double } from "./field-types.js";
import { type RowType, schemaOfRowType } from "./row-type.js";

/** Row types for single values, under Spark's names: `df.select("name").as(Encoders.STRING)`. */
export const Encoders: {
  /** STRING. */
  readonly STRING: z.ZodType<string>;
  /** BOOLEAN. */
  readonly BOOLEAN: z.ZodType<boolean>;
  /** INT. */
  readonly INT: z.ZodType<number>;
  /** BIGINT, as a bigint. */
  readonly LONG: z.ZodType<bigint>;
  /** FLOAT. */
  readonly FLOAT: z.ZodType<number>;
  /** DOUBLE. */
  readonly DOUBLE: z.ZodType<number>;
  /** DECIMAL(38, 18). */
  readonly DECIMAL: z.ZodType<Decimal>;
  /** TIMESTAMP. */
  readonly TIMESTAMP: z.ZodType<Date>;
  /** DATE, as text such as `2001-06-01`. */
  readonly DATE: z.ZodType<string>;
  /** BINARY. */
  readonly BINARY: z.ZodType<Uint8Array>;
  /** A tuple with a column for each of the row types. */
  tuple<Items extends unknown[]>(...items: { [I in keyof Items]: RowType<Items[I]> }): z.ZodType<Items>;
} = lazily({
  STRING: () => z.string(),
  BOOLEAN: () => z.boolean(),
  INT: () => z.int32(),
  LONG: () => z.bigint(),
  FLOAT: () => z.float32(),
  DOUBLE: () => double(),
  DECIMAL: () => decimal(38, 18),
  TIMESTAMP: () => z.date(),
  DATE: () => z.iso.date(),
  BINARY: () => z.instanceof(Uint8Array),
  tuple:
    () =>
    <Items>(...items: RowType<unknown>[]) =>
      z.tuple(items.map(schemaOfRowType) as []) as z.ZodType as z.ZodType<Items>,
});

/** Each member is made when it is first read, so that importing firesteel does not load zod. */
function lazily<T extends object>(makers: { [Name in keyof T]: () => T[Name] }): Readonly<T> {
  const members = {} as T;
  for (const name of Object.keys(makers) as (keyof T)[]) {
    Object.defineProperty(members, name, { enumerable: true, get: once(makers[name]) });
  }
  return Object.freeze(members);
}
