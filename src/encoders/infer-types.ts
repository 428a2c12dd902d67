import {
  arrayType,
  BIGINT,
  BINARY,
  BOOLEAN,
  type DataType,
  DOUBLE,
  decimalType,
  field,
  INT,
  isNumeric,
  MAX_PRECISION,
  mapType,
  STRING,
  type StructType,
  structType,
  TIMESTAMP,
  typeSql,
  VOID,
} from "../core/data-types.js";
import { Decimal } from "../core/decimal.js";
import { FiresteelError } from "../core/errors.js";
import { hidesItsState, isSealedBuiltin } from "../core/hidden-state.js";
import { Row } from "../core/row.js";
import type { ScalarShape } from "../core/shape.js";
import { memberPath, wrongValue } from "./misfit.js";

/** Values nested deeper than this are taken to contain themselves. */
const MAX_DEPTH = 100;

/** The narrowest type of a value that is not a collection. A whole `number` is an INT or a BIGINT. */
export function scalarTypeOf(value: unknown): [ScalarShape["kind"], DataType] | undefined {
  if (typeof value === "boolean") return ["boolean", BOOLEAN];
  if (typeof value === "string") return ["string", STRING];
  if (typeof value === "bigint") return ["bigint", BIGINT];
  if (typeof value === "number") {
    if (Object.is(value | 0, value)) return ["number", INT];
    return ["number", Number.isSafeInteger(value) && value !== 0 ? BIGINT : DOUBLE];
  }
  if (value instanceof Date) return ["date", TIMESTAMP];
  if (value instanceof Uint8Array) return ["bytes", BINARY];
  if (!(value instanceof Decimal)) return undefined;
  const precision = Math.min(MAX_PRECISION, Math.max(value.scale, String(value.abs().unscaled).length));
  return ["decimal", decimalType(precision, Math.min(value.scale, precision))];
}

/** Whether the value is an object whose properties are fields. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  return !(Symbol.iterator in value) && !scalarTypeOf(value) && !isSealedBuiltin(value);
}

/** The columns that hold all of these objects, tuples or `Row`s. */
export function inferColumns(rows: readonly unknown[]): StructType {
  return inferStruct(rows, "", 0);
}

function inferStruct(values: readonly unknown[], path: string, depth: number): StructType {
  const columns = new Map<string, { name: string; items: unknown[] }>();
  const add = (name: string, item: unknown, key = name): void => {
    if (columns.get(key)?.items.push(item) === undefined) columns.set(key, { name, items: [item] });
  };
  let [names, keys]: (readonly string[])[] = [[], []];
  for (const value of values) {
    if (value instanceof Row) {
      if (value.fieldNames !== names) [names, keys] = [value.fieldNames, distinctKeys(value.fieldNames)];
      for (const [i, name] of names.entries()) add(name, value.values[i], keys[i]);
    } else if (Array.isArray(value)) for (const [i, item] of value.entries()) add(`_${i + 1}`, item);
    else if (!isRecord(value)) wrongValue(path || "row", "an object, an array or a Row", value);
    else if (hidesItsState(value))
      wrongValue(path || "row", "an object with public fields only, or have a schema", value);
    else for (const name of Object.keys(value)) add(name, value[name]);
  }
  return structType(
    [...columns.values()].map(({ name, items }) => field(name, inferType(items, memberPath(path, name), depth))),
  );
}

/** A `Row` may have a name several times, and each is a column of its own. */
function distinctKeys(names: readonly string[]): string[] {
  const last = new Map<string, string>();
  return names.map((name) => {
    const key = last.has(name) ? `${last.get(name)}\0` : name;
    last.set(name, key);
    return key;
  });
}

function inferType(all: readonly unknown[], path: string, depth: number): DataType {
  const values = all.filter((value) => value !== null && value !== undefined);
  const [first] = values;
  if (first === undefined) return VOID;
  if (depth > MAX_DEPTH) wrongValue(path, `nested at most ${MAX_DEPTH} deep`, first);
  const inner = (items: readonly unknown[]): DataType => inferType(items, `${path}[]`, depth + 1);
  if (values.every(Array.isArray)) return arrayType(inner(values.flat()));
  if (values.every((value) => value instanceof Map)) {
    return mapType(inner(values.flatMap((map) => [...map.keys()])), inner(values.flatMap((map) => [...map.values()])));
  }
  if (values.every(isRecord)) return inferStruct(values, path, depth + 1);
  const typeOf = (value: unknown): DataType =>
    scalarTypeOf(value)?.[1] ?? wrongValue(path, "of one kind of value that a column can hold", value);
  return values.reduce<DataType>((type, value) => widerType(type, typeOf(value), path), typeOf(first));
}

function widerType(a: DataType, b: DataType, path: string): DataType {
  if (a.kind === "decimal" && b.kind === "decimal") {
    const scale = Math.max(a.scale, b.scale);
    return decimalType(Math.min(MAX_PRECISION, scale + Math.max(a.precision - a.scale, b.precision - b.scale)), scale);
  }
  if (a.kind === b.kind) return a;
  const areNumbers = [a, b].every((type) => isNumeric(type) && type.kind !== "decimal");
  if (areNumbers) return a.kind === "double" || b.kind === "double" ? DOUBLE : BIGINT;
  const detail = `\`${path}\` has both ${typeSql(a)} and ${typeSql(b)} values. Convert them to one type.`;
  throw new FiresteelError("CANNOT_MERGE_TYPE", detail);
}
