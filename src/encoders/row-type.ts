import type { z } from "zod";
import { invalidArgument } from "../core/errors.js";
import type { Shape } from "../core/shape.js";
import { refuseOldZod, shapeOfSchema } from "./zod-shapes.js";

/** A `caseClass`, or a zod schema, whose values are `T`s. */
export type RowType<T> = z.core.$ZodType<T> | ((new (fields: never) => T) & { schema(): unknown });

export function schemaOfRowType(rowType: RowType<unknown>): z.core.$ZodType {
  const schema = typeof rowType === "function" && "schema" in rowType ? rowType.schema() : rowType;
  if (typeof schema === "object" && schema !== null && "_zod" in schema) return schema as z.core.$ZodType;
  refuseOldZod(schema);
  throw invalidArgument("A row type is a class made with caseClass({...}), or a zod 4 schema such as z.object({...}).");
}

export function shapeOfRowType(rowType: RowType<unknown>): Shape {
  return shapeOfSchema(schemaOfRowType(rowType), "");
}
