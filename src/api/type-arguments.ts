import { inspect } from "node:util";
import { type DataType, type Field, field, type StructType } from "../core/data-types.js";
import { invalidArgument } from "../core/errors.js";
import { parseDataType, parseSchema } from "../text/ddl.js";

/** A data type, or how SQL spells one, such as `"decimal(10, 2)"`. */
export type TypeOrDdl = DataType | string;

/** A `StructType`, or DDL such as `"name STRING, age INT"`. */
export type SchemaOrDdl = StructType | string;

export function dataTypeOf(type: TypeOrDdl): DataType {
  if (typeof type === "string") return parseDataType(type);
  if (typeof type?.kind === "string") return type;
  throw invalidArgument(`Expected a data type such as IntegerType or "int", but got ${inspect(type)}.`);
}

export function fieldsOf(schema: SchemaOrDdl): Field[] {
  if (typeof schema === "string") return parseSchema(schema);
  if (schema?.kind === "struct") return schema.fields.map(({ name, type, nullable }) => field(name, type, nullable));
  throw invalidArgument(`Expected a StructType or DDL such as "a INT, b STRING", but got ${inspect(schema)}.`);
}
