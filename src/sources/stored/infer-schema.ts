import {
  arrayType,
  type DataType,
  decimalType,
  type Field,
  mapType,
  type StructType,
  sameType,
  structType,
  typeSql,
} from "../../core/data-types.js";
import { FiresteelError, invalidArgument } from "../../core/errors.js";
import type { DataFile, FileSet } from "../format.js";
import { mapFiles } from "./reading.js";

/** As in Spark: the first file's schema, or with `mergeSchema` the union of them all. */
export async function inferStoredSchema(
  format: string,
  { files, options }: FileSet,
  schemaOf: (file: DataFile) => Promise<DataType>,
): Promise<Field[]> {
  const { mergeschema: merges = "false" } = options;
  if (!/^(true|false)$/i.test(merges)) {
    throw invalidArgument(`The option mergeSchema cannot be "${merges}". It takes true or false.`);
  }
  if (files.length === 0) {
    throw new FiresteelError(
      "UNABLE_TO_INFER_SCHEMA",
      `There are no ${format} files to take a schema from. Check the path, or give one with schema().`,
    );
  }
  const chosen = merges.toLowerCase() === "true" ? files : files.slice(0, 1);
  let merged: DataType = structType([]);
  for (const [i, type] of (await mapFiles(chosen, schemaOf)).entries())
    merged = mergeTypes(merged, type, [], chosen[i].path);
  return [...(merged as StructType).fields];
}

function mergeTypes(a: DataType, b: DataType, place: readonly string[], path: string): DataType {
  const merge = (x: DataType, y: DataType, name: string): DataType => mergeTypes(x, y, [...place, name], path);
  if (sameType(a, b)) return a;
  if (a.kind === "array" && b.kind === "array") return arrayType(merge(a.element, b.element, "element"));
  if (a.kind === "map" && b.kind === "map")
    return mapType(merge(a.key, b.key, "key"), merge(a.value, b.value, "value"));
  if (a.kind === "decimal" && b.kind === "decimal" && a.scale === b.scale) {
    return decimalType(Math.max(a.precision, b.precision), a.scale);
  }
  if (a.kind === "struct" && b.kind === "struct") {
    const fields = [...a.fields];
    for (const added of b.fields) {
      const at = a.fields.findIndex(({ name }) => name.toLowerCase() === added.name.toLowerCase());
      if (at < 0) fields.push(added);
      else fields[at] = { ...fields[at], type: merge(fields[at].type, added.type, added.name) };
    }
    return structType(fields);
  }
  throw new FiresteelError(
    "CANNOT_MERGE_SCHEMAS",
    `\`${place.join(".")}\` is ${typeSql(b)} in ${path}, but ${typeSql(a)} in the files before it. ` +
      "Give schema() a type that holds both.",
  );
}
