/** What Spark keeps in a footer's key-value pairs. */
import { arrayType, type DataType, type Field, mapType, structType, typeName } from "../../core/data-types.js";
import { catalystType } from "../stored/catalyst-types.js";
import { hasLegacyDates } from "../stored/julian.js";
import type { LeafNode } from "./file-schema.js";

/** The schema in Spark's JSON form. Only this tells an interval from the integer that stores it. */
export const SPARK_SCHEMA_KEY = "org.apache.spark.sql.parquet.row.metadata";

type TypeJson = string | { readonly [key: string]: unknown };

const JSON_NAMES: Partial<Record<DataType["kind"], string>> = {
  tinyint: "byte",
  smallint: "short",
  int: "integer",
  bigint: "long",
};

export function sparkSchemaJson(schema: readonly Field[]): string {
  return JSON.stringify(typeJson(structType(schema)));
}

function typeJson(type: DataType): TypeJson {
  switch (type.kind) {
    case "array":
      return { type: "array", elementType: typeJson(type.element), containsNull: true };
    case "map":
      return { type: "map", keyType: typeJson(type.key), valueType: typeJson(type.value), valueContainsNull: true };
    case "struct": {
      const fields = type.fields.map((f) => ({ name: f.name, type: typeJson(f.type), nullable: true, metadata: {} }));
      return { type: "struct", fields };
    }
    default:
      return JSON_NAMES[type.kind] ?? typeName(type);
  }
}

/** `stored`, with the integers that Spark's schema calls intervals made so. Like Spark, it ignores a malformed one. */
export function withIntervals(stored: DataType, properties: ReadonlyMap<string, string>): DataType {
  try {
    return restoreIntervals(stored, JSON.parse(properties.get(SPARK_SCHEMA_KEY) ?? "null"));
  } catch {
    return stored;
  }
}

function restoreIntervals(type: DataType, json: unknown): DataType {
  const { elementType, keyType, valueType, fields } = (json ?? {}) as Record<string, unknown>;
  if (type.kind === "array") return arrayType(restoreIntervals(type.element, elementType));
  if (type.kind === "map") return mapType(restoreIntervals(type.key, keyType), restoreIntervals(type.value, valueType));
  if (type.kind === "struct") {
    const declared = new Map(((fields ?? []) as { name: string; type: unknown }[]).map((f) => [f.name, f.type]));
    return structType(type.fields.map((f) => ({ ...f, type: restoreIntervals(f.type, declared.get(f.name)) })));
  }
  return catalystType(type, json);
}

/** Spark wrote early dates in the Julian calendar before 3.0 (INT96 before 3.1), and since then on request. */
export function usesJulianCalendar(properties: ReadonlyMap<string, string>, { storage }: LeafNode): boolean {
  const version = properties.get("org.apache.spark.version") ?? "";
  if (storage === "int96") return /^([12]|3\.0)\./.test(version) || properties.has("org.apache.spark.legacyINT96");
  return hasLegacyDates(properties);
}
