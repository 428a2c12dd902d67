import { type DataType, type Field, structType, typeName } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { CATALYST_TYPE } from "../stored/catalyst-types.js";

const PLAIN_TYPES: Partial<Record<DataType["kind"], unknown>> = {
  void: "null",
  boolean: "boolean",
  tinyint: "int",
  smallint: "int",
  int: "int",
  bigint: "long",
  float: "float",
  double: "double",
  string: "string",
  binary: "bytes",
  date: { type: "int", logicalType: "date" },
  timestamp: { type: "long", logicalType: "timestamp-micros" },
  timestamp_ntz: { type: "long", logicalType: "local-timestamp-micros" },
};

/** The schema that Spark writes for these columns. */
export function avroSchemaOf(columns: readonly Field[], recordName: string, namespace: string): string {
  for (const part of namespace === "" ? [] : namespace.split(".")) checkName(part);
  checkName(recordName);
  return JSON.stringify(schemaOf(structType(columns), false, recordName, namespace));
}

function checkName(name: string): void {
  if (/^[\p{L}_][\p{L}\p{Nd}_]*$/u.test(name)) return;
  throw new FiresteelError(
    "INVALID_COLUMN_NAME_AS_PATH",
    `Avro cannot have the name \`${name}\`. Use only letters, digits and underscores, and start with no digit.`,
  );
}

function schemaOf(type: DataType, nullable: boolean, name: string, namespace: string): unknown {
  if (nullable && type.kind !== "void") return [schemaOf(type, false, name, namespace), "null"];
  const inner = namespace === "" ? name : `${namespace}.${name}`;
  switch (type.kind) {
    case "year_month_interval":
    case "day_time_interval":
      return { type: type.kind === "year_month_interval" ? "int" : "long", [CATALYST_TYPE]: typeName(type) };
    case "decimal": {
      const { precision, scale } = type;
      const size = Math.ceil((precision * Math.log2(10) + 1) / 8);
      return { type: "fixed", name: "fixed", namespace: inner, size, logicalType: "decimal", precision, scale };
    }
    case "array":
      return { type: "array", items: schemaOf(type.element, true, name, namespace) };
    case "map":
      return { type: "map", values: schemaOf(type.value, true, name, namespace) };
    case "struct": {
      const fields = type.fields.map((field) => {
        checkName(field.name);
        return { name: field.name, type: schemaOf(field.type, true, field.name, inner) };
      });
      return { type: "record", name, namespace: namespace || undefined, fields };
    }
    default:
      return PLAIN_TYPES[type.kind];
  }
}
