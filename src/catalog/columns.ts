import { type DataType, type Field, field, typeSql } from "../core/data-types.js";
import { readColumnType } from "../sql/commands/clauses.js";
import type { ColumnDefinition } from "../sql/commands/command.js";
import { parseWhole } from "../text/token-reader.js";
import type { StoredColumn } from "./entries.js";

export type ColumnType = Pick<ColumnDefinition, "type" | "limit">;

/** The name as SQL, in backticks if it needs them. */
export function nameSql(name: string): string {
  return /^[a-z_]\w*$/i.test(name) ? name : `\`${name.replaceAll("`", "``")}\``;
}

/** DDL that reads back as the type, with everything in it nullable. */
function typeDdl(type: DataType): string {
  switch (type.kind) {
    case "array":
      return `ARRAY<${typeDdl(type.element)}>`;
    case "map":
      return `MAP<${typeDdl(type.key)}, ${typeDdl(type.value)}>`;
    case "struct":
      return `STRUCT<${type.fields.map((child) => `${nameSql(child.name)}: ${typeDdl(child.type)}`).join(", ")}>`;
    default:
      return typeSql(type);
  }
}

export function storedColumn({ name, type, limit, comment, default: initial }: ColumnDefinition): StoredColumn {
  const ddl = limit === undefined ? typeDdl(type) : `${limit.pads ? "CHAR" : "VARCHAR"}(${limit.length})`;
  return { name, type: ddl, comment, default: initial?.text };
}

const parsedTypes = new WeakMap<StoredColumn, ColumnType>();

export function typeOf(column: StoredColumn): ColumnType {
  const parsed = parsedTypes.get(column) ?? parseWhole(column.type, readColumnType);
  parsedTypes.set(column, parsed);
  return parsed;
}

export function fieldOf(column: StoredColumn): Field {
  return field(column.name, typeOf(column).type);
}

export function commentsOf(columns: readonly StoredColumn[]): (string | undefined)[] {
  return columns.map(({ comment }) => comment);
}
