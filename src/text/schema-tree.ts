import { type DataType, type Field, typeName } from "../core/data-types.js";

const JVM_NAMES: Partial<Record<DataType["kind"], string>> = {
  tinyint: "byte",
  smallint: "short",
  int: "integer",
  bigint: "long",
  array: "array",
  map: "map",
  struct: "struct",
};

/** The tree that `printSchema` prints. */
export function formatSchemaTree(fields: readonly Field[]): string {
  return ["root", ...inside({ kind: "struct", fields }, " |")].join("\n");
}

function inside(type: DataType, prefix: string): string[] {
  const branch = (name: string, child: DataType, note: string): string[] => [
    `${prefix}-- ${name}: ${JVM_NAMES[child.kind] ?? typeName(child)}${note}`,
    ...inside(child, `${prefix}    |`),
  ];
  switch (type.kind) {
    case "struct":
      return type.fields.flatMap((field) => branch(field.name, field.type, ` (nullable = ${field.nullable})`));
    case "array":
      return branch("element", type.element, ` (containsNull = ${type.containsNull})`);
    case "map":
      return [
        ...branch("key", type.key, ""),
        ...branch("value", type.value, ` (valueContainsNull = ${type.valueContainsNull})`),
      ];
    default:
      return [];
  }
}
