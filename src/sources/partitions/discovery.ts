import {
  BIGINT,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  type Field,
  field,
  INT,
  isIntegral,
  isNumeric,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  typeSql,
} from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import { casterOf } from "../../functions/cast/caster.js";
import type { ListedFile } from "../../storage/list-files.js";
import type { DataFile } from "../format.js";
import { parseFolderName } from "./folder-names.js";

export interface Partitioned {
  readonly columns: readonly Field[];
  readonly files: readonly DataFile[];
}

const INFERRED: readonly (readonly [RegExp, DataType])[] = [
  [/^[+-]?\d+$/, INT],
  [/^[+-]?\d+$/, BIGINT],
  [/^[+-]?(\d+\.?\d*|\.\d+)(E[+-]?\d+)?$|^NaN$|^[+-]?Infinity$/i, DOUBLE],
  [/^\d{4}-\d\d-\d\d$/, DATE],
  [/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d)?$/, TIMESTAMP],
];

/**
 * The partition columns that the files' folders name, and each file's values. A column has its type in `declared` if
 * it is there, and otherwise the first that fits all its values. `expected` is the columns of a table.
 */
export function discoverPartitions(
  listed: readonly ListedFile[],
  settings: Settings,
  declared: readonly Field[] = [],
  expected?: readonly string[],
): Partitioned {
  const folders = listed.map(({ partition = [] }) => partition.map(parseFolderName));
  const names = expected ?? folders[0]?.map(({ column }) => column) ?? [];
  const wanted = names.join("/").toLowerCase();
  const odd = folders.findIndex((parts) => parts.map(({ column }) => column.toLowerCase()).join("/") !== wanted);
  if (odd >= 0) {
    const others = expected ? "The table is" : `${listed[0].path} is`;
    const detail = `${others} partitioned by (${names.join(", ")}), and ${listed[odd].path} is not. Move it, or read it apart.`;
    throw new FiresteelError("CONFLICTING_PARTITION_COLUMN_NAMES", detail);
  }
  if (names.length === 0) return { columns: [], files: listed };
  const columns = names.map((name, i) => {
    const known = declared.find((column) => column.name.toLowerCase() === name.toLowerCase());
    return known ?? field(name, inferType([...new Set(folders.flatMap((parts) => parts[i].text ?? []))], settings));
  });
  const parsers = columns.map((column) => partitionValueParser(column, settings));
  const files = listed.map(({ partition: _, ...stored }, file) => ({
    ...stored,
    partitionValues: folders[file].map(({ text }, i) => parsers[i](text)),
  }));
  return { columns, files };
}

export function partitionValueParser({ name, type }: Field, { timeZone }: Settings): (text: string | null) => Datum {
  const cast = casterOf(STRING, type, "try", timeZone);
  return (text) => {
    const value = cast(text);
    if (value !== null || text === null) return value;
    const detail = `The folder ${name}=${text} does not name a valid ${typeSql(type)}. Rename it, or read the column as a STRING.`;
    throw new FiresteelError("INVALID_PARTITION_VALUE", detail);
  };
}

function inferType(texts: readonly string[], { timeZone, infersPartitionTypes }: Settings): DataType {
  if (!infersPartitionTypes || texts.length === 0) return STRING;
  const candidates = INFERRED.map(([form, type]) => ({ form, type, cast: casterOf(STRING, type, "try", timeZone) }));
  const types = texts.map((text) => {
    const type = candidates.find(({ form, cast }) => form.test(text) && cast(text) !== null)?.type ?? STRING;
    const digits = /^[+-]?0*(\d+)$/.exec(text)?.[1].length ?? Number.POSITIVE_INFINITY;
    return type === DOUBLE && digits <= MAX_PRECISION ? decimalType(digits, 0) : type;
  });
  return types.reduce(widerType);
}

/** A STRING, where the wider of the two would lose digits. */
function widerType(a: DataType, b: DataType): DataType {
  if (a === b) return a;
  const has = (type: DataType): boolean => a === type || b === type;
  if (has(DATE) && has(TIMESTAMP)) return TIMESTAMP;
  if (!isNumeric(a) || !isNumeric(b)) return STRING;
  if (has(DOUBLE)) return has(INT) ? DOUBLE : STRING;
  if (isIntegral(a) && isIntegral(b)) return BIGINT;
  const digitsOf = (type: DataType): number => (type.kind === "decimal" ? type.precision : type === INT ? 10 : 20);
  return decimalType(Math.max(digitsOf(a), digitsOf(b)), 0);
}
