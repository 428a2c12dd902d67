import type { DataType } from "./data-types.js";

/**
 * How JavaScript sees a column's values. A Dataset is a plan plus the shape of its rows. The shape does not fix the
 * column's type: a `number` may be read from an INT, a BIGINT or a DECIMAL. Shapes are plain data, `prototype` aside.
 *
 * A row shape of kind `object`, `tuple` or `row` that is never missing has one column for each member, in order.
 * Any other has the single column `value`.
 */
export type Shape = ScalarShape | ArrayShape | MapShape | RecordShape | ObjectShape | TupleShape | RowShape | AnyShape;

/** What NULL decodes as. With `never`, NULL is an error. */
export type Missing = "never" | "null" | "undefined";

export interface ScalarShape {
  /** `dateText` is a DATE as `2001-06-01`. */
  readonly kind: "boolean" | "number" | "bigint" | "decimal" | "string" | "bytes" | "date" | "dateText";
  readonly missing: Missing;
  /** The column type that encoding makes. */
  readonly type: DataType;
}

export interface ArrayShape {
  readonly kind: "array";
  readonly missing: Missing;
  readonly element: Shape;
}

/** A `Map`. */
export interface MapShape {
  readonly kind: "map";
  readonly missing: Missing;
  readonly key: Shape;
  readonly value: Shape;
}

/** An object used as a MAP with string keys. */
export interface RecordShape {
  readonly kind: "record";
  readonly missing: Missing;
  readonly value: Shape;
}

export interface Member {
  readonly name: string;
  readonly shape: Shape;
}

/** A plain object, or an instance of the class that `prototype` belongs to. */
export interface ObjectShape {
  readonly kind: "object";
  readonly missing: Missing;
  readonly members: readonly Member[];
  readonly prototype?: object;
}

/** A fixed-length array, stored as a struct with the fields `_1`, `_2` and so on. */
export interface TupleShape {
  readonly kind: "tuple";
  readonly missing: Missing;
  readonly items: readonly Shape[];
}

/** A `Row`, whose fields follow the column's type. */
export interface RowShape {
  readonly kind: "row";
  readonly missing: Missing;
}

/** A value with no encoding, held as it is in a column of type `object`. */
export interface AnyShape {
  readonly kind: "any";
  readonly missing: Missing;
}

export const ROW_SHAPE: RowShape = { kind: "row", missing: "never" };

/** Whether rows of this shape have one column for each member, and not the single column `value`. */
export function spreadsIntoColumns(shape: Shape): shape is ObjectShape | TupleShape | RowShape {
  return shape.missing === "never" && (shape.kind === "object" || shape.kind === "tuple" || shape.kind === "row");
}
