import { arrayType, type DataType, field, mapType, structType } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import { parseDataType } from "./ddl.js";

/** A type in the JSON form that Spark's `DataType.json` gives. */
export function parseTypeJson(text: string): DataType {
  try {
    return typeOf(JSON.parse(text));
  } catch (cause) {
    if (cause instanceof FiresteelError) throw cause;
    const detail = "The schema is not a type in Spark's JSON form. Write it as DDL, such as 'a INT, b STRING'.";
    throw new FiresteelError("INVALID_SCHEMA.PARSE_ERROR", detail, { cause });
  }
}

function typeOf(json: unknown): DataType {
  if (typeof json === "string") return parseDataType(json);
  const node = json as Readonly<Record<string, unknown>>;
  if (node.type === "array") return arrayType(typeOf(node.elementType), node.containsNull !== false);
  if (node.type === "map")
    return mapType(typeOf(node.keyType), typeOf(node.valueType), node.valueContainsNull !== false);
  const fields = node.fields as readonly (typeof node)[];
  return structType(fields.map(({ name, type, nullable }) => field(String(name), typeOf(type), nullable !== false)));
}
