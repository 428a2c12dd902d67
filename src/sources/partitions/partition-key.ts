import {
  type DataType,
  DOUBLE,
  decimalType,
  type Field,
  MAX_PRECISION,
  STRING,
  TIMESTAMP_NTZ,
} from "../../core/data-types.js";
import { datumKey } from "../../core/datum.js";
import { casterOf } from "../../functions/cast/caster.js";
import type { PartitionKey } from "../../storage/staged-write.js";
import { parseFolderName } from "./folder-names.js";

/** Tells folders apart by their values as `columns`. One that names no such value goes by its spelling. */
export function partitionKey(columns: readonly Field[], timeZone: string): PartitionKey {
  const types = new Map(columns.map(({ name, type }) => [name.toLowerCase(), finest(type)]));
  return (name) => {
    const { column, text } = parseFolderName(name);
    const type = types.get(column.toLowerCase());
    if (type === undefined || !name.includes("=")) return `?${name}`;
    const value = casterOf(STRING, type, "try", timeZone)(text);
    return value === null && text !== null ? `?${name}` : datumKey([column.toLowerCase(), value]);
  };
}

/** A type that does not round another's folder to a value of ours, which would delete its rows. */
function finest(type: DataType): DataType {
  if (type.kind === "decimal") return decimalType(MAX_PRECISION, MAX_PRECISION - type.precision + type.scale);
  return type.kind === "float" ? DOUBLE : type.kind === "date" ? TIMESTAMP_NTZ : type;
}
